/* A search of a reduced problem that stands in for the search of the whole. It has all the whole's
 * limits and threads, and what it finds reaches the whole's observer and, at the end, the whole. */
#ifndef DMCLP_SOLVE_SEARCH_PART_H
#define DMCLP_SOLVE_SEARCH_PART_H

#include "solve/search/search.h"

struct part {
    struct search search;
    struct search *whole;
    bool holds_optimum; /* so that its bound is the whole's too */
    int32_t *sites;     /* scratch for translating a plan */
};

/* The `origin` of `reduced` must refer to the whole's problem. False means out of memory. */
bool part_begin(struct part *part, struct search *whole, const struct problem *reduced,
                bool holds_optimum);
void part_end(struct part *part);

#endif
