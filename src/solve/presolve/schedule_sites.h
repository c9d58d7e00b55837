/* Presolves a schedule. */
#ifndef DMCLP_SOLVE_PRESOLVE_SCHEDULE_SITES_H
#define DMCLP_SOLVE_PRESOLVE_SCHEDULE_SITES_H

#include "solve/problem/schedule.h"
#include "solve/search/search.h"

/* The schedule's problem, without the sites that it can do without. `limits` is any search with the
 * options, the deadline and the stop flag. False means out of memory. */
bool schedule_presolve(struct arena *arena, const struct schedule_terms *terms,
                       const struct search *limits, struct schedule_problem *schedule);

#endif
