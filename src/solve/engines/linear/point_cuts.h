/* Cuts from the covering sets of one point. A site at 0.9 earns 90% of a point in the plain
 * relaxation and nothing in a plan; these cuts take that away. */
#ifndef DMCLP_LINEAR_POINT_CUTS_H
#define DMCLP_LINEAR_POINT_CUTS_H

#include "solve/engines/linear/subproblem.h"

/* Adds to the subproblem at most one cut a point that its levels break, and returns the work. */
int64_t add_point_cuts(struct arena *arena, struct subproblem *sub);

#endif
