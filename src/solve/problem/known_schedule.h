/* A schedule that a test knows beforehand, as problem/known_plan.h has one for an interval. It is
 * the `known` plan of the outline, with a flag for each cell, so that every bound on the whole is
 * checked against it too. */
#ifndef DMCLP_SOLVE_PROBLEM_KNOWN_SCHEDULE_H
#define DMCLP_SOLVE_PROBLEM_KNOWN_SCHEDULE_H

#include "solve/problem/known_plan.h"
#include "solve/problem/schedule.h"

/* Test arena->failed. */
void known_schedule_set(struct arena *arena, struct schedule_problem *schedule,
                        const int32_t *plan);

static inline const bool *known_layout(const struct schedule_problem *schedule, int32_t s)
{
    return schedule->outline.known->open + (size_t)s * schedule->sites;
}

/* What it covers in one interval. */
int64_t known_cover(const struct schedule_problem *schedule, int32_t s);

/* Whether there is one, it reaches the target, and it agrees with an enum site_state for each site
 * and interval, of which a site has `width`. */
bool known_schedule_fits(const struct schedule_problem *schedule, int64_t target,
                         const uint8_t *state, size_t width);

#endif
