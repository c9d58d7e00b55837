/* The scores engine's kernel. The rows of a group share each load of the demand. */
#include "base/array.h"
#include "solve/engines/scores/kernels/bytes.h"

/* A lane adds less than 2^15 to a priced sum, so twice the sum of this many fits in 31 bits. */
enum { PRICED_LANES = 1 << 14, RANK_GROUP = 16 };

static int32_t open_row(const struct byte_grid *grid, struct demand_lanes before, int32_t row,
                        struct demand_lanes after)
{
    const struct byte_grid local = *grid; /* a store of bytes could alias the original */
    byte_sums covered = {0};
    FOR_LANES (at, 0, local.width) {
        const bytes lack = lack_after(load(before.lack + at), load_row(&local, row, at));
        const bytes weight = load(before.weight + at), left = where_nonzero(lack, weight);
        store(after.lack + at, lack);
        store(after.weight + at, left);
        covered = add_bytes(covered, weight ^ left);
    }
    return total(covered);
}

/* A whole block at a time, since finding a row costs as much as adding a vector of it. */
static int32_t drop_unreachable(const struct byte_grid *grid, struct demand_lanes demand,
                                const int32_t *rows, int32_t count)
{
    enum { VECTORS = LANE_BLOCK / sizeof(bytes) };
    const struct byte_grid local = *grid;
    byte_sums left = {0};
    for (size_t block = 0; block < local.width; block += LANE_BLOCK) {
        bytes lack[VECTORS];
        for (size_t v = 0; v < VECTORS; v++)
            lack[v] = load(demand.lack + block + v * sizeof(bytes));
#pragma GCC unroll 2
        for (int32_t t = 0; t < count; t++)
            for (size_t v = 0; v < VECTORS; v++)
                lack[v] = lack_after(lack[v], load_row(&local, rows[t], block + v * sizeof(bytes)));
        for (size_t v = 0, at = block; v < VECTORS; v++, at += sizeof(bytes)) {
            const bytes weight = where_at_least((bytes){0}, lack[v], load(demand.weight + at));
            store(demand.weight + at, weight);
            left = add_bytes(left, weight);
        }
    }
    return total(left);
}

/* Without `alone`, one sum serves for both halves. */
static inline __attribute__((always_inline)) void sum_halves(const struct byte_grid *grid,
                                                             struct demand_lanes demand,
                                                             const int32_t *rows, int32_t *totals,
                                                             int32_t *alone)
{
    byte_sums sums[ROW_GROUP] = {0};
    byte_sums covered[ROW_GROUP] = {0};
    FOR_LANES (at, 0, grid->width) {
        const bytes lack = load(demand.lack + at), weight = load(demand.weight + at);
        FOR_GROUP (b) {
            const bytes degree = load_row(grid, rows[b], at);
            const bytes touches = where_nonzero(degree, weight);
            const bytes covers = where_at_least(degree, lack, weight);
            sums[b] = add_bytes(sums[b], alone ? touches : plus(touches, covers));
            if (alone)
                covered[b] = add_bytes(covered[b], covers);
        }
    }
    const group_totals covers = four_totals(covered);
    *(group_totals *)totals = covers + four_totals(sums);
    if (alone)
        *(group_totals *)alone = covers;
}

static void score_halves(const struct byte_grid *grid, struct demand_lanes demand,
                         const int32_t *rows, int32_t count, int32_t *scores, int32_t *alone)
{
    for (int32_t t = 0; t < count; t += ROW_GROUP)
        if (alone)
            sum_halves(grid, demand, rows + t, scores + t, alone + t);
        else
            sum_halves(grid, demand, rows + t, scores + t, NULL);
}

#ifdef __AVX2__

/* Prices are kept as the multiplication wants them: a vector's even lanes, then its odd ones. */
static inline void set_prices(const struct byte_grid *grid, struct demand_lanes demand,
                              int16_t *prices)
{
    const bytes low_byte = BYTES(set1_epi32)(0xff);
    const size_t width = grid->width;
    FOR_LANES (at, 0, width) {
        const bytes lacks = BYTES(max_epu8)(load(demand.lack + at), BYTES(set1_epi8)(1)),
                    weights = load(demand.weight + at);
        bytes price[4];
        for (int byte = 0; byte < 4; byte++) {
            const bytes lack = WHOLE(and)(BYTES(srli_epi32)(lacks, 8 * byte), low_byte);
            const bytes weight = WHOLE(and)(BYTES(srli_epi32)(weights, 8 * byte), low_byte);
            const bytes above = BYTES(add_epi32)(BYTES(madd_epi16)(weight, low_byte),
                                                 BYTES(sub_epi32)(lack, BYTES(set1_epi32)(1)));
            price[byte] = BYTES(cvttps_epi32)(
                BYTES(div_ps)(BYTES(cvtepi32_ps)(above), BYTES(cvtepi32_ps)(lack)));
        }
        store(prices + at, WHOLE(or)(price[0], BYTES(slli_epi32)(price[2], 16)));
        store(prices + at + sizeof(bytes) / 2,
              WHOLE(or)(price[1], BYTES(slli_epi32)(price[3], 16)));
    }
}

static inline void sum_shares(const struct byte_grid *grid, const uint8_t *lacks,
                              const int16_t *prices, size_t first, size_t end, const int32_t *rows,
                              int32_t *totals)
{
    const bytes low_byte = BYTES(set1_epi16)(0xff);
    byte_sums sums[ROW_GROUP] = {0};
    FOR_LANES (at, first, end) {
        const bytes lack = load(lacks + at), even_lack = WHOLE(and)(lack, low_byte);
        const bytes even_price = load(prices + at),
                    odd_price = load(prices + at + sizeof(bytes) / 2);
        FOR_GROUP (b) {
            const bytes degree = load_row(grid, rows[b], at);
            const bytes even = BYTES(min_epu8)(degree, even_lack),
                        odd = BYTES(srli_epi16)(BYTES(min_epu8)(degree, lack), 8);
            sums[b] =
                BYTES(add_epi32)(sums[b], BYTES(add_epi32)(BYTES(madd_epi16)(even, even_price),
                                                           BYTES(madd_epi16)(odd, odd_price)));
        }
    }
    FOR_GROUP (b)
        sums[b] = to_even_lanes(sums[b]);
    *(group_totals *)totals = four_totals(sums);
}

#else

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

#endif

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
        byte_sums sums[ROW_GROUP] = {0};
        FOR_LANES (at, 0, grid->width) {
            const bytes lack = lack_after(load(demand.lack + at), load_row(grid, first, at));
            const bytes weight = load(demand.weight + at);
            FOR_GROUP (b)
                sums[b] = add_bytes(sums[b],
                                    where_at_least(load_row(grid, rows[t + b], at), lack, weight));
        }
        *(group_totals *)(covered + t) = four_totals(sums);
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
