/* The clusters engine's tuning and its costs of work. No value here can make a result wrong. */
#ifndef DMCLP_SOLVE_ENGINES_CLUSTERS_TUNING_H
#define DMCLP_SOLVE_ENGINES_CLUSTERS_TUNING_H

#include <stdint.h>

/* ---- Which problems suit it ---- */

/* The share of the weight that may be too widely seen for a cluster. It counts as covered. */
static const double LOOSE_SHARE = 0.3;

/* The probe lists so many clusters, with this many blocks among them. One that overflows counts as
 * the third figure of blocks. A block is scanned or weighed for about the last one in a root. */
enum {
    PROBED_CLUSTERS = 6,
    PROBED_BLOCKS = 1 << 14,
    OVERFLOW_BLOCKS = 1 << 14,
    ROOT_BLOCK_WORK = 300
};

/* ---- Clusters and their subsets ---- */

enum {
    /* Larger clusters bound better, but list exponentially more subsets. */
    MERGED_SITES = 18,

    /* Stems take at most one site in this many: a cluster of most sites is plain enumeration. */
    SITES_PER_STEM_SITE = 4,

    /* A node's blocks, which take 68 bytes each. Stems are small beside them, so a cluster may list
     * several times its share, though no more than if it were one of LEAST_SHARERS. */
    MOST_BLOCKS = 1 << 22,
    STEM_SHARES = 8,
    LEAST_SHARERS = 32,
};

/* In choosing the lane sites, a site's supply to the cluster counts this heavily against it. */
static const double INSIDE_EMPHASIS = 10;

/* The gain floor, as a share of the site price: high enough to leave few subsets, with room for
 * that price to fall. */
static const double USUAL_FLOOR = 0.82;

/* Fixing needs the site price to exceed the floor by the gap. For that the floor may be set the gap
 * below the second share, if that leaves the first. */
static const double LEAST_FLOOR = 0.55, FIXING_FLOOR = 0.95;

/* A floor that holds the site price up for this many rounds is too high. */
enum { MOST_PINNED_ROUNDS = 4 };

/* ---- A step of the prices ---- */

/* In temperatures: the step for each octave of a share, and the longest step. The last keeps the
 * prices where the chosen blocks speak for all. */
static const float STRIDE = 0.1F, TOP_SPEED = 0.3F;

/* Close to 1, since agreement spreads by only one cluster in a step. */
static const float MOMENTUM = 0.97F;

/* Shares below this all count as alike. Much lower, and the prices of rare terms would fall until
 * subsets outside the chosen blocks win. */
static const float LEAST_SHARE = 0.03F;

/* The site price moves by this part of a step, as all clusters answer to it at once. */
static const float SITE_PRICE_PACE = 0.5F;

/* The steps look at the blocks within a depth of the peak, in temperatures. It grows whenever a
 * block from further down has come within SURFACE of the peak, and shrinks otherwise. */
static const float FIRST_DEPTH = 16, LEAST_DEPTH = 8, MOST_DEPTH = 48, SURFACE = 3;
static const float DEEPENING = 1.3F, SHALLOWING = 0.95F;

/* ---- The temperature ---- */

/* The first temperature is the larger of these parts of the mean price and cluster weight. */
static const float FIRST_BY_PRICE = 0.09F, FIRST_BY_WEIGHT = 0.01F;

/* The smoothing error is kept between these shares of the gap, by these factors a step. */
static const double HOT = 0.7, COLD = 0.35;
static const float COOLING = 0.988F, WARMING = 1.01F;

/* A child starts this much warmer than its parent ended, as its prices must move again. */
static const double REHEATING = 2;

/* ---- A node ---- */

enum {
    /* A round is a certificate, which scans all blocks, and then this many steps on a few. */
    STEPS_PER_ROUND = 10,
    MOST_ROUNDS = 100,

    /* A plan costs a descent, and the prices change little in one round. */
    ROUNDS_PER_PLAN = 8,

    /* The bound has stalled when this many rounds close less than the share STALL of the gap. */
    WINDOW = 4,
};
static const double STALL = 0.08;

/* Fixing is tried each time that the gap has shrunk to the first share. Once it has decided the
 * second share of the sites, listing the subsets afresh pays. */
static const double FIXING_PERIOD = 0.85, MANY_FIXED = 0.33;

/* Every site counts as this much in doubt, so that the weight at stake decides among sure ones. */
static const double LEAST_DOUBT = 0.01;

enum {
    /* A node hands its bound to the tree, where users see it, after this much work and so many
     * times that of its set-up, which it then repeats. */
    REPORT_WORK = 500000000,
    SETUPS_PER_REPORT = 8,

    /* A dive is mostly one node. Threads that find none left help with the others' clusters, if
     * each gets enough of them to pay for its task. */
    DIVE_WORK = 1000000,
    CLUSTERS_PER_HELPER = 4,

    /* Below the root, about this many nodes run side by side and share what a work limit leaves. */
    DIVES_PER_ROUND = 8,

    /* Listing reads the clock about once a millisecond. */
    WORK_PER_CHECK = 1000000,
};

/* ---- The costs of work. They steer the race, so they follow the time that each step takes. ----
 */

enum {
    RESTRICTING_WORK = 5, /* per link of the search's problem */
    MERGING_WORK = 10,    /* per link of the node's */
    MEMBERSHIP_WORK = 2,  /* per piece that holds a site which a cluster gains */
    NEAR_PIECE_WORK = 3,  /* per piece that a growing cluster considers */
};

/* One point of a site's segment. */
static inline int64_t segment_point_work(int64_t links)
{
    return 10 + 3 * links;
}

/* Each candidate is tried against each member, in one vector for each step of a segment. */
static inline int64_t stem_work(int64_t members, int64_t candidates, int64_t segment_steps)
{
    return 20 + (members + 1) * candidates * (2 + segment_steps);
}

/* A block takes one vector for each of the cluster's points. */
static inline int64_t block_work(int64_t points)
{
    return 40 + points;
}

/* The rest are for one cluster. */
static inline int64_t starting_work(int64_t terms)
{
    return 200 + 5 * terms;
}

static inline int64_t scanning_work(int64_t terms, int64_t blocks)
{
    return 100 + 4 * terms + 5 * blocks;
}

/* Weighing a block costs twice as much as scanning it. */
static inline int64_t stepping_work(int64_t terms, int64_t chosen_blocks)
{
    return 100 + 3 * terms + 10 * chosen_blocks;
}

static inline int64_t fixing_work(int64_t sites, int64_t blocks)
{
    return 100 + blocks * sites / 4;
}

#endif
