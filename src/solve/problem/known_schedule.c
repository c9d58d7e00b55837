#include "solve/problem/known_schedule.h"

void known_schedule_set(struct arena *arena, struct schedule_problem *schedule, const int32_t *plan)
{
    const size_t sites = schedule->sites;
    struct known_plan *known =
        arena_take_zeros(arena, 1, sizeof *known + schedule->intervals * sites * sizeof(bool));
    if (!known)
        return;
    for (int32_t s = 0; s < schedule->intervals; s++)
        for (int32_t t = schedule->offset[s]; t < schedule->offset[s + 1]; t++)
            known->open[s * sites + plan[t]] = true;
    known->count = schedule->outline.k;
    known->value = schedule_value(schedule, plan, arena);
    schedule->outline.known = known;
}

int64_t known_cover(const struct schedule_problem *schedule, int32_t s)
{
    return value_of_open(&schedule->interval[s], known_layout(schedule, s));
}

bool known_schedule_fits(const struct schedule_problem *schedule, int64_t target,
                         const uint8_t *state, size_t width)
{
    if (!known_plan_is_wanted(&schedule->outline, target))
        return false;
    for (int32_t s = 0; s < schedule->intervals; s++)
        for (int32_t i = 0; i < schedule->sites; i++)
            if (state[i * width + s] == (known_layout(schedule, s)[i] ? CLOSED : OPEN))
                return false;
    return true;
}
