/* The vector loops over a cluster's subsets of sites.
 *
 * The first LANE_SITES sites of a cluster are its lane sites, and the rest its stem sites. A block
 * is one set of stem sites, its stem, with each of the LANES sets of lane sites. The score of a
 * subset is the weight that it covers, less the prices of its terms: its sites and their pairs. */
#ifndef DMCLP_SOLVE_ENGINES_CLUSTERS_BLOCKS_H
#define DMCLP_SOLVE_ENGINES_CLUSTERS_BLOCKS_H

#include "solve/search/kernel.h"

#include <stddef.h>

enum {
    LANE_SITES = 4, /* whose subsets fill the LANES */
    MAX_STEM_SITES = 32,
    MAX_CLUSTER_SITES = LANE_SITES + MAX_STEM_SITES,

    /* With values and prices up to MAX_PRICE, no score overflows, and none of an absent subset
     * reaches that of the empty one. */
    MAX_PRICE = 1 << 20,
    ABSENT = -(1 << 30),

    SEGMENT_STEP = 32, /* segments are padded to a multiple of this */
    FULL_COVER = 896,  /* so that the cover from all sites fits 15 bits */
};

/* The place of the pair of sites a >= b among a cluster's terms; with a == b, of the site alone. */
static inline int32_t term_of(int32_t a, int32_t b)
{
    return a * (a + 1) / 2 + b;
}

#define FOR_BITS(bit, mask)                                                                        \
    for (uint64_t bit##_rest = (mask), bit = 0;                                                    \
         bit##_rest && (bit = (uint64_t)__builtin_ctzll(bit##_rest), true);                        \
         bit##_rest &= bit##_rest - 1)

struct block {
    _Alignas(64) int32_t value[LANES]; /* or ABSENT */
};

struct blocks {
    int32_t count;
    uint32_t *stem; /* a bit for each stem site; the shortest stems come first */
    struct block *block;
};

/* Arrays over terms have room for all the lane sites, even in a cluster with fewer. */
struct priced_blocks {
    int32_t sites;
    const int32_t *price; /* per term */
    const struct blocks *blocks;
};

/* A subset's mass is about 2 ^ ((score - level) / temperature). */
struct masses {
    int32_t level; /* near the best score; it is set to the best */
    float temperature;
    float *share;          /* per term: the share of the mass in subsets that hold it */
    float smoothing_error; /* the best score less the mean score */
};

/* A cluster's own points. */
struct point_rows {
    int32_t points;
    int32_t *need, *weight;
    int32_t *degree;          /* a row over the points for each stem site */
    struct block *lane_cover; /* per point: the cover from each set of lane sites */
    int32_t *lack;            /* scratch, per point */
};

/* All the points that a cluster's sites touch, in 16 bits. A row has one segment for each site, of
 * that site's points, from start[site] to start[site + 1]. */
struct neighbourhood {
    size_t start[MAX_CLUSTER_SITES + 1];
    uint16_t *weight; /* a row, rounded up */
    uint16_t
        *cover[MAX_CLUSTER_SITES]; /* a row for each site: rounded down, 0 in its own segment */
    int32_t gain_floor[MAX_CLUSTER_SITES]; /* on the scale of the site's weights */
};

struct block_kernel {
    /* Returns the best score, and gives that of each block and of each lane. */
    int32_t (*scan)(const struct priced_blocks *priced, int32_t *block_peak, int32_t *lane_peak);

    /* For each stem site, the best of the blocks' peaks without it and with it, or ABSENT. */
    void (*split_peaks)(const struct blocks *blocks, const int32_t *block_peak, int32_t stem_sites,
                        int32_t *without, int32_t *with);

    /* Weighs the subsets in the chosen blocks. */
    void (*weigh)(const struct priced_blocks *priced, const int32_t *chosen, int32_t count,
                  struct masses *masses);

    /* The weight that each subset in a block covers. */
    void (*evaluate)(const struct point_rows *rows, uint32_t stem, struct block *block);

    /* The candidates that can join the members so that each of them still has more than its gain
     * floor to gain. `cover` is the sum of the members' rows. */
    uint64_t (*joiners)(const struct neighbourhood *around, const uint16_t *cover, uint64_t members,
                        uint64_t candidates);

    /* sum = cover + the site's row, in the segments of the given sites. */
    void (*add_cover)(const struct neighbourhood *around, const uint16_t *cover, int32_t site,
                      uint64_t segments, uint16_t *sum);
};
DECLARE_KERNELS(block_kernel);

#endif
