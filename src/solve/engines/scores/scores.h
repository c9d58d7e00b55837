/* The scores engine: depth-first search on site scores, in 8-bit vector lanes. Its bound is weak,
 * but a node costs well under a microsecond, which wins when sites are few and degrees are fuzzy.
 */
#ifndef DMCLP_SOLVE_SCORES_H
#define DMCLP_SOLVE_SCORES_H

#include "solve/search/tree.h"

extern const struct engine SCORES_ENGINE;

/* A tree to grow and then free. NULL means out of memory. */
struct tree *scores_tree(struct search *search);

/* About the work that this tree needs to prove the search's plan, from random probes. */
double scores_forecast(struct search *search, const void *shared);

enum { MOST_LISTED_SITES = 22 };

struct listed_plan {
    int64_t value;
    int32_t sites[MOST_LISTED_SITES]; /* k, in any order */
};

typedef void keep_fn(void *user, const struct listed_plan *plan);

/* Passes each plan of exactly k sites that is worth more than search->best.value to `keep`, once,
 * and in the same order on any number of threads. That value is only a floor here, which `keep` may
 * raise. No plan that was not passed on is worth more than search->bound afterwards.
 * Every site must have a point of its own, since the engine skips sites that add nothing. */
void scores_list(struct search *search, keep_fn *keep, void *user);

extern const struct engine LISTING_ENGINE;

#endif
