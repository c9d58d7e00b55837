/* What a node inherits: the fixed sites, and its parent's clusters, prices and climate. */
#ifndef DMCLP_SOLVE_CLUSTERS_ESTATE_H
#define DMCLP_SOLVE_CLUSTERS_ESTATE_H

#include "solve/clusters/decomposition.h"
#include "solve/search/tree.h"

/* A node's problem, and how it lies in the search's. */
struct estate {
    const uint8_t *state; /* an enum site_state for each of the search's sites */
    struct problem problem;
    int32_t *point_origin;
    struct decomposition parts;
};

/* The root gets no clusters, and a climate of zeros. False means out of memory. */
bool estate_inherit(struct estate *estate, struct dive *dive, const struct node *node);

/* Adds a child in which the estate's own sites are fixed by `state`. */
void estate_bequeath(const struct estate *estate, struct dive *dive, const uint8_t *state,
                     int64_t bound);

#endif
