#include "cli/output.h"
#include "report/export/export.h"
#include "report/page/report.h"

#include <limits.h>

static const struct flag_group scaling_flags = {
    "Output", (const struct flag[]){
                  {"csv", NULL, "print the table as CSV", 0},
                  {"html", "FILE", "also draw speed-up, efficiency and where the time went", 0},
                  {"force", NULL, "replace an existing file", 0},
                  {0}}};

static dmclp_status write_page(const struct arguments *arguments, struct scaling *scaling,
                               struct error *error)
{
    const char *path = argument(arguments, "html");
    TRY(output_check_not_input(arguments, path, error));
    struct output output;
    FILE *out;
    TRY(output_open_text(arguments, &output, path, &out, error));
    const dmclp_status status = scaling_page(out, scaling) ? DMCLP_OK : error_memory(error);
    return output_close(&output, out, status, error);
}

static dmclp_status write_outputs(const struct arguments *arguments, struct scaling *scaling,
                                  struct error *error)
{
    TRY(output_check_page(argument(arguments, "html"), error));
    for (int32_t at = 0; at < scaling->run_count; at++)
        if (scaling->runs[at].is_starved)
            notify(&console, NOTICE_WARNING, "%s", describe_starved(&scaling->runs[at]).text);
    if (argument(arguments, "html"))
        TRY(write_page(arguments, scaling, error));
    if (!argument(arguments, "csv"))
        return scaling_print(stdout, scaling) ? DMCLP_OK : error_memory(error);
    export_scaling(stdout, scaling);
    return DMCLP_OK;
}

static dmclp_status run(const struct arguments *arguments, struct error *error)
{
    struct scaling scaling;
    dmclp_status status =
        scaling_read(arguments->operands, arguments->operand_count, &scaling, error);
    if (status == DMCLP_OK)
        status = write_outputs(arguments, &scaling, error);
    arena_free(&scaling.memory);
    return status;
}

const struct command scaling_command = {
    .name = "scaling",
    .operands = "RESULTS.h5... [--csv] [--html FILE]",
    .summary = "Compare timed runs: speed-up, efficiency, and where the time went.",
    .example = "dmclp scaling one-rank.h5 two-ranks.h5 four-ranks.h5 --html scaling.html",
    .least_operands = 1,
    .most_operands = INT_MAX,
    .groups = {&scaling_flags},
    .run = run,
};
