/* The lane kernel's sums as plain loops that compilers vectorise. They also define what the x86
 * versions must give. A block's sum fits in 16 bits, which keeps the lanes narrow. */
#ifndef DMCLP_SOLVE_ENGINES_SCORES_KERNELS_LANES_PORTABLE_H
#define DMCLP_SOLVE_ENGINES_SCORES_KERNELS_LANES_PORTABLE_H

#include "base/array.h"
#include "solve/engines/scores/lanes.h"

#define FOR_BLOCKS(block, grid)                                                                    \
    for (size_t block = 0, end = (grid)->width; block < end; block += LANE_BLOCK)
#define FOR_LANES(at, block) for (size_t lane = 0, at = (block); lane < LANE_BLOCK; lane++, at++)

static inline uint8_t lack_after(uint8_t lack, uint8_t degree)
{
    const uint8_t taken = MIN(lack, degree);
    return (uint8_t)(lack - taken);
}

static inline uint8_t where(bool condition, uint8_t value)
{
    return (uint8_t)-condition & value;
}

static inline int32_t open_row(const struct byte_grid *grid, struct demand_lanes before,
                               int32_t row, struct demand_lanes after)
{
    const uint8_t *degrees = grid->degrees + row * grid->width;
    const size_t width = grid->width;
    int32_t covered = 0;
    for (size_t at = 0; at < width; at++)
        after.lack[at] = lack_after(before.lack[at], degrees[at]);
    for (size_t at = 0; at < width; at++) {
        const uint8_t lack = after.lack[at], weight = before.weight[at];
        after.weight[at] = where(lack != 0, weight);
        covered += where(lack == 0, weight);
    }
    return covered;
}

static inline int32_t drop_unreachable(const struct byte_grid *grid, struct demand_lanes demand,
                                       const int32_t *rows, int32_t count)
{
    int32_t left = 0;
    FOR_BLOCKS (block, grid) {
        uint8_t lack[LANE_BLOCK];
        FOR_LANES (at, block)
            lack[lane] = demand.lack[at];
        for (int32_t t = 0; t < count; t++)
            FOR_LANES (at, block + rows[t] * grid->width)
                lack[lane] = lack_after(lack[lane], grid->degrees[at]);
        FOR_LANES (at, block)
            left += demand.weight[at] = where(lack[lane] == 0, demand.weight[at]);
    }
    return left;
}

static inline void sum_halves(const struct byte_grid *grid, struct demand_lanes demand,
                              const int32_t *rows, int32_t *totals, int32_t *alone)
{
    for (int b = 0; b < ROW_GROUP; b++) {
        const uint8_t *degrees = grid->degrees + rows[b] * grid->width;
        int32_t touched = 0, covered = 0;
        FOR_BLOCKS (block, grid) {
            uint16_t touches = 0, covers = 0;
            FOR_LANES (at, block) {
                touches += where(degrees[at] != 0, demand.weight[at]);
                covers += where(degrees[at] >= demand.lack[at], demand.weight[at]);
            }
            touched += touches;
            covered += covers;
        }
        if (alone)
            alone[b] = covered;
        totals[b] = touched + covered;
    }
}

/* The weights of the lanes that the row touches but does not cover. */
static inline void weigh_helped(const struct byte_grid *grid, struct demand_lanes demand,
                                int32_t row, uint8_t *helped)
{
    const uint8_t *degrees = grid->degrees + row * grid->width;
    const size_t width = grid->width;
    for (size_t at = 0; at < width; at++)
        helped[at] = where((degrees[at] != 0) & (degrees[at] < demand.lack[at]), demand.weight[at]);
}

/* The weight that one such row has in common with each of a group of them. */
static inline void sum_common(size_t width, const uint8_t *helped, const uint8_t *others,
                              int32_t *totals)
{
    for (int b = 0; b < ROW_GROUP; b++) {
        int32_t sum = 0;
        for (size_t block = 0; block < width; block += LANE_BLOCK) {
            uint16_t part = 0;
            FOR_LANES (at, block)
                part += helped[at] & others[b * width + at];
            sum += part;
        }
        totals[b] = sum;
    }
}

static inline void set_prices(const struct byte_grid *grid, struct demand_lanes demand,
                              int16_t *prices)
{
    const size_t width = grid->width;
    for (size_t at = 0; at < width; at++) {
        const int32_t lack = demand.lack[at] + (demand.lack[at] == 0);
        prices[at] =
            (int16_t)(int32_t)((float)(LANE_FULL * demand.weight[at] + lack - 1) / (float)lack);
    }
}

static inline void sum_shares(const struct byte_grid *grid, const uint8_t *lacks,
                              const int16_t *prices, size_t first, size_t end, const int32_t *rows,
                              int32_t *totals)
{
    for (int b = 0; b < ROW_GROUP; b++) {
        const uint8_t *degrees = grid->degrees + rows[b] * grid->width;
        int32_t sum = 0;
        for (size_t at = first; at < end; at++) {
            const uint8_t degree = MIN(degrees[at], lacks[at]);
            sum += (int16_t)degree * prices[at];
        }
        totals[b] = sum;
    }
}

static inline void sum_pairs(const struct byte_grid *grid, struct demand_lanes demand,
                             int32_t first, const int32_t *rows, int32_t *totals)
{
    int32_t sums[ROW_GROUP] = {0};
    FOR_BLOCKS (block, grid) {
        uint8_t lack[LANE_BLOCK];
        FOR_LANES (at, block)
            lack[lane] = lack_after(demand.lack[at], grid->degrees[first * grid->width + at]);
        for (int b = 0; b < ROW_GROUP; b++) {
            const uint8_t *degrees = grid->degrees + rows[b] * grid->width;
            uint16_t part = 0;
            FOR_LANES (at, block)
                part += where(degrees[at] >= lack[lane], demand.weight[at]);
            sums[b] += part;
        }
    }
    for (int b = 0; b < ROW_GROUP; b++)
        totals[b] = sums[b];
}

#endif
