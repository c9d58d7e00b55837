/* One node of the tree: strong branching on eight candidates at once. */
#ifndef DMCLP_LINEAR_EXPLORE_H
#define DMCLP_LINEAR_EXPLORE_H

#include "solve/engines/linear/candidates.h"
#include "solve/engines/linear/root.h"
#include "solve/search/tree.h"

struct linear_shared {
    struct subproblem core; /* what the root leaves */
    struct root_progress root;
    struct pseudocosts pseudocosts;
};

/* engine.explore, where `shared` is a struct linear_shared. */
void linear_explore(const void *shared, struct dive *dive, const struct node *tree_node);

#endif
