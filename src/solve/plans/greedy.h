/* The best next site for a layout, and the best swap. Where each site shares points with few of the
 * others, a step costs in proportion to those and not to all, so a whole plan takes near-linear
 * time. While it is in use, nothing else may change the layout. */
#ifndef DMCLP_SOLVE_PLANS_GREEDY_H
#define DMCLP_SOLVE_PLANS_GREEDY_H

#include "solve/plans/layout.h"

/* Finds the largest of many values without a pass over all: a tree of winners over keys that are at
 * least the values. A value that falls is noticed when its key wins. One that rises must be told.
 */
struct tournament {
    const int64_t *values;
    int64_t *keys;
    int32_t *winners; /* node n has the children 2n and 2n + 1, and item i is node count + i */
    int32_t count;
    int64_t matches; /* played since the start */
};

struct greedy {
    struct layout *layout;
    struct arena *arena;
    struct tournament sites;  /* by gain; of a sparse problem only */
    struct tournament points; /* by `uncovered`; from when it is first needed */
    int64_t *uncovered;       /* per point: its weight, or 0 once it is seen to be covered */
};

bool greedy_is_sparse(const struct problem *problem);

/* Test arena->failed, here and after each step. */
struct greedy greedy_start(struct layout *layout, struct arena *arena);

/* Opens the site that gains most. Where none gains anything, the sites of the heaviest uncovered
 * point open together. There must be such a point, and fewer than k open sites. */
void greedy_open(struct greedy *greedy);

/* Of a sparse problem: closes sites[position] and opens the best site, which becomes the last. Says
 * whether that is another one. */
bool greedy_swap(struct greedy *greedy, int32_t position);

#endif
