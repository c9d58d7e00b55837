#include "solve/problem/known_plan.h"

#include <string.h>

static int64_t value_of_open(const struct problem *problem, const bool *open)
{
    int64_t value = problem->secured;
    for (int32_t j = 0; j < problem->points; j++) {
        int64_t cover = 0;
        FOR_LINKS (link, &problem->of_point, j)
            cover += open[link->other] ? link->degree : 0;
        value += cover >= problem->need[j] ? problem->weight[j] : 0;
    }
    return value;
}

static struct known_plan *empty_plan(struct arena *arena, const struct problem *problem)
{
    return arena_take_zeros(arena, 1, sizeof(struct known_plan) + problem->sites * sizeof(bool));
}

/* Values the plan, and closes the sites that it can do without. */
static void make_minimal(const struct problem *problem, struct known_plan *plan)
{
    plan->value = value_of_open(problem, plan->open);
    plan->count = 0;
    for (int32_t i = 0; i < problem->sites; i++)
        if (plan->open[i]) {
            plan->open[i] = false;
            plan->open[i] = value_of_open(problem, plan->open) < plan->value;
            plan->count += plan->open[i];
        }
}

void known_plan_set(struct arena *arena, struct problem *problem, const int32_t *sites,
                    int32_t count)
{
    struct known_plan *plan = CHECKING ? empty_plan(arena, problem) : NULL;
    if (!plan)
        return;
    for (int32_t t = 0; t < count; t++)
        plan->open[sites[t]] = true;
    make_minimal(problem, plan);
    CHECK(plan->count <= problem->k);
    problem->known = plan;
}

bool known_plan_agrees(const struct problem *problem, const uint8_t *state)
{
    for (int32_t i = 0; i < problem->sites; i++)
        if (state[i] == (problem->known->open[i] ? CLOSED : OPEN))
            return false;
    return true;
}

/* Cutting a problem down must leave the plan its value. */
static void hand_down(struct arena *arena, const struct known_plan *known, struct problem *rest)
{
    struct known_plan *plan = empty_plan(arena, rest);
    if (!plan)
        return;
    for (int32_t i = 0; i < rest->sites; i++)
        plan->count += plan->open[i] = known->open[rest->origin[i]];
    plan->value = value_of_open(rest, plan->open);
    CHECK(plan->value == known->value && plan->count <= rest->k);
    rest->known = plan;
}

void known_plan_restrict(struct arena *arena, const struct problem *whole, const uint8_t *state,
                         struct problem *rest)
{
    if (CHECKING && whole->known && known_plan_agrees(whole, state))
        hand_down(arena, whole->known, rest);
}

/* Closes the site, and opens one that is not closed and loses nothing, if there is one. */
static bool replace_site(const struct problem *problem, const uint8_t *state, int32_t site,
                         struct known_plan *plan)
{
    plan->open[site] = false;
    for (int32_t i = 0; i < problem->sites; i++) {
        if (state[i] == CLOSED)
            continue;
        const bool was_open = plan->open[i];
        plan->open[i] = true;
        if (value_of_open(problem, plan->open) >= plan->value)
            return true;
        plan->open[i] = was_open;
    }
    return false;
}

void known_plan_replace_closed(struct arena *arena, const struct problem *whole,
                               const uint8_t *state, struct problem *rest)
{
    struct known_plan *plan = CHECKING && whole->known ? empty_plan(arena, whole) : NULL;
    if (!plan)
        return;
    plan->value = whole->known->value;
    memcpy(plan->open, whole->known->open, whole->sites * sizeof *plan->open);
    for (int32_t i = 0; i < whole->sites; i++)
        if (plan->open[i] && state[i] == CLOSED)
            CHECK(replace_site(whole, state, i, plan)); /* only the checking build comes here */
    make_minimal(whole, plan);
    hand_down(arena, plan, rest);
}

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
