#include "solve/plans/schedule_planner.h"

#include "base/archive.h"
#include "base/array.h"
#include "base/hash.h"
#include "solve/plans/schedule_tuning.h"
#include "solve/search/layout_search.h"

#include <string.h>

struct annealing {
    const struct search *search;
    uint64_t seed;
    bool is_guided;
    struct plan found[ANNEALERS];
    int64_t work[ANNEALERS];
};

void schedule_begin(struct search *search)
{
    const struct schedule_problem *schedule = search->problem->schedule;
    const struct arena_mark mark = search->arena->top;
    int32_t *order = TAKE(search->arena, int32_t, schedule->sites);
    int32_t *plan = TAKE(search->arena, int32_t, schedule->outline.k);
    search->best.value = search->cutoff;
    if (search->arena->failed)
        return;
    for (int32_t i = 0, started = 0, others = schedule->start_count; i < schedule->sites; i++)
        order[started < schedule->start_count && schedule->start[started] == i ? started++
                                                                               : others++] = i;
    for (int32_t s = 0; s < schedule->intervals; s++) {
        const int32_t k = schedule->interval[s].k;
        sort_layout(memcpy(plan + schedule->offset[s], order, k * sizeof *plan), k);
    }
    search->work += schedule_offer(schedule, plan, search->arena, &search->best);
    if (schedule->outline.k == 0)
        search_tighten(search, search->best.value);
    arena_rewind(search->arena, mark);
}

static bool has_routes(const struct search *search)
{
    return search->heuristics && limits_or_prices_moves(search->problem->schedule);
}

void schedule_planner_begin(struct schedule_planner *planner, struct search *search)
{
    if (planner->has_begun)
        return;
    fixed_layout_start(&planner->fixed, search);
    planner->has_begun = true;
    fixed_layout_keep_up(&planner->fixed, 0);
    if (has_routes(search) && !search_is_over(search))
        search->work +=
            routes_follow(search, NULL, routes_allowance(search), search->arena, &search->best);
}

static void run_annealer(void *user, int32_t task, struct arena *arena)
{
    struct annealing *annealing = user;
    annealing->work[task] =
        routes_anneal(annealing->search, task >= ANNEALERS / 2 && annealing->is_guided,
                      hash_mix(hash_step(annealing->seed, task)), annealing->work[task], arena,
                      &annealing->found[task]);
}

/* Brings the annealing up to one part in `share` of all the work, in several runs side by side. */
static void anneal(struct schedule_planner *planner, struct search *search, int64_t share)
{
    const struct schedule_problem *schedule = search->problem->schedule;
    const int64_t owed = search->work / share - planner->annealing_work;
    const int64_t work = MIN(owed, search->work_limit - search->work) / ANNEALERS;
    if (work < MAX(LEAST_LINK_WORK * schedule->links, planner->annealing_work / ANNEALERS / 2) ||
        search_is_over(search))
        return;
    const struct arena_mark mark = search->arena->top;
    struct annealing annealing = {.search = search, .seed = planner->annealing_work};
    for (int32_t i = 0; i < schedule->sites; i++)
        annealing.is_guided |= search->guide[i] > 0;
    for (int32_t n = 0; n < ANNEALERS; n++) {
        annealing.found[n] = (struct plan){-1, 0, TAKE(search->arena, int32_t, search->best.count)};
        if (search->arena->failed)
            return;
        plan_offer(&annealing.found[n], search->best.sites, search->best.count, search->best.value);
        annealing.work[n] = work;
    }
    team_run(&planner->team, search, ANNEALERS, run_annealer, &annealing);
    for (int32_t n = 0; n < ANNEALERS; n++) {
        const struct plan *plan = &annealing.found[n];
        plan_offer(&search->best, plan->sites, plan->count, plan->value);
        search->work += annealing.work[n];
        planner->annealing_work += annealing.work[n];
    }
    arena_rewind(search->arena, mark);
}

void schedule_planner_catch_up(struct schedule_planner *planner, struct search *search,
                               int64_t coming_work, bool far_off)
{
    if (has_routes(search))
        anneal(planner, search, far_off ? HOPELESS_SHARE : ANNEALING_SHARE);
    if (!search->arena->failed)
        fixed_layout_keep_up(&planner->fixed, coming_work);
}

void schedule_planner_archive(struct archive *archive, struct schedule_planner *planner,
                              struct search *search)
{
    archive_flag(archive, &planner->has_begun);
    ARCHIVE_COUNT(archive, planner->annealing_work);
    if (planner->has_begun && archive->loading && !archive->failed)
        fixed_layout_start(&planner->fixed, search);
    archive->failed |= search->arena->failed;
    if (planner->has_begun && !archive->failed)
        fixed_layout_archive(archive, &planner->fixed);
}

void schedule_planner_free(struct schedule_planner *planner)
{
    fixed_layout_free(&planner->fixed);
    team_free(&planner->team);
}
