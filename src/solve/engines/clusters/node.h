/* The work on one node of the tree. */
#ifndef DMCLP_SOLVE_ENGINES_CLUSTERS_NODE_H
#define DMCLP_SOLVE_ENGINES_CLUSTERS_NODE_H

#include "solve/engines/clusters/dual.h"
#include "solve/engines/clusters/node_state.h"

struct cluster_node {
    struct dive *dive;
    const struct node *tree_node;
    struct node_state inherited;
    struct dual dual;
    uint8_t *state; /* an enum site_state for each of the node's own sites */
    int64_t bound;
};

enum node_action {
    PRUNE,
    RESUME, /* in one child, which lists its subsets afresh */
    BRANCH,
};

/* Chooses the node's gain floor, and at the root the first site price. */
void set_gain_floor(struct cluster_node *node);

/* Lowers the bound and fixes sites, for as long as that pays better than branching. */
enum node_action anneal_prices(struct cluster_node *node);

/* Offers the plan of the open sites and the k of the node's that are most open, after a descent. */
void round_to_plan(struct cluster_node *node);

/* Offers the one plan of a node that has only k sites. */
void offer_leaf(struct cluster_node *node);

#endif
