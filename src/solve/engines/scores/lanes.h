/* The vector operations of the scores engine. `rows` lists rows of the grid, and like each array of
 * results it must be usable up to a whole ROW_GROUP past `count`. */
#ifndef DMCLP_SOLVE_ENGINES_SCORES_LANES_H
#define DMCLP_SOLVE_ENGINES_SCORES_LANES_H

#include "solve/engines/scores/grid.h"
#include "solve/search/kernel.h"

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
