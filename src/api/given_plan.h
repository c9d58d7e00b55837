/* A plan in a caller's arrays, to start from or to score. */
#ifndef DMCLP_API_GIVEN_PLAN_H
#define DMCLP_API_GIVEN_PLAN_H

#include "base/options.h"
#include "model/solution.h"

struct given_plan {
    const int32_t *sizes; /* per interval */
    const int32_t *sites; /* so many for each interval in turn */
};

/* Checks the plan, and puts it into a new solution as the point from which the search starts. */
dmclp_status given_plan_offer(const struct given_plan *plan, const struct instance *instance,
                              const struct options *options, struct solution *solution,
                              struct error *error);

#endif
