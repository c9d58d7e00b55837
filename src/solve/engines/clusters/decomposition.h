/* A problem cut into clusters of points, each with its own copy of the sites that its points see.
 * docs/cluster-bound.md has the mathematics. */
#ifndef DMCLP_SOLVE_ENGINES_CLUSTERS_DECOMPOSITION_H
#define DMCLP_SOLVE_ENGINES_CLUSTERS_DECOMPOSITION_H

#include "base/array.h"
#include "solve/engines/clusters/blocks.h"
#include "solve/search/search.h"

struct cluster {
    int32_t size, point_count;
    int32_t *sites, *points;
    float *price; /* per term, in units of weight; NULL stands for zeros until the merge */
    struct blocks blocks;
    int64_t work; /* spent on it, and not yet counted */
};

/* What a node hands to its children, beside the clusters and their prices. */
struct dual_parameters {
    double site_price;  /* what a site costs in all its clusters together */
    double temperature; /* 0 until there are prices */
    int64_t gain_floor; /* subsets in which a site can add no more than this are left out */
    int32_t misses;     /* how many gain floors in a row have proved too high */
};

struct decomposition {
    const struct search *search;
    const struct problem *problem;
    const struct block_kernel *kernel;
    struct arena *arena;

    int32_t count;
    struct cluster *clusters; /* a point that is in none counts as covered */
    struct dual_parameters parameters;
    int32_t shift; /* blocks count in ticks, of 2 ^ -shift units of weight */
    int64_t work;
};

static inline int32_t cluster_terms(const struct cluster *cluster)
{
    return term_of(cluster->size, 0);
}

/* The length of an array over terms. */
static inline int32_t cluster_room(const struct cluster *cluster)
{
    return term_of(MAX(cluster->size, LANE_SITES), 0);
}

static inline int64_t cluster_weight(const struct problem *problem, const struct cluster *cluster)
{
    int64_t weight = 0;
    for (int32_t n = 0; n < cluster->point_count; n++)
        weight += problem->weight[cluster->points[n]];
    return weight;
}

/* A weight in ticks, rounded up. */
static inline int64_t ticks_of(const struct decomposition *parts, int64_t weight)
{
    const int32_t shift = parts->shift;
    return shift >= 0 ? weight << shift : (weight + ((int64_t)1 << -shift) - 1) >> -shift;
}

typedef void cluster_fn(const struct decomposition *parts, int32_t c, void *context);

/* Calls `run` for each cluster, on whatever threads are free, and counts their work. */
void for_each_cluster(struct decomposition *parts, cluster_fn *run, void *context);

/* A cluster that holds a site, and the site's place in it. */
struct membership {
    int32_t cluster, place;
};

/* Those of site i are items[start[i]] up to items[start[i + 1]]. */
struct memberships {
    int32_t *start;
    struct membership *items;
};

/* False means out of memory. */
bool clusters_of_sites(const struct decomposition *parts, struct memberships *memberships);

static inline int32_t membership_count(const struct memberships *memberships, int32_t site)
{
    return memberships->start[site + 1] - memberships->start[site];
}

#define FOR_MEMBERSHIPS(item, memberships, site)                                                   \
    for (const struct membership *item = (memberships)->items + (memberships)->start[site],        \
                                 *item##_end = item + membership_count(memberships, site);         \
         item < item##_end; item++)

/* Takes in the points that have no cluster and see few enough sites, merges clusters up to
 * `size_limit` sites, and orders their sites. Prices add up. False means out of memory. */
bool merge_clusters(struct decomposition *parts, int32_t size_limit);

/* Sets the shift and fills in the blocks. Clusters are dissolved, the widest first, until
 * there are at most `most_blocks`. False means out of memory or out of time. */
bool list_subsets(struct decomposition *parts, int32_t most_blocks);

/* How much of the weight that a site touches it would supply: the sum of weight * degree / need. */
double site_supply(const struct problem *problem, int32_t site);

#endif
