/* The lane kernel's sums, with AVX2 or AVX-512. Four rows share each load of the demand. */
#ifndef DMCLP_SOLVE_ENGINES_SCORES_KERNELS_LANES_X86_H
#define DMCLP_SOLVE_ENGINES_SCORES_KERNELS_LANES_X86_H

#include "solve/engines/scores/kernels/bytes.h"
#include "solve/engines/scores/lanes.h"

#define FOR_LANES(at, first, end) for (size_t at = (first); at < (end); at += sizeof(bytes))
#define FOR_GROUP(b) for (int b = 0; b < ROW_GROUP; b++)

static inline bytes load_row(const struct byte_grid *grid, int32_t row, size_t at)
{
    return load(grid->degrees + row * grid->width + at);
}

static inline int32_t open_row(const struct byte_grid *grid, struct demand_lanes before,
                               int32_t row, struct demand_lanes after)
{
    const struct byte_grid local = *grid; /* a store of bytes could alias the original */
    bytes covered = zeros();
    FOR_LANES (at, 0, local.width) {
        const bytes lack = BYTES(subs_epu8)(load(before.lack + at), load_row(&local, row, at));
        const bytes weight = load(before.weight + at), left = where_nonzero(lack, weight);
        store(after.lack + at, lack);
        store(after.weight + at, left);
        covered = add_bytes(covered, BYTES(sub_epi8)(weight, left));
    }
    return total(covered);
}

/* A whole block at a time, since finding a row costs as much as adding a vector of it. */
static inline int32_t drop_unreachable(const struct byte_grid *grid, struct demand_lanes demand,
                                       const int32_t *rows, int32_t count)
{
    enum { VECTORS = LANE_BLOCK / sizeof(bytes) };
    const struct byte_grid local = *grid;
    bytes left = zeros();
    for (size_t block = 0; block < local.width; block += LANE_BLOCK) {
        bytes reach[VECTORS] = {zeros()};
#pragma GCC unroll 2
        for (int32_t t = 0; t < count; t++)
            for (size_t v = 0; v < VECTORS; v++)
                reach[v] = BYTES(adds_epu8)(reach[v],
                                            load_row(&local, rows[t], block + v * sizeof(bytes)));
        for (size_t v = 0, at = block; v < VECTORS; v++, at += sizeof(bytes)) {
            const bytes weight =
                where_at_least(reach[v], load(demand.lack + at), load(demand.weight + at));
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
    bytes sums[ROW_GROUP] = {zeros(), zeros(), zeros(), zeros()};
    bytes covered[ROW_GROUP] = {zeros(), zeros(), zeros(), zeros()};
    FOR_LANES (at, 0, grid->width) {
        const bytes lack = load(demand.lack + at), weight = load(demand.weight + at);
        FOR_GROUP(b)
        {
            const bytes degree = load_row(grid, rows[b], at);
            const bytes touches = where_nonzero(degree, weight);
            const bytes covers = where_at_least(degree, lack, weight);
            sums[b] = add_bytes(sums[b], alone ? touches : BYTES(add_epi8)(touches, covers));
            if (alone)
                covered[b] = add_bytes(covered[b], covers);
        }
    }
    const __m128i covers = four_totals(covered);
    _mm_storeu_si128((__m128i *)totals, _mm_add_epi32(covers, four_totals(sums)));
    if (alone)
        _mm_storeu_si128((__m128i *)alone, covers);
}

static inline void weigh_helped(const struct byte_grid *grid, struct demand_lanes demand,
                                int32_t row, uint8_t *helped)
{
    const struct byte_grid local = *grid;
    FOR_LANES (at, 0, local.width) {
        const bytes degree = load_row(&local, row, at);
        const bytes left = BYTES(subs_epu8)(load(demand.lack + at), degree);
        store(helped + at, where_nonzero(BYTES(min_epu8)(degree, left), load(demand.weight + at)));
    }
}

static inline void sum_common(size_t width, const uint8_t *helped, const uint8_t *others,
                              int32_t *totals)
{
    bytes sums[ROW_GROUP] = {zeros(), zeros(), zeros(), zeros()};
    FOR_LANES (at, 0, width) {
        const bytes weight = load(helped + at);
        FOR_GROUP(b)
        sums[b] = add_bytes(sums[b], WHOLE(and)(weight, load(others + b * width + at)));
    }
    _mm_storeu_si128((__m128i *)totals, four_totals(sums));
}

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
    bytes sums[ROW_GROUP] = {zeros(), zeros(), zeros(), zeros()};
    FOR_LANES (at, first, end) {
        const bytes lack = load(lacks + at), even_lack = WHOLE(and)(lack, low_byte);
        const bytes even_price = load(prices + at),
                    odd_price = load(prices + at + sizeof(bytes) / 2);
        FOR_GROUP(b)
        {
            const bytes degree = load_row(grid, rows[b], at);
            const bytes even = BYTES(min_epu8)(degree, even_lack),
                        odd = BYTES(srli_epi16)(BYTES(min_epu8)(degree, lack), 8);
            sums[b] =
                BYTES(add_epi32)(sums[b], BYTES(add_epi32)(BYTES(madd_epi16)(even, even_price),
                                                           BYTES(madd_epi16)(odd, odd_price)));
        }
    }
    FOR_GROUP(b)
    sums[b] = to_even_lanes(sums[b]);
    _mm_storeu_si128((__m128i *)totals, four_totals(sums));
}

static inline void sum_pairs(const struct byte_grid *grid, struct demand_lanes demand,
                             int32_t first, const int32_t *rows, int32_t *totals)
{
    bytes sums[ROW_GROUP] = {zeros(), zeros(), zeros(), zeros()};
    FOR_LANES (at, 0, grid->width) {
        const bytes lack = BYTES(subs_epu8)(load(demand.lack + at), load_row(grid, first, at));
        const bytes weight = load(demand.weight + at);
        FOR_GROUP(b)
        sums[b] = add_bytes(sums[b], where_at_least(load_row(grid, rows[b], at), lack, weight));
    }
    _mm_storeu_si128((__m128i *)totals, four_totals(sums));
}

#endif
