/* A unit of work as the user's instance states it, and its translation into a search problem. */
#ifndef DMCLP_SOLVE_UNIT_TRANSLATE_H
#define DMCLP_SOLVE_UNIT_TRANSLATE_H

#include "model/instance.h"
#include "solve/problem/problem.h"
#include "solve/unit/scale.h"

/* One interval, or under `fixed` all of them, each counted by its length. */
struct unit {
    const struct instance *instance;
    int32_t first, end;  /* the intervals */
    int32_t k, required; /* k counts the required sites */
};

struct unit unit_of(const struct instance *instance, int32_t interval, bool fixed);

/* What a weight of this interval is multiplied by within the unit. */
static inline double unit_factor(const struct unit *unit, int32_t interval)
{
    const double *times = unit->instance->times;
    return unit->end - unit->first > 1 ? times[interval + 1] - times[interval] : 1;
}

/* Whether all weights are whole numbers that add up exactly. */
bool unit_is_whole(const struct unit *unit);

/* Weight by what the plans can do for it. */
struct demand {
    double total, reachable, required;
};

/* Fixes required and forbidden sites, and leaves out points without weight or out of reach.
 * `demand` receives an item for each interval of the unit. */
dmclp_status unit_problem(const struct unit *unit, struct arena *arena, struct problem *problem,
                          struct scale *scale, struct demand *demand, struct error *error);

#endif
