/* A search of a smaller problem that runs in place of the search of the whole. It has the whole's
 * limits and threads, and what it finds reaches the whole's observer and, at the end, the whole. */
#ifndef DMCLP_SOLVE_SEARCH_PART_H
#define DMCLP_SOLVE_SEARCH_PART_H

#include "solve/search/search.h"

enum part_role {
    PART_EQUIVALENT, /* it holds an optimum of the whole, so its plans and bounds are the whole's */
    PART_RESTRICTED, /* only its plans are the whole's */
    PART_SEPARATE,   /* neither is, as with a component. It counts its work from 0 */
};

struct part {
    struct search search;
    struct search *whole;
    enum part_role role;
    int64_t work_before, nodes_before; /* what the whole has counted and the part does not */
    int32_t *sites;                    /* scratch for translating a plan */
};

/* Unless the part is separate, the `origin` of its problem must refer to the whole's, and it starts
 * from the whole's plan and bound. The caller may lower its work limit. False means out of memory.
 */
bool part_begin(struct part *part, struct search *whole, const struct problem *problem,
                enum part_role role);
void part_end(struct part *part);

#endif
