/* Swap search for good plans. It is valid for fractional degrees, and repeats for a given seed. */
#ifndef DMCLP_SOLVE_PLANS_LOCAL_SEARCH_H
#define DMCLP_SOLVE_PLANS_LOCAL_SEARCH_H

#include "solve/plans/cooling.h"

/* Fills the start up to k sites, or as far as time allows, anneals it unless `cooling` is NULL, and
 * descends. What it finds is offered to `best`. Returns the work spent. It only reads the search,
 * so a dive may call it. It does nothing in a search without heuristics. */
int64_t local_search(const struct search *search, struct arena *arena, const struct plan *start,
                     const struct cooling *cooling, struct plan *best);

/* Likewise, but it only fills the empty plan. */
int64_t greedy_plan(const struct search *search, struct arena *arena, struct plan *best);

#endif
