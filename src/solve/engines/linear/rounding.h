/* Plans from the relaxation. */
#ifndef DMCLP_LINEAR_ROUNDING_H
#define DMCLP_LINEAR_ROUNDING_H

#include "solve/engines/linear/subproblem.h"
#include "solve/search/search.h"

/* Whether rounding leaves no choice, and so finds the best plan. */
static inline bool is_leaf(const struct problem *problem)
{
    return problem->k == 0 || problem->k >= problem->sites;
}

/* Offers the plan of the subproblem's open sites and those with the highest levels, after a
 * descent if `polish` is set. Returns the work spent. Without heuristics only a leaf offers. */
int64_t offer_rounding(const struct search *search, struct arena *arena,
                       const struct subproblem *sub, bool polish, struct plan *best);

#endif
