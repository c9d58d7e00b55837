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

#endif
