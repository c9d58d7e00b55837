#include "batch/common_gains.h"

#include "base/array.h"
#include "base/clock.h"
#include "batch/batch.h"
#include "batch/common_sample.h"
#include "batch/process/progress.h"
#include "batch/process/signals.h"
#include "model/rules.h"
#include "solve/solver.h"

#include <math.h>
#include <omp.h>
#include <stdlib.h>
#include <string.h>

/* These solves get what the common plans have left of their time limit, but at least this part of
 * it, and this much in all. */
static const double LEAST_PART_OF_LIMIT = 0.05, LEAST_SECONDS_IN_ALL = 0.05;
static const double LEAST_SECONDS = 1e-9; /* a limit of 0 is none */

/* A member's proof holds to a relative 1e-9, and the sums are rounded. */
static const double BOUND_MARGIN = 2e-9;

/* A member's figures, of which the last has one for each interval that has a bound of its own. */
enum { MEMBER_OBJECTIVE, MEMBER_BOUND, MEMBER_RULED_OUT };

struct gains_task {
    const struct batch *batch;
    int64_t row;
    struct options options;
    double deadline; /* or INFINITY */
    int32_t bounds;  /* that each member has */
};

/* Solves within one of so many equal parts of the time that is left. NULL means that it failed. */
static struct solution *solve_in_time(const struct gains_task *task,
                                      const struct instance *instance, double parts,
                                      int32_t threads)
{
    struct options options = task->options;
    if (isfinite(task->deadline))
        options.time_limit =
            fmax((task->deadline - clock_seconds()) / fmax(parts, 1), LEAST_SECONDS);
    const atomic_int budget = threads;
    const struct solve_request request = {
        .instance = instance, .options = &options, .threads = &budget, .stop = &stop_requested};
    struct solution *solution = solution_new(instance);
    struct error ignored;
    if (solution && solve_check(instance, &options, &ignored) == DMCLP_OK &&
        solve_instance(&request, solution, &ignored) == DMCLP_OK && !stop_requested)
        return solution;
    free(solution);
    return NULL;
}

/* Only the exact method takes a plan from outside. */
static void measure_base(const struct gains_task *task, const struct instance *base,
                         struct common_gains *gains)
{
    const struct batch *batch = task->batch;
    struct solution *plans = solve_in_time(task, base, 2, batch->threads);
    const struct group_scoring scoring = {batch->source,  task->row,       batch->threads,
                                          task->deadline, &stop_requested, {plans}};
    struct error ignored;
    if (plans && common_score(&scoring, &ignored) == DMCLP_OK) {
        const struct totals totals = solution_totals(plans->results, base->times, base->intervals);
        gains->base_objective = totals.outcome == DMCLP_OPTIMAL ? totals.objective : NAN;
        gains->base_plans = task->options.method == METHOD_EXACT ? plans : NULL;
    }
    if (!gains->base_plans)
        free(plans);
}

static void solve_member(const struct gains_task *task, int64_t number, double parts,
                         double *figures)
{
    figures[MEMBER_OBJECTIVE] = figures[MEMBER_BOUND] = NAN;
    const struct instance *member;
    struct error ignored;
    if (stop_requested || clock_seconds() > task->deadline ||
        source_load_member(task->batch->source, number, &stop_requested, &member, &ignored) !=
            DMCLP_OK)
        return;
    struct solution *solution = solve_in_time(task, member, parts, 1);
    if (solution) {
        const struct interval_result *results = solution->results;
        const struct totals totals = solution_totals(results, member->times, member->intervals);
        figures[MEMBER_OBJECTIVE] = totals.objective;
        figures[MEMBER_BOUND] = totals.bound;
        for (int32_t s = 0; s < task->bounds; s++)
            figures[MEMBER_RULED_OUT + s] = task->bounds == 1
                                                ? totals.reachable_weight - totals.bound
                                                : results[s].reachable_weight - results[s].bound;
    }
    free(solution);
    source_release(task->batch->source, member);
}

/* The members are dealt to the ranks in turn. Each figure is found by one rank and is 0 on the
 * others, and they are added up in order, so the means do not depend on ranks or threads. They take
 * the place of the first member's figures. */
static void measure_foresight(const struct gains_task *task, struct instance_group group,
                              double *figures)
{
    const struct batch *batch = task->batch;
    const struct ranks ranks = batch->ranks;
    const int64_t each = MEMBER_RULED_OUT + task->bounds;
    struct progress progress = progress_start("members solved alone", 0, group.count);
#pragma omp parallel for schedule(dynamic) num_threads(batch->threads) proc_bind(close)
    for (int64_t at = ranks.own; at < group.count; at += ranks.count) {
        solve_member(task, source_group_member(batch->source, group, at),
                     (double)(group.count - at) / ranks.count / batch->threads,
                     figures + each * at);
        if (ranks.own == 0 && omp_get_thread_num() == 0)
            progress_update(&progress, at + 1);
    }
    progress_clear(&progress);
    ranks_add(figures, each * group.count);
    for (int64_t at = each; at < each * group.count; at++)
        figures[at % each] += figures[at];
    for (int64_t at = 0; at < each; at++)
        figures[at] /= (double)group.count;
}

/* Rows have had their limits side by side, but here they take turns on all of the threads. */
static double deadline_for(const struct batch *batch, double limit, double seconds_spent)
{
    const double rows = (double)run_rows(&batch->run);
    const double in_all = limit * ceil(rows / batch->ranks.count / batch->threads);
    const double least = fmax(LEAST_PART_OF_LIMIT * in_all, LEAST_SECONDS_IN_ALL);
    return limit > 0 ? clock_seconds() + fmax(in_all - seconds_spent, least) / rows : INFINITY;
}

static struct common_gains measure(struct batch *batch, int64_t row, double seconds_spent)
{
    struct source *source = batch->source;
    struct gains_task task = {.batch = batch, .row = row, .options = batch->run.options};
    source_options(source, row, &task.options);
    task.deadline = deadline_for(batch, task.options.time_limit, seconds_spent);
    const struct instance_group group = source_group(source, source_first_member(source, row));
    struct common_gains gains = {group.count, source->base != NULL, NAN, NULL, NAN, NAN, NULL,
                                 false};
    struct instance *typical;
    struct error ignored;
    double *figures = NULL;
    if (!stop_requested && source_make_typical(source, row, &typical, &ignored) == DMCLP_OK) {
        if (batch->ranks.own == 0 && gains.has_base)
            measure_base(&task, typical, &gains);
        gains.joined = task.options.fixed || is_schedule(typical, &task.options);
        task.bounds = gains.joined ? 1 : typical->intervals;
        figures =
            array_new((size_t)group.count * (MEMBER_RULED_OUT + task.bounds), sizeof *figures);
        instance_free(typical);
    }
    if (!ranks_most(!figures) && figures) {
        measure_foresight(&task, group, figures);
        gains.foresight_objective = figures[MEMBER_OBJECTIVE];
        gains.foresight_bound = figures[MEMBER_BOUND];
        if ((gains.ruled_out = TAKE(&batch->gains.memory, double, task.bounds)))
            memcpy(gains.ruled_out, figures + MEMBER_RULED_OUT, task.bounds * sizeof *figures);
    }
    free(figures);
    return gains;
}

void common_gains_find(struct batch *batch, double seconds_spent)
{
    const struct run_info *run = &batch->run;
    if (!run->edits.common || !ranks_most(batch->ranks.own == 0 && run->finished))
        return;
    signals_carry_on();
    struct common_gains *gains = TAKE(&batch->gains.memory, struct common_gains, run_rows(run));
    if (ranks_most(!gains) || !gains)
        return;
    for (int64_t position = 0; position < run_rows(run); position++)
        gains[position] = measure(batch, run_row_index(run, position), seconds_spent);
    batch->gains.rows = gains;
    batch->gains.count = run_rows(run);
}

static void tighten(const struct common_gains *gains, const struct result_row *row,
                    struct interval_result *results)
{
    const struct totals *totals = &row->totals;
    const double whole =
        totals->reachable_weight - gains->ruled_out[0] + BOUND_MARGIN * totals->total_weight;
    for (int32_t s = 0; s < row->intervals; s++) {
        struct interval_result *result = &results[s];
        if (!gains->joined)
            result->bound = fmin(result->bound, result->reachable_weight - gains->ruled_out[s] +
                                                    BOUND_MARGIN * result->total_weight);
        else if (whole < totals->bound)
            result->bound = result->value + (whole - totals->objective);
    }
}

bool common_gains_tighten(struct batch *batch, const struct result_row **row)
{
    struct run_gains *all = &batch->gains;
    if (!all->rows || !*row || (*row)->totals.outcome != DMCLP_FEASIBLE)
        return true;
    const struct common_gains *gains = &all->rows[run_row_position(&batch->run, (*row)->index)];
    const int32_t intervals = (*row)->intervals;
    arena_reset(&all->row_memory);
    struct interval_result *results = TAKE(&all->row_memory, struct interval_result, intervals);
    if (!results)
        return false;
    all->tightened = **row;
    all->tightened.results = memcpy(results, (*row)->results, intervals * sizeof *results);
    if (gains->ruled_out)
        tighten(gains, *row, results);
    if (gains->base_plans)
        common_take_better(results, gains->base_plans, (*row)->times, gains->joined);
    all->tightened.totals = solution_totals(results, (*row)->times, intervals);
    all->tightened.totals.seconds = (*row)->totals.seconds;
    *row = &all->tightened;
    return true;
}

void common_gains_free(struct run_gains *gains)
{
    for (int64_t row = 0; row < gains->count; row++)
        free(gains->rows[row].base_plans);
    arena_free(&gains->memory);
    arena_free(&gains->row_memory);
}
