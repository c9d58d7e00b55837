/* Seeded instances that are meant to trip a pruning rule, and plain arithmetic on them that shares
 * no code with the solver. */
#ifndef DMCLP_TEST_HOSTILE_H
#define DMCLP_TEST_HOSTILE_H

#include <stdbool.h>
#include <stdint.h>

enum hostile_size {
    HOSTILE_SMALL, /* for enumeration: up to 14 sites, or now and then 21 with a small k */
    HOSTILE_MID,   /* 15 to 72 sites: past a cluster's widest mask, and a word of dominance */
};

enum { HOSTILE_SITES = 72, HOSTILE_POINTS = 144 };

struct hostile {
    int32_t sites, points, k;
    int64_t weight[HOSTILE_POINTS];                /* from 1 to about 10^12 */
    int32_t degree[HOSTILE_SITES][HOSTILE_POINTS]; /* as in model/coverage.h */
};

struct hostile_plan {
    int64_t value;
    int32_t count, sites[HOSTILE_SITES];
};

/* The seed picks a layout: sparse, on a line, on a grid full of ties, in islands, or with a few
 * points that most sites see. It picks degrees: crisp, small, in steps of a half or a third, or
 * with sums just under and over the threshold. Weights tie, or span 12 orders of magnitude, and k
 * runs up to all sites. */
void hostile_draw(struct hostile *hostile, enum hostile_size size, uint64_t seed);

/* The weight that the sites cover; or -1 unless they are at most k different sites. */
int64_t hostile_value(const struct hostile *hostile, const int32_t *sites, int32_t count);

/* By enumeration. */
struct hostile_plan hostile_optimum(const struct hostile *hostile);

#endif
