/* A node of the prover's tree. */
#ifndef DMCLP_CHECK_PROVER_BRANCH_H
#define DMCLP_CHECK_PROVER_BRANCH_H

#include "check/prover/prover.h"

struct rated_site {
    int64_t score;
    int32_t site;
};

/* The plans that open all of `chosen`, and at most `choices` of the candidates. */
struct branch {
    int32_t choices, count;
    struct rated_site *candidates; /* `count` of them; by falling score, once rated */
    int32_t *chosen;               /* k - choices of them */
    int32_t *need;                 /* per point: what it still lacks, or 0 if it is settled */
    int64_t covered;               /* the weight that `chosen` covers */
    int64_t unpriced;              /* the part of the bound that belongs to no candidate */
    struct hints *hints;           /* or NULL */
};

#endif
