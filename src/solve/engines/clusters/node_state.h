/* What a node inherits: the fixed sites, and its parent's clusters, prices and parameters. */
#ifndef DMCLP_SOLVE_ENGINES_CLUSTERS_NODE_STATE_H
#define DMCLP_SOLVE_ENGINES_CLUSTERS_NODE_STATE_H

#include "solve/engines/clusters/decomposition.h"
#include "solve/search/tree.h"

/* A node's problem, and how it lies in the search's. */
struct node_state {
    const uint8_t *state; /* an enum site_state for each of the search's sites */
    struct problem problem;
    int32_t *point_origin;
    struct decomposition parts;
};

/* The root gets no clusters, and parameters of zeros. False means out of memory. */
bool node_state_load(struct node_state *inherited, struct dive *dive, const struct node *node);

/* engine.node_is_sound. */
bool node_state_is_sound(const struct search *search, const void *shared, const struct node *node);

/* Adds a child in which the node's own sites are fixed by `state`. */
void node_state_add_child(const struct node_state *inherited, struct dive *dive,
                          const uint8_t *state, int64_t bound);

#endif
