/* Reductions that keep an optimal plan, for fractional degrees too. */
#ifndef DMCLP_SOLVE_PRESOLVE_PRESOLVE_H
#define DMCLP_SOLVE_PRESOLVE_PRESOLVE_H

#include "model/rules.h"
#include "solve/problem/schedule.h"
#include "solve/search/search.h"

enum { PRESOLVE_ACCEPTS = RULE_K };

/* Closes dominated sites, simplifies each point's degrees and merges equal points. The result's
 * `origin` refers to the search's problem. False means out of memory, or a stop request during a
 * long one. */
bool presolve(struct search *search, struct problem *reduced);

/* Site A dominates B if it gives every point at least B's degree; among equal sites, the first
 * dominates. A dominated site may still be needed beside its dominator, as when 0.6 and 0.5 add up.
 * It can go only if
 *  - one dominator fully covers every point that it touches, or
 *  - it has k dominators, so that any plan with it leaves one of them free to take its place.
 * This sets the state of each site that can go to CLOSED. It stops early if the search must halt.
 */
void close_dominated_sites(struct search *search, uint8_t *state);

/* The schedule's problem, without the sites that it can do without. `limits` is any search with the
 * options, the deadline and the stop flag. False means out of memory. */
bool schedule_presolve(struct arena *arena, const struct schedule_terms *terms,
                       const struct search *limits, struct schedule_problem *schedule);

#endif
