/* The groups engine's tuning and its costs of work. No value here can make a result wrong. */
#ifndef DMCLP_SOLVE_ENGINES_GROUPS_TUNING_H
#define DMCLP_SOLVE_ENGINES_GROUPS_TUNING_H

#include <stdint.h>

enum {
    /* The engine takes no problem whose tables are larger. Merging has one of all pairs of sites.
     */
    MOST_TABLE_BYTES = 256 << 20,
    MOST_MERGED_SITES = 2000,

    /* Weights are rounded to units of about the mean weight over this, which adds under 1%. */
    MEAN_LANE_UNITS = 128,

    /* Larger picks get no cases: they are near the root, and seldom visited. */
    MOST_CASE_SITES = 4,

    /* Thousands of nodes, so that few of them go back to the shared tree. */
    GROUPS_DIVE_WORK = 4000000,

    /* The first pass may take so many dives' work, several times that of choosing its threshold.
     * Each later one may take PASS_GROWTH times the one before. The last pass proves the plan, so
     * it may take LAST_PASS times its allowance. */
    FIRST_PASS_DIVES = 40,
    PASS_GROWTH = 3,
    LAST_PASS = 4,
    THRESHOLD_BISECTIONS = 5,

    /* The nodes that a forecast keeps at each depth. It is then right to a factor of about 3. */
    SAMPLED_NODES = 64,
};

/* In mean weights. A heavier point has no more say in which groups merge. */
static const double HEAVY_POINT = 3;

/* How far a difference in supply is forgiven. A weak site loosens a strong one's group little. */
static const double ABSORPTION = 0.4;

/* A forecast takes a subtree to grow as the square of its bound's excess over the goal, plus this
 * share of the goal. */
static const double LEAST_EXCESS = 0.02;

/* The costs of work steer the race, so they follow the time that each step takes. */
static inline int64_t merging_work(int64_t sites, int64_t points)
{
    return sites * sites * (points + 200) / 40;
}

/* For a pick's best degrees, or for one of its cases. */
static inline int64_t tabulating_work(int64_t lanes)
{
    return 100 + lanes * 3 / 4;
}

static inline int64_t splitting_work(int64_t lanes)
{
    return 12 + lanes / 18;
}

static inline int64_t looking_work(int64_t lanes, int64_t picks)
{
    return 35 + 10 * picks + lanes / 5;
}

static inline int64_t plan_value_work(int64_t sites, int64_t links_per_site)
{
    return 2 * sites * (1 + links_per_site);
}

/* A site brings about three picks with cases, and the first forecast visits some 3,000 nodes. */
static inline int64_t starting_work(int64_t sites, int64_t points)
{
    return merging_work(sites, points) + 25 * sites * tabulating_work(points) +
           3000 * looking_work(points, 10);
}

#endif
