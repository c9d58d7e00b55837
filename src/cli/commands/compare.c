#include "base/array.h"
#include "cli/output.h"
#include "report/export/export.h"
#include "report/page/describe.h"
#include "report/page/report.h"
#include "report/stats/comparison.h"
#include "report/stats/reading.h"

#include <limits.h>
#include <stdlib.h>

static const struct flag_group compare_flags = {
    "Output", (const struct flag[]){{"csv", NULL, "print the comparison as CSV", 0},
                                    {"html", "FILE", "also draw the performance profiles", 0},
                                    {"force", NULL, "replace an existing file", 0},
                                    {0}}};

static dmclp_status write_page(const struct arguments *arguments, const struct reading *readings,
                               const struct comparison *comparison, struct error *error)
{
    const char *path = argument(arguments, "html");
    struct output output;
    FILE *out;
    for (int at = 0; at < arguments->operand_count; at++)
        TRY(reading_check_output(&readings[at], path, error));
    TRY(output_open_text(arguments, &output, path, &out, error));
    const bool whole = comparison_page(out, comparison, readings, arguments->operand_count);
    return output_close(&output, out, whole ? DMCLP_OK : error_memory(error), error);
}

static dmclp_status compare(const struct arguments *arguments, struct reading *readings,
                            struct comparison *comparison, struct error *error)
{
    TRY(output_check_page(argument(arguments, "html"), error));
    for (int at = 0; at < arguments->operand_count; at++) {
        struct reading *reading = &readings[at];
        TRY(reading_open(reading, arguments->operands[at], NULL, NULL, error));
        reading->caveat = old_proofs_warning(reading);
        if (reading->caveat.text[0])
            notify(&console, NOTICE_WARNING, "%s: %s", reading->path, reading->caveat.text);
    }
    TRY(compare_results(readings, arguments->operand_count, describe_variant, comparison, error));
    if (comparison->caveat.text[0])
        notify(&console, NOTICE_WARNING, "%s", comparison->caveat.text);
    for (int at = 0; at < arguments->operand_count; at++)
        if (reading_starvation(&readings[at]).text[0])
            notify(&console, NOTICE_WARNING, "%s", reading_starvation(&readings[at]).text);
    if (argument(arguments, "html"))
        TRY(write_page(arguments, readings, comparison, error));
    if (argument(arguments, "csv")) {
        if (comparison->left_out + comparison->empty > 0)
            notify(&console, NOTICE_WARNING, "compared on %s", comparison_extent(comparison).text);
        export_comparison(stdout, comparison);
        return DMCLP_OK;
    }
    for (int at = 0; at < arguments->operand_count; at++)
        report_heading(&readings[at], stdout);
    printf("Compared on %s\n\n", comparison_extent(comparison).text);
    return comparison_print(stdout, comparison) ? DMCLP_OK : error_memory(error);
}

static dmclp_status run(const struct arguments *arguments, struct error *error)
{
    struct reading *readings = array_new(arguments->operand_count, sizeof *readings);
    if (!readings)
        return error_memory(error);
    struct comparison comparison = {0};
    const dmclp_status status = compare(arguments, readings, &comparison, error);
    for (int at = 0; at < arguments->operand_count; at++)
        reading_close(&readings[at]);
    free(readings);
    arena_free(&comparison.memory);
    return status;
}

const struct command compare_command = {
    .name = "compare",
    .operands = "RESULTS.h5... [--csv] [--html FILE]",
    .summary = "Compare results of the same instances: values, gaps and times, pair by pair.",
    .example = "dmclp compare exact.h5 lagrange.h5 --html methods.html",
    .least_operands = 1,
    .most_operands = INT_MAX,
    .groups = {&compare_flags},
    .run = run,
};
