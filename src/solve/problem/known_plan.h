/* A plan that a test knows beforehand, usually an optimum. The checking build carries it into each
 * smaller problem that still holds it, and aborts at the very rule that would lose it while the
 * search has nothing as good. Other builds ignore it.
 *
 * The plan is kept minimal: it covers less without any one of its sites. So a rule may drop the
 * plans that have a useless site. */
#ifndef DMCLP_SOLVE_PROBLEM_KNOWN_PLAN_H
#define DMCLP_SOLVE_PROBLEM_KNOWN_PLAN_H

#include "base/invariant.h"
#include "solve/problem/problem.h"
#include "solve/problem/schedule.h"

struct known_plan {
    int64_t value;
    int32_t count;
    bool open[]; /* per site */
};

/* Gives a problem the plan of these sites, less any useless ones. Test arena->failed, here and in
 * the next two. */
void known_plan_set(struct arena *arena, struct problem *problem, const int32_t *sites,
                    int32_t count);

/* Gives `rest`, which `state` cut from `whole`, the whole's plan if that agrees with `state`. */
void known_plan_restrict(struct arena *arena, const struct problem *whole, const uint8_t *state,
                         struct problem *rest);

/* Likewise where `state` closes only sites that others can replace, which it checks. */
void known_plan_replace_closed(struct arena *arena, const struct problem *whole,
                               const uint8_t *state, struct problem *rest);

/* `state` has an enum site_state for each site. */
bool known_plan_agrees(const struct problem *problem, const uint8_t *state);

/* Whether the problem holds the plan, and a search for `target` must not lose it. */
static inline bool known_plan_is_wanted(const struct problem *problem, int64_t target)
{
    return CHECKING && problem->known && problem->known->value >= target;
}

/* The problem is being pruned. */
#define CHECK_NO_OPTIMUM_LEFT(problem, target) CHECK(!known_plan_is_wanted(problem, target))

/* Its sites are being fixed. */
#define CHECK_NO_OPTIMUM_LOST(problem, target, state)                                              \
    CHECK(!known_plan_is_wanted(problem, target) || known_plan_agrees(problem, state))

/* Its plans that reach the target are said to be worth at most the bound. */
#define CHECK_NO_OPTIMUM_ABOVE(problem, target, bound)                                             \
    CHECK(!known_plan_is_wanted(problem, target) || (problem)->known->value <= (bound))

/* A known schedule is the `known` plan of the outline, with a flag for each cell, so that every
 * bound on the whole is checked against it too. */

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
