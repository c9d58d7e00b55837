#include "batch/common_gains.h"

#include "base/array.h"
#include "base/clock.h"
#include "batch/process/progress.h"
#include "batch/process/signals.h"
#include "model/score.h"
#include "solve/solver.h"

#include <math.h>
#include <omp.h>
#include <stdlib.h>

/* These solves get what the common plans have left of their time limit, but at least this part of
 * it, and this much in all. */
static const double LEAST_PART_OF_LIMIT = 0.05, LEAST_SECONDS_IN_ALL = 0.1;
static const double LEAST_SECONDS = 1e-9; /* a limit of 0 is none */

struct gains_task {
    const struct batch *batch;
    int64_t row;
    struct options options;
    double deadline; /* or INFINITY */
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
    if (solution && solve_instance(&request, solution, &ignored) == DMCLP_OK && !stop_requested)
        return solution;
    free(solution);
    return NULL;
}

static void measure_base(const struct gains_task *task, struct common_gains *gains)
{
    struct source *source = task->batch->source;
    struct instance *base;
    const struct instance *stacked;
    struct error ignored;
    if (source_make_undrawn(source, source_first_member(source, task->row), &base, &ignored) !=
        DMCLP_OK)
        return;
    struct solution *plans = solve_in_time(task, base, 2, task->batch->threads);
    if (plans && source_load(source, task->row, &stacked, &ignored) == DMCLP_OK) {
        struct scorecard card;
        if (scorecard_fill(&card, stacked, plans)) {
            for (int32_t s = 0; s < base->intervals; s++)
                plans->results[s].value = card.intervals[s].value;
            /* The totals take off the cost of any moves. */
            const struct totals totals =
                solution_totals(plans->results, base->times, base->intervals);
            gains->base_objective = totals.objective;
            gains->base_is_proven = totals.outcome == DMCLP_OPTIMAL;
        }
        scorecard_free(&card);
        source_release(source, stacked);
    }
    free(plans);
    instance_free(base);
}

static struct totals solve_member(const struct gains_task *task, int64_t number, double parts)
{
    struct totals totals = {.objective = NAN, .bound = NAN};
    const struct instance *member;
    struct error ignored;
    if (stop_requested || clock_seconds() > task->deadline ||
        source_load_member(task->batch->source, number, &member, &ignored) != DMCLP_OK)
        return totals;
    struct solution *solution = solve_in_time(task, member, parts, 1);
    if (solution)
        totals = solution_totals(solution->results, member->times, member->intervals);
    free(solution);
    source_release(task->batch->source, member);
    return totals;
}

/* The members are dealt to the ranks in turn. Each figure is found by one rank and is 0 on the
 * others, and they are added up in order, so the means do not depend on ranks or threads. */
static void measure_foresight(const struct gains_task *task, struct instance_group group,
                              double *figures, struct common_gains *gains)
{
    const struct batch *batch = task->batch;
    const struct ranks ranks = batch->ranks;
    struct progress progress = progress_start("members solved alone", 0, group.count);
#pragma omp parallel for schedule(dynamic) num_threads(batch->threads) proc_bind(close)
    for (int64_t at = ranks.own; at < group.count; at += ranks.count) {
        const struct totals totals =
            solve_member(task, source_group_member(batch->source, group, at),
                         (double)(group.count - at) / ranks.count / batch->threads);
        figures[2 * at] = totals.objective;
        figures[2 * at + 1] = totals.bound;
        if (ranks.own == 0 && omp_get_thread_num() == 0)
            progress_update(&progress, at + 1);
    }
    progress_clear(&progress);
    ranks_add(figures, 2 * (size_t)group.count);
    double objective = 0, bound = 0;
    for (int64_t at = 0; at < group.count; at++) {
        objective += figures[2 * at];
        bound += figures[2 * at + 1];
    }
    gains->foresight_objective = objective / (double)group.count;
    gains->foresight_bound = bound / (double)group.count;
}

static struct common_gains measure(const struct batch *batch, int64_t row, double seconds_spent)
{
    struct gains_task task = {batch, row, batch->run.options, INFINITY};
    source_options(batch->source, row, &task.options);
    const double limit = task.options.time_limit;
    if (limit > 0)
        task.deadline =
            clock_seconds() +
            fmax(limit - seconds_spent, fmax(LEAST_PART_OF_LIMIT * limit,
                                             LEAST_SECONDS_IN_ALL / (double)run_rows(&batch->run)));
    const struct instance_group group =
        source_group(batch->source, source_first_member(batch->source, row));
    struct common_gains gains = {group.count, NAN, false, NAN, NAN};
    if (batch->ranks.own == 0 && source_base(batch->source) && !stop_requested)
        measure_base(&task, &gains);
    double *figures = array_new(2 * (size_t)group.count, sizeof *figures);
    if (!ranks_most(!figures) && figures)
        measure_foresight(&task, group, figures, &gains);
    free(figures);
    return gains;
}

struct common_gains *common_gains_find(const struct batch *batch)
{
    const struct run_info *run = &batch->run;
    if (!run->edits.common || !ranks_most(batch->ranks.own == 0 && run->finished))
        return NULL;
    signals_carry_on();
    const int64_t rows = run_rows(run);
    struct common_gains *gains = array_new(rows, sizeof *gains);
    if (ranks_most(!gains) || !gains) {
        free(gains);
        return NULL;
    }
    const double seconds_spent = (clock_seconds() - batch->started) / (double)MAX(rows, 1);
    for (int64_t position = 0; position < rows; position++)
        gains[position] = measure(batch, run_row_index(run, position), seconds_spent);
    return gains;
}
