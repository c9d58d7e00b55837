/* Site A dominates B if it gives every point at least B's degree; among equal sites, the first
 * dominates. A dominated site may still be needed beside its dominator, as when 0.6 and 0.5 add up.
 * It can go only if
 *  - one dominator fully covers every point that it touches, or
 *  - it has k dominators, so that any plan with it leaves one of them free to take its place. */
#ifndef DMCLP_SOLVE_PRESOLVE_DOMINANCE_H
#define DMCLP_SOLVE_PRESOLVE_DOMINANCE_H

#include "solve/search/search.h"

/* Sets the state of each site that can go to CLOSED. It stops early if the search must halt. */
void close_dominated_sites(struct search *search, uint8_t *state);

#endif
