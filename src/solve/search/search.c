#include "solve/search/search.h"

#include "base/archive.h"
#include "base/array.h"
#include "base/clock.h"
#include "solve/problem/known_plan.h"
#include "solve/problem/schedule.h"
#include "solve/search/checkpoints.h"
#include "solve/search/kernel.h"

#include <math.h>
#include <string.h>

static const double OBSERVATION_PERIOD = 0.2;

bool search_start(struct search *search, const struct problem *problem,
                  const struct options *options, struct arena *arena)
{
    *search = (struct search){
        .problem = problem,
        .options = options,
        .arena = arena,
        .kernel = kernel_resolve(options->kernel),
        .heuristics = uses(options, TECHNIQUE_LOCAL_SEARCH),
        .best = {.value = problem->secured, .sites = TAKE(arena, int32_t, problem->k)},
        .cutoff = -1,
        .bound = problem->total,
        .whole = true,
        .work_limit = INT64_MAX,
        .deadline = INFINITY,
    };
    return !arena->failed;
}

bool search_start_within(struct search *search, const struct problem *problem,
                         const struct search *parent, struct arena *arena, int64_t work_limit)
{
    const bool started = search_start(search, problem, parent->options, arena);
    search->solve = parent->solve;
    search->whole = parent->whole;
    search->heuristics = parent->heuristics;
    search->traced = parent->traced;
    search->work_limit = work_limit;
    search->deadline = parent->deadline;
    search->stop = parent->stop;
    search->runner = parent->runner;
    return started;
}

void search_set_cutoff(struct search *search, int64_t cutoff)
{
    search->cutoff = cutoff;
    if (!search_has_plan(search))
        search->best = (struct plan){cutoff, 0, search->best.sites};
    search->bound = MAX(search->bound, search->best.value);
}

enum search_outcome search_outcome(const struct search *search)
{
    if (search_has_plan(search))
        return search_is_proven(search) ? SEARCH_OPTIMAL : SEARCH_FEASIBLE;
    return search_is_proven(search) ? SEARCH_INFEASIBLE : SEARCH_UNKNOWN;
}

bool plan_offer(struct plan *best, const int32_t *sites, int32_t count, int64_t value)
{
    if (value <= best->value)
        return false;
    if (count > 0)
        memmove(best->sites, sites, count * sizeof *sites);
    best->count = count;
    best->value = value;
    return true;
}

void plan_archive(struct archive *archive, struct plan *plan, int32_t k)
{
    ARCHIVE(archive, plan->value);
    ARCHIVE_WITHIN(archive, plan->count, 0, k);
    archive_bytes(archive, plan->sites, plan->count * sizeof *plan->sites);
}

static bool schedule_is_sound(const struct schedule_problem *schedule, const struct plan *plan,
                              struct arena *arena)
{
    bool sound = plan->count == schedule->outline.k;
    for (int32_t s = 0; s < schedule->intervals && sound; s++)
        sound =
            layout_is_sound(schedule, plan->sites + schedule->offset[s], schedule->interval[s].k);
    return sound && plan->value <= schedule_value(schedule, plan->sites, arena);
}

bool plan_is_sound(const struct search *search, const struct plan *plan)
{
    if (plan->value <= search->best.value)
        return true;
    const struct problem *problem = search->problem;
    if (problem->schedule)
        return schedule_is_sound(problem->schedule, plan, search->arena);
    const struct arena_mark mark = search->arena->top;
    int32_t *cover = TAKE_ZEROS(search->arena, int32_t, problem->points);
    const bool sound = cover && sites_are_sound(problem, plan->sites, plan->count, search->arena) &&
                       plan->value <= problem_value(problem, plan->sites, plan->count, cover);
    arena_rewind(search->arena, mark);
    return sound;
}

void search_offer_open(struct search *search, const bool *open)
{
    const struct problem *problem = search->problem;
    const struct arena_mark mark = search->arena->top;
    int32_t *sites = TAKE(search->arena, int32_t, problem->k), count = 0;
    int32_t *cover = TAKE_ZEROS(search->arena, int32_t, problem->points);
    if (search->arena->failed)
        return;
    for (int32_t i = 0; i < problem->sites && count < problem->k; i++)
        if (open[problem->origin[i]])
            sites[count++] = i;
    plan_offer(&search->best, sites, count, problem_value(problem, sites, count, cover));
    arena_rewind(search->arena, mark);
}

void search_tighten(struct search *search, int64_t bound)
{
    /* What ran out of memory may have skipped part of its proof. */
    search->bound =
        MAX(search->best.value, MIN(search->bound, search->arena->failed ? INT64_MAX : bound));
    CHECK_NO_OPTIMUM_LEFT(search->problem, search_target(search, search->bound));
}

bool search_is_proven(const struct search *search)
{
    return search->bound < search_target(search, search->best.value);
}

bool search_must_halt(const struct search *search)
{
    return search->halted ||
           (search->stop && atomic_load_explicit(search->stop, memory_order_relaxed)) ||
           (isfinite(search->deadline) && clock_seconds() >= search->deadline);
}

bool search_is_due_saving(const struct search *search)
{
    const struct checkpoints *checkpoints = search->checkpoints;
    return checkpoints && checkpoints->is_watched && checkpoints->save &&
           search->work >= checkpoints->least_work && checkpoints->is_due(checkpoints->user, false);
}

static void let_observer_look(struct search *search)
{
    const double now = clock_seconds();
    const bool has_news = (search->traced && (search->best.value != search->observed_value ||
                                              search->bound != search->observed_bound)) ||
                          search_is_due_saving(search);
    if (now < search->next_observation && !has_news)
        return;
    search->observed_value = search->best.value;
    search->observed_bound = search->bound;
    if (search->next_observation > 0 || has_news)
        search->halted |= search->observe(search, search->user);
    search->next_observation = now + OBSERVATION_PERIOD;
}

bool search_is_over(struct search *search)
{
    if (search->arena->failed || search_is_proven(search) || search->work >= search->work_limit ||
        (double)(search->bound - search->best.value) <=
            search->gap * fabs((double)search->bound - search->unearned) + search->slack)
        return true;
    if (search->observe)
        let_observer_look(search);
    search->halted = search_must_halt(search);
    return search->halted;
}

int32_t search_threads(const struct search *search)
{
    const int32_t threads = search->threads ? atomic_load(search->threads) : 1;
    return MAX(threads, 1);
}
