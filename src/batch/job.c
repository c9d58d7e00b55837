#include "batch/job.h"

#include "base/clock.h"
#include "base/memory_limit.h"
#include "batch/signals.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A solve that is interrupted sooner starts again from nothing, and so ends with the very plan of
 * an unbroken run. */
static const double LEAST_SECONDS_KEPT = 0.2;
static const double WRAP_UP_SECONDS = 0.5;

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
    const double together = options.fixed ? size.intervals : 1;
    const double rows = together * size.rows, entries = together * size.entries;
    const double unit = solve_bytes(&options, size.sites, rows, entries, 1);
    return (struct need){.instance = source_single(work->source) ? 0 : size.bytes,
                         .unit = unit,
                         .thread = solve_bytes(&options, size.sites, rows, entries, 2) - unit};
}

static int compare_index(const void *index, const void *record)
{
    const int64_t a = *(const int64_t *)index, b = (*(const struct record *const *)record)->index;
    return (a > b) - (a < b);
}

static bool is_kept(const struct job *job, const struct result_row *saved, int32_t s)
{
    if (!saved->results || !saved->results[s].outcome)
        return false;
    const struct interval_result *unit =
        &saved->results[solve_unit_of(job->instance, &job->options, s)];
    return !unit->interrupted || unit->seconds >= LEAST_SECONDS_KEPT;
}

/* Takes up what an earlier start has left of this row. */
static dmclp_status restore(struct job *job, const struct work *work)
{
    const struct record *const *found =
        work->saved_count == 0 ? NULL
                               : bsearch(&job->row.index, work->saved, work->saved_count,
                                         sizeof *work->saved, compare_index);
    struct result_row saved = {0};
    if (found && !record_decode(*found, &job->memory, &saved))
        return error_memory(&job->failure);
    job->earlier_seconds = saved.totals.seconds;
    for (int32_t s = 0; s < job->instance->intervals; s++) {
        struct interval_result *result = &job->solution->results[s];
        job->known[s] = saved.results ? saved.results[s] : *result;
        if (!is_kept(job, &saved, s))
            continue;
        int32_t *open = memcpy(result->open, job->known[s].open, result->k * sizeof *open);
        *result = job->known[s];
        result->open = open;
    }
    return DMCLP_OK;
}

/* The units are dealt to the slices in turn. */
static void list_units(struct job *job, int32_t slice, int32_t slices)
{
    int32_t dealt = 0;
    for (int32_t s = 0; s < job->instance->intervals; s++) {
        const int32_t unit = solve_unit_of(job->instance, &job->options, s);
        job->next_settled[s] = unit == s ? -1 : job->next_settled[unit];
        if (unit != s)
            job->next_settled[unit] = s;
        else if (dealt++ % slices == slice && !interval_is_finished(&job->known[s]))
            job->units[job->unit_count++] = s;
    }
}

static dmclp_status load(struct job *job, const struct work *work, int64_t task)
{
    struct error *error = &job->failure;
    const double bytes = job->need.instance + job->need.unit;
    if (bytes > work->memory)
        return error_set(error, DMCLP_E_MEMORY,
                         "it needs about %s of memory, and this rank has %s; ask for more memory, "
                         "or run fewer ranks on a node",
                         size_text(bytes).text, size_text(work->memory).text);
    const struct instance *instance;
    TRY(source_load(work->source, job->row.index, &instance, error));
    job->instance = instance;
    job->row.sites = instance->sites;
    job->row.points = instance->points;
    TRY(solve_check(instance, &job->options, error));
    job->solution = solution_new(instance);
    job->known = TAKE(&job->memory, struct interval_result, instance->intervals);
    job->next_settled = TAKE(&job->memory, int32_t, instance->intervals);
    job->units = TAKE(&job->memory, int32_t, instance->intervals);
    if (!job->solution || job->memory.failed)
        return error_memory(error);
    TRY(restore(job, work));
    list_units(job, (int32_t)(task % work->slices), work->slices);
    job->row.intervals = instance->intervals;
    job->row.times = instance->times;
    job->row.results = job->known;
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
    if (load(job, work, task) != DMCLP_OK)
        fail(job);
}

void job_close(struct job *job, const struct work *work)
{
    if (job->instance)
        source_release(work->source, job->instance);
    free(job->solution);
    arena_reset(&job->memory);
}

int32_t job_start_unit(struct job *job, int32_t side_by_side, double now, double *deadline)
{
    if (job->started_units == 0)
        job->started = job->ended = now;
    const double limit = job->options.time_limit;
    *deadline = limit > 0 ? solve_fair_deadline(job->started + limit - job->earlier_seconds,
                                                job_units_waiting(job), side_by_side)
                          : INFINITY;
    job->running++;
    return job->units[job->started_units++];
}

/* A solve that met the stop may have proven another of several tied plans, so a short one is done
 * again even if it was proven. */
static void take_results(struct job *job, int32_t unit)
{
    const struct interval_result *results = job->solution->results;
    const bool again = stop_requested && results[unit].seconds < LEAST_SECONDS_KEPT;
    for (int32_t s = unit; s >= 0; s = job->next_settled[s]) {
        job->known[s] = results[s];
        job->known[s].interrupted |= again;
    }
    job->changed = true;
}

void job_end_unit(struct job *job, int32_t unit, const struct error *failure, double now)
{
    job->running--;
    job->ended = now;
    if (job->row.failure)
        return;
    if (failure) {
        job->failure = *failure;
        fail(job);
    } else
        take_results(job, unit);
}

void job_wrap_up(struct job *job, struct workspace *workspace)
{
    const struct solve_request request = {job->instance, &job->options, .stop = &stop_requested};
    const double end = clock_seconds() + WRAP_UP_SECONDS;
    struct error ignored; /* the next start meets it again */
    for (int32_t s = 0; s < job->row.intervals && clock_seconds() < end; s++) {
        if (job->known[s].outcome)
            continue;
        if (solve_unit(workspace, &request, s, end, job->solution, &ignored) != DMCLP_OK)
            return;
        job->solution->results[s].seconds = 0; /* so that it is not kept */
        take_results(job, s);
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
