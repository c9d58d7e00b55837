/* The work on one node of the tree. */
#ifndef DMCLP_SOLVE_ENGINES_CLUSTERS_NODE_H
#define DMCLP_SOLVE_ENGINES_CLUSTERS_NODE_H

#include "solve/engines/clusters/dual.h"
#include "solve/search/tree.h"

struct cluster_node {
    struct dive *dive;
    const struct node *tree_node;

    /* What it inherits: the fixed sites, and its parent's clusters, prices and parameters. */
    const uint8_t *whole_state; /* an enum site_state for each of the search's sites */
    struct problem problem;     /* what they leave */
    int32_t *point_origin;
    struct decomposition parts;

    struct dual dual;
    uint8_t *state; /* an enum site_state for each of the node's own sites */
    int64_t bound;
};

enum node_action {
    PRUNE,
    RESUME, /* in one child, which lists its subsets afresh */
    BRANCH,
};

/* The root gets no clusters, and parameters of zeros. False means out of memory. */
bool node_state_load(struct cluster_node *node, struct dive *dive, const struct node *tree_node);

/* engine.node_is_sound. */
bool node_state_is_sound(const struct search *search, const void *shared, const struct node *node);

/* Adds a child in which the node's own sites are fixed by its `state`. */
void node_state_add_child(const struct cluster_node *node);

/* Chooses the node's gain floor, and at the root the first site price. */
void set_gain_floor(struct cluster_node *node);

/* Lowers the bound and fixes sites, for as long as that pays better than branching. */
enum node_action anneal_prices(struct cluster_node *node);

/* Offers the plan of the open sites and the k of the node's that are most open, after a descent.
 * A node with only k sites needs no `opening`. */
void offer_most_open(struct cluster_node *node, const float *opening);

#endif
