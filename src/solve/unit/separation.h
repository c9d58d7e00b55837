/* The paper's separation method, as printed. */
#ifndef DMCLP_SOLVE_UNIT_SEPARATION_H
#define DMCLP_SOLVE_UNIT_SEPARATION_H

#include "base/options.h"
#include "solve/unit/translate.h"

/* Problem (4) by Algorithm 1: opens the required sites, and then those with the largest scores
 * sum_j mu_j a_ij, the first among equals. `open` has a flag per site. False means out of memory.
 */
bool separation_plan(const struct unit *unit, enum multipliers multipliers, struct arena *arena,
                     bool *open);

/* L(w), a true bound: the k largest scores with the weights as multipliers, rounded up.
 * The paper has no such bound. Infinite if memory runs out. */
double separation_bound(const struct unit *unit, struct arena *arena);

/* Problems (19) and (20): sum_j w_j min(1, cover_j). It bounds problem (5) for these open sites,
 * and is no bound on the optimum. */
double separation_paper_dual(const struct instance *instance, int32_t interval, const bool *open);

#endif
