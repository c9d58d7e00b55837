/* Finds schedules under a limit or a cost on moves. A route is the path of one unit through time: a
 * site in each interval. With the other units held, a dynamic programme finds the best route, so
 * schedules are built route by route, and improved by taking a few routes out and putting the best
 * ones back. Each function offers what it finds to `best`, and returns the work spent. */
#ifndef DMCLP_SOLVE_PLANS_ROUTES_H
#define DMCLP_SOLVE_PLANS_ROUTES_H

#include "solve/problem/schedule.h"
#include "solve/search/search.h"

/* Builds a schedule that follows the levels, one from 0 to 1 for each cell of working_plan.h, and
 * descends from it. With NULL it is greedy. It does nothing if that would take more work than is
 * allowed. */
int64_t routes_follow(const struct search *search, const double *level, int64_t allowance,
                      struct arena *arena, struct plan *best);

/* For a search that would spend it on its own thread. */
int64_t routes_allowance(const struct search *search);

/* Anneals the best plan for about this much work, or `afresh` one that follows the guide of a
 * single interval throughout. Sites that the guide favours are tried more often. It only reads the
 * search. */
int64_t routes_anneal(const struct search *search, bool afresh, uint64_t seed, int64_t work,
                      struct arena *arena, struct plan *best);

#endif
