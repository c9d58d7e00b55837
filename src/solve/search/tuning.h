/* The numbers that shape a tree's rounds and its use of memory. None bears on a proof. */
#ifndef DMCLP_SOLVE_SEARCH_TUNING_H
#define DMCLP_SOLVE_SEARCH_TUNING_H

#include <stdint.h>

static const struct tree_tuning {
    int64_t first_width, rounds_per_step, stepped_width;
    int64_t round_share, widest;
    double handling_work, byte_work;
    double allowance, reserve, ample_reserve, round_memory_share, look_bytes;
} TUNING = {
    /* Rounds start narrow, while better plans still come often, and widen by steps to keep the
     * threads of one machine busy. */
    .first_width = 8,
    .rounds_per_step = 32,
    .stepped_width = 256,

    /* Later a round is one part in so many of the tree's work, so that a dive which misses a better
     * plan wastes little, and there are several dives for each of thousands of cores. */
    .round_share = 64,
    .widest = 1 << 16,

    /* To hand out a dive and merge it, which one thread does for all. Dives are so long that doing
     * this for the whole round takes as long as one of them. */
    .handling_work = 6000,
    .byte_work = 4, /* for each byte of a node: it goes out, and several come back */

    .allowance = 256 << 20,    /* bytes of open nodes, past which the search goes depth first */
    .reserve = 4 << 20,        /* with less at hand it ends, and can still report */
    .ample_reserve = 64 << 20, /* depth first needs about this, beside as much again as it has */
    .round_memory_share = 16,  /* a dive leaves about so many nodes for the one that it takes */
    .look_bytes = 4 << 20,     /* of further nodes, between two looks at the memory at hand */
};

#endif
