/* The scores engine's kernel: loops over lists of rows, around the sums of one instruction set. */
#include "base/array.h"

#ifdef __AVX2__
#include "solve/engines/scores/kernels/lanes_x86.h"
#else
#include "solve/engines/scores/kernels/lanes_portable.h"
#endif

/* A lane adds less than 2^15 to a priced sum, so twice the sum of this many fits in 31 bits. */
enum { PRICED_LANES = 1 << 14, RANK_GROUP = 16 };

static void score_halves(const struct byte_grid *grid, struct demand_lanes demand,
                         const int32_t *rows, int32_t count, int32_t *scores, int32_t *alone)
{
    for (int32_t t = 0; t < count; t += ROW_GROUP)
        if (alone)
            sum_halves(grid, demand, rows + t, scores + t, alone + t);
        else
            sum_halves(grid, demand, rows + t, scores + t, NULL);
}

/* A lane's price is 255 weight / lack, rounded up. The division is of whole numbers below 2^15, so
 * a float gets its whole part right. */
static void score_shares(const struct byte_grid *grid, struct demand_lanes demand,
                         const int32_t *rows, int32_t count, int16_t *prices, int32_t *scores)
{
    set_prices(grid, demand, prices);
    for (int32_t t = 0; t < count; t += ROW_GROUP) {
        uint32_t halves[ROW_GROUP] = {0};
        for (size_t first = 0; first < grid->width; first += PRICED_LANES) {
            int32_t sums[ROW_GROUP];
            sum_shares(grid, demand.lack, prices, first, MIN(first + PRICED_LANES, grid->width),
                       rows + t, sums);
            for (int b = 0; b < ROW_GROUP; b++)
                halves[b] += (2 * (uint32_t)sums[b] + LANE_FULL - 1) / LANE_FULL;
        }
        for (int b = 0; b < ROW_GROUP; b++)
            scores[t + b] = (int32_t)halves[b];
    }
}

static int32_t cover_pairs(const struct byte_grid *grid, struct demand_lanes demand, int32_t first,
                           const int32_t *rows, int32_t count, int32_t *covered)
{
    int32_t most[ROW_GROUP] = {0};
    for (int32_t t = 0; t < count; t += ROW_GROUP) {
        sum_pairs(grid, demand, first, rows + t, covered + t);
#pragma omp simd
        for (int b = 0; b < ROW_GROUP; b++)
            most[b] = MAX(most[b], covered[t + b]);
    }
    return MAX(MAX(most[0], most[1]), MAX(most[2], most[3]));
}

/* All pairs are compared, which for a node's few candidates beats any sort that branches. */
static void rank(const int32_t *scores, int32_t count, int32_t *ranks)
{
    for (int32_t t = 0; t < count; t += RANK_GROUP) {
        int32_t larger[RANK_GROUP] = {0};
        for (int32_t u = 0; u < count; u++)
#pragma omp simd
            for (int b = 0; b < RANK_GROUP; b++)
                larger[b] += scores[u] > scores[t + b];
        for (int b = 0; b < RANK_GROUP; b++)
            ranks[t + b] = larger[b];
    }
}

const struct lane_kernel KERNEL(lane_kernel) = {open_row,     drop_unreachable, score_halves,
                                                score_shares, cover_pairs,      rank};
