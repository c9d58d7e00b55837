/* A node's problem as dense rows of bytes: a row per candidate site and a lane per point in play.
 * Degrees and weights are rounded up, so the grid never undervalues a plan. */
#ifndef DMCLP_SOLVE_ENGINES_SCORES_GRID_H
#define DMCLP_SOLVE_ENGINES_SCORES_GRID_H

#include "solve/problem/problem.h"

enum {
    LANE_FULL = 255,   /* the degree that covers a point */
    LANE_WEIGHT = 127, /* the largest weight; a heavier point takes several lanes */
    LANE_BLOCK = 64,   /* rows are padded to this many lanes */
    ROW_GROUP = 4,     /* kernels read lists of rows, and write results, in whole groups */
};

struct byte_grid {
    int32_t rows;
    size_t width;
    uint8_t *degrees; /* rows x width */
    uint8_t *weights; /* per lane, in units */
    int64_t secured,
        unit;          /* a plan is worth at most secured + unit * (its covered lanes' weights) */
    bool mostly_large; /* partial degrees average more than a half */
    bool crisp;        /* no degree is partial, so a lane is covered only if its point is */
};

/* The problem that remains with the `open` sites open and only the candidates to choose from.
 * False means out of memory. */
bool grid_pack(struct byte_grid *grid, const struct problem *problem, const int32_t *open,
               int32_t open_count, const int32_t *candidates, int32_t candidate_count,
               struct arena *arena);

#endif
