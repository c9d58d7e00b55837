/* Tabu search for crisp problems: always the best swap, except those that undo a recent one. */
#ifndef DMCLP_SOLVE_PLANS_TABU_H
#define DMCLP_SOLVE_PLANS_TABU_H

#include "solve/search/search.h"

/* Whether the problem is crisp, and looking at every swap is cheap. */
bool tabu_suits(const struct problem *problem);

/* The work of a run of the usual length. */
int64_t tabu_ample_work(const struct problem *problem);

/* Walks from the start, offers what it finds to `best`, and returns the work spent. */
int64_t tabu_search(const struct search *search, struct arena *arena, const struct plan *start,
                    uint64_t seed, int64_t work, struct plan *best);

#endif
