/* What `solve` and `sweep` print when their run has ended. */
#include "base/quoted.h"
#include "batch/process/progress.h"
#include "cli/print_row.h"
#include "cli/run.h"
#include "report/page/describe.h"
#include "report/stats/tally.h"

#include <string.h>

enum { MOST_NAMED = 10 };
enum style { STYLE_JSON, STYLE_FULL, STYLE_LINES, STYLE_SUMMARY };

struct row_counts {
    int64_t rows[DMCLP_FEASIBLE + 1]; /* by outcome, with the failed ones at 0 */
    struct sample objective, sites, points;
    int64_t reused; /* rows that an older result served */
    struct error first_failure;
    int64_t under_way, last_under_way; /* instances that were interrupted */
    char under_way_list[MOST_NAMED * 24];
};

static enum style style_for(const struct batch *batch, bool json)
{
    /* What is saved is printed when it has been finished, and so only once. */
    if (!batch->run.finished && batch->to.path && run_rows(&batch->run) > 1)
        return STYLE_SUMMARY;
    if (json)
        return STYLE_JSON;
    if (run_rows(&batch->run) == 1)
        return STYLE_FULL;
    return batch->to.path && !batch->run.edits.common ? STYLE_SUMMARY : STYLE_LINES;
}

static void count_row(struct row_counts *counts, const struct result_row *row)
{
    if (!row_is_finished(row)) {
        if (counts->under_way > 0 && row->instance == counts->last_under_way)
            return;
        counts->last_under_way = row->instance;
        const size_t used = strlen(counts->under_way_list);
        if (counts->under_way++ < MOST_NAMED)
            snprintf(counts->under_way_list + used, sizeof counts->under_way_list - used, "%s%lld",
                     used ? "," : "", (long long)row->instance);
        return;
    }
    counts->rows[row->totals.outcome]++;
    if (!row->failure) {
        sample_add(&counts->objective, row->totals.objective);
        sample_add(&counts->sites, row->sites);
        sample_add(&counts->points, row->points);
    } else if (counts->rows[0] == 1)
        error_write(&counts->first_failure, "instance %lld: %s", (long long)row->instance,
                    row->failure);
}

static bool is_reused(const struct batch *batch, const struct result_row *row)
{
    if (batch->reuse.rows.count == 0 || row->failure)
        return false;
    const struct options options = run_options(&batch->run, row->choices);
    return reuse_serves(&batch->reuse, row->fingerprint, &options);
}

static void tell_of_reuse(const struct run_info *run, int64_t reused)
{
    if (reused > 0)
        notify(&console, NOTICE_INFO, "--reuse had results for %lld of %lld %ss", (long long)reused,
               (long long)run_rows(run), run_row_noun(run));
    else if (run->edits.common)
        notify(&console, NOTICE_WARNING,
               "--reuse had no bound for these groups, and gave at most plans to start from");
    else
        notify(&console, NOTICE_WARNING,
               "--reuse had no result for any of these instances under these options");
}

static void print_row_heading(const struct run_info *run)
{
    printf("%8s", "instance");
    for (int32_t p = 0; p < run->parameter_count; p++)
        printf("  %12s", run->parameters[p].name);
    printf("  %-8s  %16s  %16s  %10s  %7s  %8s\n", "status", "objective", "bound", "seconds",
           "moves", "switches");
}

static void print_row_line(const struct run_info *run, const struct result_row *row)
{
    printf("%8lld", (long long)row->instance);
    for (int32_t p = 0; p < run->parameter_count; p++)
        printf("  %12s", run->parameters[p].values[row->choices[p]]);
    printf("  %-8s", outcome_name(row->totals.outcome));
    if (row->failure)
        printf("  %s\n", row->failure);
    else
        printf("  %16.12g  %16.12g  %10.6f  %7lld  %8lld\n", row->totals.objective,
               row->totals.bound, row->totals.seconds, (long long)row->totals.moves,
               (long long)row->totals.switches);
}

static bool print_row(const struct run_info *run, const struct result_row *row,
                      const struct instance *instance, const struct common_gains *gains,
                      enum style style)
{
    if (style == STYLE_JSON)
        return !row_has_all_plans(row) || print_row_json(run, row, instance, gains);
    if (style == STYLE_FULL && !print_row_in_full(run, row, instance))
        return false;
    if (style == STYLE_LINES && row_has_all_plans(row))
        print_row_line(run, row);
    if (gains)
        print_gains_text(gains, &row->totals);
    return true;
}

/* Scenarios have the start of their base. Of ensembles and families, an instance goes into `loaded`
 * once a row needs its start. */
static dmclp_status print_rows(struct batch *batch, enum style style, struct row_counts *counts,
                               const struct instance **loaded, struct error *error)
{
    const struct instance *base =
        batch->run.varies_input ? batch->source->base : batch->source->single;
    const struct common_gains *gains = batch->gains.rows;
    if (style == STYLE_LINES)
        print_row_heading(&batch->run);
    for (const struct result_row *row;;) {
        TRY(batch_next_row(batch, &row, error));
        if (!row)
            return DMCLP_OK;
        count_row(counts, row);
        counts->reused += is_reused(batch, row);
        const bool may_hide_start = style == STYLE_FULL && batch->run.kind == SOURCE_ENSEMBLE &&
                                    row->totals.outcome == DMCLP_FEASIBLE;
        if (!base && !*loaded && (may_hide_start || row_leaves_start(&batch->run, row)))
            TRY(source_load_member(batch->source, source_first_member(batch->source, row->index),
                                   NULL, loaded, error));
        const int64_t position =
            gains && !row->failure ? run_row_position(&batch->run, row->index) : -1;
        if (!print_row(&batch->run, row, base ? base : *loaded,
                       position >= 0 ? &gains[position] : NULL, style))
            return error_memory(error);
    }
}

/* A mean over several methods, sizes or other settings would be the figure of none of them. */
static bool are_alike(const struct run_info *run, const struct row_counts *counts)
{
    return counts->objective.count > 0 && run->parameter_count == 0 &&
           counts->sites.least == counts->sites.most && counts->points.least == counts->points.most;
}

static void print_summary(const struct batch *batch, const struct row_counts *counts)
{
    const struct run_info *run = batch->existing ? results_info(batch->existing) : &batch->run;
    const int64_t instances = run_rows(run) / run->variants;
    printf("%lld %s%s", (long long)instances, run->edits.common ? "group" : "instance",
           plural(instances));
    if (run->variants > 1)
        printf(", each solved %d ways", run->variants);
    printf(": %lld optimal, %lld feasible, %lld failed\n", (long long)counts->rows[DMCLP_OPTIMAL],
           (long long)counts->rows[DMCLP_FEASIBLE], (long long)counts->rows[0]);
    if (are_alike(run, counts))
        printf("Mean objective: %.10g%s\n", counts->objective.mean,
               batch->source->sweep.varies_input
                   ? " (with foresight: each scenario has its own plan)"
                   : "");
    printf("Wall time: %s %s\n", duration_text(run->wall_seconds).text, describe_layout(run).text);
}

static enum exit_code explain_stop(const struct batch *batch, const struct row_counts *counts,
                                   struct error *error)
{
    const struct run_info *run = &batch->run;
    struct error under_way = {""};
    if (counts->under_way > 0 && run->all_rows > 1)
        error_write(&under_way, "; partly solved: --instance %s%s", counts->under_way_list,
                    counts->under_way > MOST_NAMED ? " and others" : "");
    return error_set(error, EXIT_INTERRUPTED,
                     "interrupted with %lld of %lld %ss finished, %lld of them in this run%s; %s",
                     (long long)run->rows_done, (long long)run_rows(run), run_row_noun(run),
                     (long long)(run->rows_done - batch->rows_before), under_way.message,
                     batch->to.path ? "the work is saved, so run again with --resume"
                                    : "add -o RESULTS.h5 to save the work of such a run");
}

enum exit_code print_run(struct batch *batch, bool json, struct error *error)
{
    const enum style style = style_for(batch, json);
    if (batch->existing)
        notify(&console, NOTICE_INFO, "%s is finished already", batch->to.path);
    struct row_counts counts = {0};
    const struct instance *loaded = NULL;
    const dmclp_status status = print_rows(batch, style, &counts, &loaded, error);
    source_release(batch->source, loaded);
    if (status != DMCLP_OK)
        return EXIT_FAILED;
    if (batch->run.finished && (style == STYLE_LINES || style == STYLE_SUMMARY))
        print_summary(batch, &counts);
    if (batch->run.finished && !batch->existing && batch->reuse.is_asked)
        tell_of_reuse(&batch->run, counts.reused);
    if (fflush(stdout) != 0 || ferror(stdout))
        return error_set(error, EXIT_FAILED, "cannot write to standard output; is the disk full?");
    if (!batch->run.finished)
        return explain_stop(batch, &counts, error);
    if (counts.rows[0] > 0)
        return error_set(error, EXIT_FAILED, "%lld of %lld %ss failed; %s%s",
                         (long long)counts.rows[0], (long long)run_rows(&batch->run),
                         run_row_noun(&batch->run), counts.rows[0] > 1 ? "the first is " : "",
                         counts.first_failure.message);
    return EXIT_DONE;
}
