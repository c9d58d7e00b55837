#include "base/memory_limit.h"
#include "batch/estimate.h"
#include "batch/progress.h"
#include "cli/input.h"
#include "cli/run.h"
#include "cli/sweep_input.h"
#include "cli/table_flags.h"

#include <stdio.h>

static const struct flag_group planning_flags = {
    "Planning",
    (const struct flag[]){
        {"dry-run", NULL, "print the grid, and estimate core hours and output size", 0}, {0}}};

static dmclp_status open_sweep(const struct arguments *arguments, const struct listener *listener,
                               struct source **source, struct error *error)
{
    if (!argument(arguments, "output") && !argument(arguments, "json") &&
        !argument(arguments, "dry-run") && !argument(arguments, "instance"))
        return error_set(error, DMCLP_E_INPUT,
                         "sweep needs an output; add -o RESULTS.h5 or --json");
    return input_open_sweep(arguments, listener, source, error);
}

static void print_grid(const struct run_info *run)
{
    puts("Grid");
    for (int32_t p = 0; p < run->parameter_count; p++) {
        printf("  %-14s", run->parameters[p].name);
        for (int32_t v = 0; v < run->parameters[p].value_count; v++)
            printf("%s %s", v ? "," : "", run->parameters[p].values[v]);
        putchar('\n');
    }
    printf("  %-14s %lld\n", "replicates", (long long)run->replicates);
    printf("  %-14s %lld", "instances", (long long)(run_rows(run) / run->variants));
    if (run->shards > 1)
        printf(" in this shard");
    if (run->variants > 1)
        printf(", each solved %d ways", run->variants);
    puts("\n");
}

static void print_estimate(const struct run_estimate *estimate)
{
    printf("Estimate, from a sample of %lld\n", (long long)estimate->sampled);
    printf("  %-14s %s%.3g (%s on one core)\n", "core hours",
           estimate->cut_short ? "at least " : "", estimate->core_seconds / 3600,
           duration_text(estimate->core_seconds).text);
    printf("  %-14s %s, and %s more until the run has finished\n", "output size",
           size_text(estimate->output_bytes).text, size_text(estimate->log_bytes).text);
    printf("  %-14s %s a thread, for the largest instance\n", "memory",
           size_text(estimate->most_memory).text);
    if (estimate->cut_short > 0)
        notify(&console, NOTICE_WARNING,
               "%lld of the samples were stopped after a second, so the run may take far longer; "
               "--time-limit or --work-limit caps it",
               (long long)estimate->cut_short);
    if (estimate->failed > 0)
        notify(&console, NOTICE_WARNING, "%lld of the samples failed, and count as taking no time",
               (long long)estimate->failed);
}

static dmclp_status dry_run(const struct arguments *arguments, struct error *error)
{
    struct source *source = NULL;
    struct run_info run = {0};
    struct run_estimate estimate;
    dmclp_status status = run_prepare(arguments, open_sweep, &console, &source, &run, error);
    if (status == DMCLP_OK) {
        print_grid(&run);
        fflush(stdout);
        status = estimate_run(source, &run, &estimate, error);
    }
    if (status == DMCLP_OK)
        print_estimate(&estimate);
    run_info_free(&run);
    source_free(source);
    return status;
}

static enum exit_code run(const struct arguments *arguments, struct error *error)
{
    if (!argument(arguments, "dry-run"))
        return run_and_print(arguments, open_sweep);
    return exit_code_of(dry_run(arguments, error));
}

const struct command sweep_command = {
    .name = "sweep",
    .operands = "SPEC [--input INSTANCE.h5 | TABLE-OPTIONS] -o RESULTS.h5",
    .summary = "Generate and solve every instance of a sweep file.",
    .example = "mpirun -n 2 dmclp sweep study.sweep -o results.h5 --resume",
    .least_operands = 1,
    .most_operands = 1,
    .groups = {&run_flags, &planning_flags, &solver_flags, &selection_flags, &base_flags,
               &table_flags},
    .run = run,
    .on_every_rank = true,
};
