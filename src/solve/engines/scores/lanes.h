/* The vector operations of the scores engine. `rows` lists rows of the grid, and like each array of
 * results it must be usable up to a whole ROW_GROUP past `count`. */
#ifndef DMCLP_SOLVE_ENGINES_SCORES_LANES_H
#define DMCLP_SOLVE_ENGINES_SCORES_LANES_H

#include "solve/problem/problem.h"
#include "solve/search/kernel.h"

/* A node's problem as dense rows of bytes: a row per candidate site and a lane per point in play.
 * Degrees and weights are rounded up, so the grid never undervalues a plan. */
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

/* The points at a node of the search. A lane that is covered or out of reach has no weight. */
struct demand_lanes {
    uint8_t *lack, *weight;
};

struct lane_kernel {
    /* Opens a row, and returns the weight that it covers. */
    int32_t (*open)(const struct byte_grid *grid, struct demand_lanes before, int32_t row,
                    struct demand_lanes after);

    /* Clears the weight of lanes that all these rows together cannot cover; returns what is left.
     */
    int32_t (*drop_unreachable)(const struct byte_grid *grid, struct demand_lanes demand,
                                const int32_t *rows, int32_t count);

    /* Scores in half units, such that any set of rows covers at most the sum of its scores.
     * A row earns a lane's weight if it covers the lane. For a partial degree it earns half the
     * weight by the first rule, and weight * degree / lack by the second, which needs scratch for
     * a price per lane. The first also gives the weight that each row covers alone, unless that is
     * NULL. */
    void (*score_halves)(const struct byte_grid *grid, struct demand_lanes demand,
                         const int32_t *rows, int32_t count, int32_t *scores, int32_t *alone);
    void (*score_shares)(const struct byte_grid *grid, struct demand_lanes demand,
                         const int32_t *rows, int32_t count, int16_t *prices, int32_t *scores);

    /* The weight that row `first` covers together with each of the rows. Returns the largest, or
     * more if the last group is not full. */
    int32_t (*cover_pairs)(const struct byte_grid *grid, struct demand_lanes demand, int32_t first,
                           const int32_t *rows, int32_t count, int32_t *covered);

    /* For each score, how many are larger. Both arrays must be usable up to a multiple of 16. */
    void (*rank)(const int32_t *scores, int32_t count, int32_t *ranks);
};

DECLARE_KERNELS(lane_kernel);

#endif
