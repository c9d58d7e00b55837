/* Chooses the sets of sites that a node tries to branch on, and learns from the outcomes. */
#ifndef DMCLP_LINEAR_CANDIDATES_H
#define DMCLP_LINEAR_CANDIDATES_H

#include "solve/engines/linear/pdhg.h"

/* How far a candidate around a site lowered the bound: closing, then opening; per unit of level. */
struct pseudocost_sample {
    int32_t site; /* by its name */
    float rate[2];
};

/* The recent mean of such rates. */
struct pseudocost {
    float rate[2];
    int32_t count;
};

struct pseudocosts {
    struct pseudocost *of_site; /* by name */
    struct pseudocost overall;
};

void pseudocosts_learn(struct pseudocosts *pseudocosts, const struct pseudocost_sample *sample);

/* Fills in from 1 to MAX_CANDIDATES candidates and counts them. Without `sets` each has one site.
 * The subproblem must have a site. Test arena->failed. */
int32_t choose_candidates(struct arena *arena, const struct subproblem *sub,
                          const struct pseudocosts *pseudocosts, bool sets,
                          struct branch_candidate *candidates);

#endif
