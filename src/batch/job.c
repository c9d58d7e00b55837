#include "batch/job.h"

#include "base/clock.h"
#include "base/memory_limit.h"
#include "batch/common_sample.h"
#include "batch/process/signals.h"
#include "model/datasets.h"

#include <stdlib.h>
#include <string.h>

static const double WRAP_UP_SECONDS = 0.5, NOTED_GROWTH = 1.02;
static const double MOST_WRAP_UP_BYTES = 5e8; /* stating a larger unit takes longer than that */

static struct options options_of(const struct work *work, int64_t index)
{
    struct options options = work->run->options;
    source_options(work->source, index, &options);
    return options;
}

struct need task_need(const struct work *work, int64_t task)
{
    const int64_t index = run_row_index(work->run, task / work->slices);
    const struct instance_size size = source_size(work->source, index);
    const struct options options = options_of(work, index);
    const double unit = solve_bytes(&options, &size, 1);
    return (struct need){.instance = work->source->single ? 0 : size.bytes,
                         .unit = unit,
                         .thread = solve_bytes(&options, &size, 2) - unit};
}

/* Takes up what an earlier start has left of this row. */
static dmclp_status restore(struct job *job, const struct work *work)
{
    const struct record *found = old_rows_find(&work->saved, job->row.index, 0);
    struct result_row saved = {0};
    if (found && !record_decode(found, &job->memory, &saved))
        return error_memory(&job->failure);
    job->earlier_seconds = saved.totals.seconds;
    job->resumed = found != NULL;
    for (int32_t u = 0; saved.results && u < job->partition.count; u++) {
        const struct unit *unit = &job->partition.units[u];
        const struct interval_result *results = &saved.results[unit->first];
        if (!results->outcome)
            continue;
        unit_settle(unit, results, job->known);
        /* A row without a fingerprint, a sample's or an earlier version's, keeps all its plans. */
        if (!results->interrupted || results->seconds >= LEAST_SECONDS_KEPT || !saved.fingerprint)
            unit_settle(unit, results, job->solution);
    }
    return DMCLP_OK;
}

/* A proof keeps the time that it took. That counts against no limit, so it goes into the row's time
 * only if there is nothing left to solve. */
static dmclp_status take_older_results(struct job *job, const struct reuse *reuse)
{
    if (!reuse_apply(reuse, job->row.fingerprint, &job->options, &job->partition, &job->memory,
                     job->solution))
        return error_memory(&job->failure);
    double seconds = 0;
    bool all_proven = true;
    for (int32_t u = 0; u < job->partition.count; u++) {
        const struct unit *unit = &job->partition.units[u];
        const struct interval_result *results = &job->solution->results[unit->first];
        all_proven &= interval_is_finished(results);
        seconds += results->seconds;
        if (interval_is_finished(results)) {
            unit_settle(unit, results, job->known);
            job->changed = true;
        }
    }
    if (all_proven)
        job->earlier_seconds = seconds;
    return DMCLP_OK;
}

/* The units are dealt to the slices in turn. */
static void list_units(struct job *job, int32_t slice, int32_t slices)
{
    for (int64_t u = slice; u < job->partition.count; u += slices)
        if (!interval_is_finished(&job->known->results[job->partition.units[u].first]))
            agenda_add(&job->agenda, (int32_t)u);
}

static dmclp_status load(struct job *job, const struct work *work, int64_t task)
{
    struct error *error = &job->failure;
    const double bytes = job->need.instance + job->need.unit, start = clock_seconds();
    if (bytes > work->memory)
        return error_set(error, DMCLP_E_MEMORY,
                         "it needs about %s of memory, and this rank has %s; ask for more memory, "
                         "or run fewer ranks on a node",
                         size_text(bytes).text, size_text(work->memory).text);
    double pass_seconds = 0;
    if (work->run->edits.common) {
        TRY(common_stack(job, work->source, &pass_seconds));
    } else {
        TRY(source_load(work->source, job->row.index, &job->instance, error));
        job->row.points = job->instance->points;
    }
    const struct instance *instance = job->instance;
    const bool is_sample = pass_seconds > 0;
    job->row.fingerprint = is_sample ? 0 : instance_fingerprint(instance);
    job->row.sites = instance->sites;
    TRY(solve_check(instance, &job->options, error));
    job->solution = solution_new(instance);
    job->known = solution_new(instance);
    if (!job->solution || !job->known ||
        !partition_build(&job->partition, instance, &job->options, &job->memory) ||
        !agenda_start(&job->agenda, job->partition.count, &job->memory))
        return error_memory(error);
    TRY(restore(job, work));
    if (work->reuse)
        TRY(take_older_results(job, work->reuse));
    struct error ignored; /* the rows of a sweep differ, and given plans need not fit them all */
    if (work->warm_start)
        given_plans_offer(work->warm_start, work->source, job->row.index, &job->options,
                          &job->partition, job->solution, &ignored);
    job->row.intervals = instance->intervals;
    job->row.times = instance->times;
    job->row.results = job->known->results;
    const bool is_timed_group = work->run->edits.common && job->options.time_limit > 0;
    if (is_timed_group)
        common_offer_base(job, work);
    if (is_sample)
        return task % work->slices > 0
                   ? DMCLP_OK
                   : common_solve_sample(job, work, pass_seconds, clock_seconds() - start);
    list_units(job, (int32_t)(task % work->slices), work->slices);
    if (is_timed_group)
        job->options.time_limit =
            common_search_seconds(job->options.time_limit, clock_seconds() - start);
    return DMCLP_OK;
}

static void fail(struct job *job)
{
    job->row.failure = job->failure.message;
    job->row.intervals = 0;
    job->changed = true;
}

void job_open(struct job *job, const struct work *work, int64_t task, struct need need)
{
    const int64_t index = run_row_index(work->run, task / work->slices);
    *job = (struct job){.need = need,
                        .options = options_of(work, index),
                        .row = {.index = index, .instance = source_number(work->source, index)},
                        .memory = job->memory};
    int32_t *choices = TAKE(&job->memory, int32_t, work->run->parameter_count + 1);
    for (int32_t p = 0; choices && p < work->run->parameter_count; p++)
        choices[p] = source_choice(work->source, index, p);
    job->row.choices = choices;
    if (load(job, work, task) != DMCLP_OK && !stop_requested)
        fail(job);
}

void job_close(struct job *job, const struct work *work)
{
    if (job->instance)
        source_release(work->source, job->instance);
    free(job->solution);
    free(job->known);
    agenda_free(&job->agenda);
    arena_reset(&job->memory);
}

struct turn job_start_turn(struct job *job, int32_t side_by_side, double now)
{
    if (job->turns++ == 0) {
        job->started = job->ended = now;
        if (job->options.time_limit > 0)
            job->agenda.deadline = now + job->options.time_limit - job->earlier_seconds;
    }
    job->running++;
    return agenda_take(&job->agenda, side_by_side, now);
}

/* A unit that is not `final` is recorded as interrupted, so that a resumed run takes it up. */
static void take_results(struct job *job, const struct unit *unit,
                         const struct interval_result *results, bool final)
{
    struct interval_result *known = &job->known->results[unit->first];
    unit_settle(unit, results, job->known);
    job->changed = true;
    if (final)
        return;
    for (int32_t s = 0; s < unit_intervals(unit); s++)
        known[s].interrupted = true;
    unit_settle(unit, known, job->known);
}

/* The log only grows, so without a better plan a long solve is noted ever more seldom. */
void job_note_progress(struct job *job, const struct unit *unit,
                       const struct interval_result *so_far, double now)
{
    const struct interval_result *known = &job->known->results[unit->first];
    if (job->row.failure ||
        (known->outcome && so_far->seconds < NOTED_GROWTH * known->seconds &&
         memcmp(so_far->open, known->open, known->k * sizeof *known->open) == 0))
        return;
    job->ended = now;
    take_results(job, unit, so_far, false);
}

/* The units that were waiting for another turn when time ran out are finished as they are. */
static void finish_open_units(struct job *job)
{
    for (int32_t u = 0; u < job->partition.count; u++) {
        const struct unit *unit = &job->partition.units[u];
        if (result_is_open(&job->solution->results[unit->first]))
            take_results(job, unit, &job->solution->results[unit->first], true);
    }
}

bool job_end_turn(struct job *job, struct turn turn, const struct error *failure, double now)
{
    job->running--;
    job->ended = now;
    if (failure && !job->row.failure) {
        job->failure = *failure;
        fail(job);
    }
    if (job->row.failure) {
        free(turn.held.data);
        return false;
    }
    const struct unit *unit = job_unit(job, turn);
    const struct interval_result *results = &job->solution->results[unit->first];
    const bool waits = agenda_end(&job->agenda, turn, result_is_open(results), now);
    /* A solve that met the stop may have proven another of several tied plans, so a short one is
     * done again even if it was proven. */
    const bool again = stop_requested && results->seconds < LEAST_SECONDS_KEPT;
    take_results(job, unit, results, !waits && !again);
    if (job->running == 0 && job->agenda.waiting == 0 && !stop_requested)
        finish_open_units(job);
    return waits;
}

void job_wrap_up(struct job *job, struct arena *scratch)
{
    const struct solve_request request = {job->instance, &job->options, .stop = &stop_requested};
    const double end = job->need.unit > MOST_WRAP_UP_BYTES ? 0 : clock_seconds() + WRAP_UP_SECONDS;
    struct error ignored; /* the next start meets it again */
    for (int32_t u = 0; !job->row.failure && u < job->partition.count && clock_seconds() < end;
         u++) {
        const struct unit *unit = &job->partition.units[u];
        struct interval_result *results = &job->solution->results[unit->first];
        if (job->known->results[unit->first].outcome)
            continue;
        if (solve_unit(&request, unit, end, scratch, job->solution, &ignored) != DMCLP_OK)
            return;
        results->seconds = results->cpu_seconds = 0; /* so that it is not kept */
        take_results(job, unit, results, false);
    }
}

bool job_record(struct job *job, const struct work *work, struct bytes *records)
{
    if (!job->changed)
        return true;
    job->changed = false;
    job->row.totals.seconds = job->earlier_seconds + (job->ended - job->started);
    return job->row.choices && record_encode(records, &job->row, work->run->parameter_count);
}
