/* Holds the engines to a hostile instance's optimum: that of enumeration if it is small, and else
 * the best plan and bound that any of them gives.
 *
 * A good first plan hides a rule that prunes too much. So each engine runs with no heuristic and no
 * plan at all, and again with a target just below the optimum, where one wrong cut loses it. The
 * seed also picks the kernel, techniques to turn off, early stops, and weights that are not whole.
 */
#ifndef DMCLP_TEST_CROSS_CHECK_H
#define DMCLP_TEST_CROSS_CHECK_H

#include "base/arena.h"
#include "solve/hostile.h"

enum { MOST_CONTENDERS = 12 };

/* All zeros is ready for small instances. End it with arena_free. */
struct cross_check {
    enum hostile_size size;
    const char
        *only; /* a contender, or "all", to get every instance; with NULL each gets a share */
    int32_t threads;
    int64_t work; /* the limit of each solve, or 0 for the usual one */
    struct arena arena;

    /* Per contender, so far. */
    int64_t runs[MOST_CONTENDERS], proofs[MOST_CONTENDERS];
    double seconds[MOST_CONTENDERS];

    /* Of the last instance. */
    struct hostile instance;
    struct hostile_plan best;
    int64_t bound;
    char disagreement[256];
};

/* NULL past the last contender. */
const char *contender_name(int32_t contender);

/* False means a disagreement. */
bool cross_check_seed(struct cross_check *check, uint64_t seed);

#endif
