/* The clusters engine: branch and bound on clusters of points that agree, through prices, on which
 * sites and pairs of sites are open. A node is dear but its bound is nearly exact, which wins when
 * degrees are fuzzy and points that are near each other see the same few sites. */
#ifndef DMCLP_SOLVE_CLUSTERS_H
#define DMCLP_SOLVE_CLUSTERS_H

#include "solve/search/tree.h"

extern const struct engine CLUSTERS_ENGINE;

/* A tree to grow and then free. NULL means out of memory. */
struct tree *clusters_tree(struct search *search);

/* Whether enough of the points see few enough sites to join a cluster. */
bool clusters_fit(const struct problem *problem);

/* About the work of the root, from listing the subsets of a few clusters. */
double clusters_probe(struct search *search);

#endif
