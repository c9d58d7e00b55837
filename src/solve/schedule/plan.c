/* Layouts and plans of a schedule's problem. */
#include "solve/schedule/problem.h"

#include "base/array.h"

void sort_layout(int32_t *layout, int32_t k)
{
    for (int32_t t = 1; t < k; t++) {
        const int32_t site = layout[t];
        int32_t at = t;
        for (; at > 0 && layout[at - 1] > site; at--)
            layout[at] = layout[at - 1];
        layout[at] = site;
    }
}

void offer_layout(struct search *search, const int32_t *layout, int32_t k)
{
    const struct problem *problem = search->problem;
    const struct arena_mark mark = search->arena->top;
    int32_t *sites = TAKE(search->arena, int32_t, k), count = 0;
    int32_t *cover = TAKE_ZEROS(search->arena, int32_t, problem->points);
    if (search->arena->failed)
        return;
    for (int32_t i = 0, t = 0; i < problem->sites; i++) {
        while (t < k && layout[t] < problem->origin[i])
            t++;
        if (t < k && layout[t] == problem->origin[i])
            sites[count++] = i;
    }
    plan_offer(&search->best, sites, count, problem_value(problem, sites, count, cover));
    arena_rewind(search->arena, mark);
}

void layout_of_plan(const struct search *search, int32_t k, int32_t *layout)
{
    const int32_t found = search->best.count;
    for (int32_t t = 0; t < found; t++)
        layout[t] = search->problem->origin[search->best.sites[t]];
    sort_layout(layout, found);
    for (int32_t i = 0, t = 0, count = found; count < k; i++) {
        if (t < found && layout[t] == i)
            t++;
        else
            layout[count++] = i;
    }
    sort_layout(layout, k);
}

static int32_t count_common(const int32_t *ours, int32_t our_count, const int32_t *theirs,
                            int32_t their_count)
{
    int32_t common = 0;
    for (int32_t t = 0, at = 0; t < our_count; t++) {
        while (at < their_count && theirs[at] < ours[t])
            at++;
        common += at < their_count && theirs[at] == ours[t];
    }
    return common;
}

int64_t schedule_value(const struct schedule_problem *schedule, const int32_t *plan,
                       struct arena *arena)
{
    const struct arena_mark mark = arena->top;
    int32_t *cover = TAKE_ZEROS(arena, int32_t, schedule->patterns), switches = 0;
    int64_t value = 0;
    bool allowed = cover;
    for (int32_t s = 0; s < schedule->intervals && allowed; s++) {
        const struct transition *transition = &schedule->transition[s];
        const int32_t before = interval_before(schedule, s), k = schedule->interval[s].k;
        const int32_t *layout = plan + schedule->offset[s];
        const int32_t *earlier = before < 0 ? schedule->start : plan + schedule->offset[before];
        const int32_t earlier_k = before < 0 ? schedule->start_count : schedule->interval[before].k;
        const int32_t moves = transition->units - count_common(layout, k, earlier, earlier_k);
        if (before >= 0 || schedule->has_start)
            switches += moves > 0 || k != earlier_k || (before < 0 && !schedule->start_may_stay);
        allowed = moves <= transition->most_moves && switches <= schedule->most_switches;
        value += problem_value(&schedule->interval[s], layout, k, cover) - transition->cost * moves;
    }
    arena_rewind(arena, mark);
    return allowed ? value : INT64_MIN;
}

int64_t schedule_offer(const struct schedule_problem *schedule, const int32_t *plan,
                       struct arena *arena, struct plan *best)
{
    plan_offer(best, plan, schedule->outline.k, schedule_value(schedule, plan, arena));
    return schedule->patterns / 4 +
           (10 + 4 * schedule->links / schedule->intervals / MAX(schedule->sites, 1)) *
               schedule->outline.k;
}
