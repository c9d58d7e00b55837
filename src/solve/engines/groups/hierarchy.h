/* The sites as the leaves of a binary tree, in which those that cover much the same points are
 * close. A group is the set of sites under one of its vertices. */
#ifndef DMCLP_SOLVE_ENGINES_GROUPS_HIERARCHY_H
#define DMCLP_SOLVE_ENGINES_GROUPS_HIERARCHY_H

#include "solve/search/search.h"

struct site_group {
    int32_t halves[2]; /* earlier groups; unused for a single site */
    int32_t size;
    int32_t first;    /* its sites are order[first] up to order[first + size] */
    double looseness; /* what its best degrees supply beyond its mean site */
};

struct hierarchy {
    int32_t count;
    struct site_group *groups; /* group i is site i, and the last holds all sites */
    int32_t *order;
};

/* The problem must have a site. False means out of memory or out of time. */
bool hierarchy_build(struct hierarchy *hierarchy, struct search *search);

#endif
