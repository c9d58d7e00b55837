/* A crisp problem's matrix in tiles. Similar sites sit together in blocks of LANES, so the sites of
 * a point fill a few tiles, and one vector instruction updates a whole tile. */
#ifndef DMCLP_SOLVE_PLANS_TILING_H
#define DMCLP_SOLVE_PLANS_TILING_H

#include "solve/problem/problem.h"
#include "solve/search/kernel.h"

struct tile {
    int32_t block;
    int32_t members; /* a bit for each position of the block whose site covers the point */
};

struct tiling {
    int32_t blocks;
    int32_t *site_at,
        *position_of;    /* position s is lane s % LANES of block s / LANES; -1 if empty */
    int32_t *tile_start; /* per point, and one more */
    struct tile *tiles;

    /* Per block, the blocks that share a point with it. A last list holds all blocks. */
    int32_t *near_start, *near;

    float *weight; /* per point: whole, and so small that a site's sum is exact */
    double scale;  /* those weights over the problem's */
};

/* Returns the work spent. Test arena->failed. */
int64_t tiling_build(struct arena *arena, const struct problem *problem, struct tiling *tiling);

#endif
