/* Advice to the prover: which multipliers to try, and where to branch. No proof rests on it. Any
 * multipliers give a true bound and any site splits a branch, so bad advice only costs time. */
#ifndef DMCLP_CHECK_PROVER_HINTS_H
#define DMCLP_CHECK_PROVER_HINTS_H

#include "check/prover/prover.h"

struct rated_site {
    int64_t score;
    int32_t site;
};

/* A node of the prover's tree: the plans that open all of `chosen`, and at most `choices` of the
 * candidates. */
struct branch {
    int32_t choices, count;
    struct rated_site *candidates; /* `count` of them; by falling score, once rated */
    int32_t *chosen;               /* k - choices of them */
    int32_t *need;                 /* per point: what it still lacks, or 0 if it is settled */
    int64_t covered;               /* the weight that `chosen` covers */
    int64_t unpriced;              /* the part of the bound that belongs to no candidate */
    struct hints *hints;           /* or NULL */
};

/* Each returns NULL where the weights themselves will do as multipliers, or memory is short.
 * Release them with free(). */
struct hints *hints_for_root(const struct covering *problem);
struct hints *hints_for_child(const struct covering *problem, const struct hints *parent,
                              int32_t choices);

/* Looks for multipliers that bring the branch's bound below the goal. */
void hints_improve(struct hints *hints, const struct covering *problem, const struct branch *branch,
                   int64_t goal, double deadline);

int64_t hints_multiplier(const struct hints *hints, int32_t point);

/* A position among the branch's candidates. */
int32_t hints_branching(const struct hints *hints, const struct branch *branch);

#endif
