/* Cuts from odd sets of points. Adding up the rows of 2m + 1 points, halving and rounding up gives
 *
 *     sum_i ceil(c_i / 2) y_i + sum_j u_j >= m + 1,
 *
 * where site i touches c_i of the points. It holds whatever the degrees. */
#ifndef DMCLP_LINEAR_ODD_CUTS_H
#define DMCLP_LINEAR_ODD_CUTS_H

#include "solve/engines/linear/subproblem.h"

/* Adds up to about `wanted` cuts that the subproblem's levels violate, and returns the work spent.
 */
int64_t add_odd_cuts(struct arena *arena, struct subproblem *sub, uint64_t seed, int32_t wanted);

#endif
