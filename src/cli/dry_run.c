#include "cli/dry_run.h"

#include "base/memory_limit.h"
#include "batch/estimate.h"
#include "batch/process/progress.h"
#include "cli/command.h"

#include <stdio.h>

static void print_grid(const struct run_info *run)
{
    puts(run->sweep_text ? "Grid" : "Input");
    for (int32_t p = 0; p < run->parameter_count; p++) {
        printf("  %-14s", run->parameters[p].name);
        for (int32_t v = 0; v < run->parameters[p].value_count; v++)
            printf("%s %s", v ? "," : "", run->parameters[p].values[v]);
        putchar('\n');
    }
    if (run->sweep_text)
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

dmclp_status dry_run(const struct batch *batch, struct error *error)
{
    print_grid(&batch->run);
    fflush(stdout);
    const struct work work = batch_work(batch);
    struct run_estimate estimate;
    TRY(estimate_run(&work, &estimate, error));
    print_estimate(&estimate);
    return DMCLP_OK;
}
