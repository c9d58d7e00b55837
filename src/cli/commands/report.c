#include "report/page/report.h"
#include "base/array.h"
#include "cli/output.h"
#include "cli/print_row.h"
#include "report/export/export.h"
#include "report/page/describe.h"
#include "report/stats/reading.h"

#include <inttypes.h>
#include <string.h>
#include <unistd.h>

#define TABLE_NAMES                                                                                \
    "instances, intervals, summary, frequencies, trace, searches, service, moves, sites or points"

static const struct {
    const char *name;
    report_writer *write;
} tables[] = {{"instances", export_instances}, {"intervals", export_intervals},
              {"summary", export_summary},     {"frequencies", export_frequencies},
              {"service", export_service},     {"sites", export_sites},
              {"points", export_points},       {"trace", export_trace},
              {"searches", export_searches},   {"moves", export_moves}};

static const struct flag_group report_flags = {
    "Options",
    (const struct flag[]){
        {"csv", "TABLE", "print a table: " TABLE_NAMES, 0},
        {"html", "FILE", "write a page with figures, which opens offline", 0},
        {"geojson", "FILE", "write the sites and points of lon/lat data for a GIS", 0},
        {"instance", "I,...", "only these: 3,10-19, @FILE or unproven; one is shown in full", 0},
        {"input", "FILE", "where the input is now, if the result only names it", 0},
        {"force", NULL, "replace existing files", 0},
        {0}}};

static dmclp_status check_output(const struct reading *reading, const char *path, bool force,
                                 struct error *error)
{
    if (!path)
        return DMCLP_OK;
    TRY(reading_check_output(reading, path, error));
    return output_check(path, force, error);
}

static dmclp_status write_file(const struct arguments *arguments, struct reading *reading,
                               report_writer *write, const char *path, struct error *error)
{
    if (!path)
        return DMCLP_OK;
    struct output output;
    FILE *out;
    TRY(output_open_text(arguments, &output, path, &out, error));
    TRY(output_close(&output, out, write(reading, out, error), error));
    notify(&console, NOTICE_INFO, "wrote %s", path);
    return DMCLP_OK;
}

static bool print_service(struct reading *reading, const struct result_row *row)
{
    struct service_over_time service;
    const bool fits = service_over_time(&service, reading, row);
    if (fits && row_has_all_plans(row))
        printf("\n%s\n", describe_service(reading->instance, row, &service).text);
    if (row->totals.reachable_weight < row->totals.total_weight)
        printf("\n%s\n", describe_unreachable(reading, row).text);
    return fits;
}

static dmclp_status print_instance(void *user, const struct result_row *row, struct error *error)
{
    struct reading *reading = user;
    const struct phrase choices = describe_choices(reading->run, row->choices);
    printf("\nInstance %" PRId64, row->instance);
    if (choices.text[0])
        printf(" (%s)", choices.text);
    if (row->failure) {
        printf(" failed: %s\n", row->failure);
        return DMCLP_OK;
    }
    struct error cause;
    const bool loaded = service_load(reading, row, &cause) == DMCLP_OK;
    const struct instance *instance = loaded ? reading->instance : NULL;
    printf(": %s%s\n\n", describe_size(row, instance).text,
           row_is_finished(row) ? "" : "; interrupted");
    if (loaded && reading->group)
        printf("%s\n\n", describe_group(reading, row).text);
    if (!print_row_in_full(reading->run, row, instance))
        return error_memory(error);
    if (!loaded)
        printf("\nThe unreachable points cannot be listed, nor the service: %s\n", cause.message);
    return !loaded || print_service(reading, row) ? DMCLP_OK : error_memory(error);
}

static dmclp_status print_summary(struct reading *reading, struct error *error)
{
    if (!reading_has_one_instance(reading))
        return report_summary(reading, stdout, error);
    report_heading(reading, stdout);
    return reading_visit(reading, print_instance, reading, error);
}

static dmclp_status write_outputs(const struct arguments *arguments, struct reading *reading,
                                  struct error *error)
{
    const char *table = argument(arguments, "csv");
    const char *html = argument(arguments, "html"), *geojson = argument(arguments, "geojson");
    const bool force = argument(arguments, "force");
    reading->caveat = old_proofs_warning(reading);
    if (reading->caveat.text[0])
        notify(&console, NOTICE_WARNING, "%s", reading->caveat.text);
    if (!table && !html && !geojson)
        return print_summary(reading, error);
    report_writer *write_table = NULL;
    for (size_t at = 0; table && at < COUNT_OF(tables); at++)
        if (strcmp(table, tables[at].name) == 0)
            write_table = tables[at].write;
    if (table && !write_table)
        return error_set(error, DMCLP_E_INPUT, "--csv is '%s', but must be " TABLE_NAMES, table);
    if (html && geojson && strcmp(html, geojson) == 0)
        return error_set(error, DMCLP_E_INPUT, "--html and --geojson need files of their own");
    TRY(output_check_page(html, error));
    TRY(check_output(reading, html, force, error));
    TRY(check_output(reading, geojson, force, error));
    if (!reading->run->finished || reading->run->outdated)
        notify(&console, NOTICE_WARNING, "%s", describe_extent(reading->run).text);
    TRY(write_file(arguments, reading, export_geojson, geojson, error));
    TRY(write_file(arguments, reading,
                   reading_has_one_instance(reading) ? report_instance_page : report_sweep_page,
                   html, error));
    reading->shows_progress = !isatty(STDOUT_FILENO);
    return write_table ? write_table(reading, stdout, error) : DMCLP_OK;
}

static bool sums_up_times(const struct arguments *arguments)
{
    const char *table = argument(arguments, "csv");
    return table ? strcmp(table, "summary") == 0 : !argument(arguments, "geojson");
}

static dmclp_status run(const struct arguments *arguments, struct error *error)
{
    struct reading reading;
    dmclp_status status =
        reading_open(&reading, arguments->operands[0], argument(arguments, "input"),
                     argument(arguments, "instance"), error);
    if (status == DMCLP_OK)
        status = write_outputs(arguments, &reading, error);
    if (status == DMCLP_OK && sums_up_times(arguments) && reading_starvation(&reading).text[0])
        notify(&console, NOTICE_WARNING, "%s", reading_starvation(&reading).text);
    reading_close(&reading);
    return status;
}

const struct command report_command = {
    .name = "report",
    .operands = "RESULTS.h5 [--csv TABLE] [--html FILE] [--geojson FILE]",
    .summary = "Summarise a result, finished or not, or turn it into tables and figures.",
    .example = "dmclp report results.h5 --html results.html --csv instances > instances.csv",
    .least_operands = 1,
    .most_operands = 1,
    .groups = {&report_flags},
    .run = run,
};
