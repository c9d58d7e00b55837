/* Layouts and plans of a schedule's problem. */
#include "solve/problem/schedule.h"

#include "base/array.h"

#include <stdlib.h>

enum { MOST_INSERTED = 64 };

void sort_layout(int32_t *layout, int32_t k)
{
    if (k > MOST_INSERTED) {
        qsort(layout, k, sizeof *layout, by_int32);
        return;
    }
    for (int32_t t = 1; t < k; t++) {
        const int32_t site = layout[t];
        int32_t at = t;
        for (; at > 0 && layout[at - 1] > site; at--)
            layout[at] = layout[at - 1];
        layout[at] = site;
    }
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
    int64_t value = 0, all_moves = 0;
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
        value += problem_value(&schedule->interval[s], layout, k, cover);
        all_moves += moves;
    }
    arena_rewind(arena, mark);
    return allowed ? value - cost_of_moves(schedule, all_moves) : INT64_MIN;
}

bool layout_is_sound(const struct schedule_problem *schedule, const int32_t *layout, int32_t k)
{
    for (int32_t t = 0; t < k; t++)
        if (layout[t] <= (t > 0 ? layout[t - 1] : -1) || layout[t] >= schedule->sites)
            return false;
    return true;
}
