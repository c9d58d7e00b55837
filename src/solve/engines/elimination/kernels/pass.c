#include "solve/engines/elimination/pass.h"

#include "base/array.h"

#ifdef __AVX2__
/* Four neighbouring cells of a result read the same, two or four neighbouring cells of an input. By
 * the two lowest bits of the input's mask, these say which, in halves of a cell. */
static const _Alignas(32) int32_t SPREADS[4][8] = {{0, 1, 0, 1, 0, 1, 0, 1},
                                                   {0, 1, 2, 3, 0, 1, 2, 3},
                                                   {0, 1, 0, 1, 2, 3, 2, 3},
                                                   {0, 1, 2, 3, 4, 5, 6, 7}};

static inline __m256i add_spread(__m256i sum, const int64_t *cells, __m256i spread)
{
    const __m256i loaded = _mm256_loadu_si256((const __m256i *)cells);
    return _mm256_add_epi64(sum, _mm256_permutevar8x32_epi32(loaded, spread));
}

/* Fills so many vectors of the result, from its cell `first` on. */
static inline __attribute__((always_inline)) void eliminate_vectors(const struct buckets *buckets,
                                                                    int32_t b, int64_t price,
                                                                    uint32_t first, int vectors)
{
    __m256i closed[4], open[4];
    for (int v = 0; v < vectors; v++) {
        closed[v] = _mm256_setzero_si256();
        open[v] = _mm256_set1_epi64x(-price);
    }
    FOR_INPUTS (f, buckets, b) {
        const struct factor *input = &buckets->factors[*f];
        const __m256i spread = _mm256_load_si256((const __m256i *)SPREADS[input->mask % 4]);
        const size_t half = (size_t)1 << (input->width - 1);
#pragma GCC unroll 4
        for (int v = 0; v < vectors; v++) {
            const int64_t *cells =
                input->table + extract_bits(first + v * CELLS_PER_VECTOR, input->mask);
            closed[v] = add_spread(closed[v], cells, spread);
            open[v] = add_spread(open[v], cells + half, spread);
        }
    }
    __m256i *result = (__m256i *)(buckets->items[b].result->table + first);
    for (int v = 0; v < vectors; v++)
        _mm256_storeu_si256(result + v, _mm256_blendv_epi8(closed[v], open[v],
                                                           _mm256_cmpgt_epi64(open[v], closed[v])));
}
#endif

enum { RUN = 16 };

/* Fills `count` cells, at most a run, from the cell `first` on. */
static void eliminate_run(const struct buckets *buckets, int32_t b, int64_t price, uint32_t first,
                          uint32_t count)
{
    int64_t closed[RUN], open[RUN];
    for (uint32_t n = 0; n < count; n++) {
        closed[n] = 0;
        open[n] = -price;
    }
    FOR_INPUTS (f, buckets, b) {
        const struct factor *input = &buckets->factors[*f];
        const int64_t *cells = input->table + extract_bits(first, input->mask);
        const size_t half = (size_t)1 << (input->width - 1);
        for (uint32_t n = 0; n < count; n++) {
            const int64_t *cell = cells + extract_bits(n, input->mask);
            closed[n] += cell[0];
            open[n] += cell[half];
        }
    }
    for (uint32_t n = 0; n < count; n++)
        buckets->items[b].result->table[first + n] = MAX(closed[n], open[n]);
}

static void eliminate(const struct buckets *buckets, int32_t b, int64_t price)
{
    const uint32_t cells = 1U << buckets->items[b].result->width;
#ifdef __AVX2__
    if (cells >= 4 * CELLS_PER_VECTOR) {
        for (uint32_t first = 0; first < cells; first += 4 * CELLS_PER_VECTOR)
            eliminate_vectors(buckets, b, price, first, 4);
        return;
    }
    if (cells >= CELLS_PER_VECTOR) {
        for (uint32_t first = 0; first < cells; first += CELLS_PER_VECTOR)
            eliminate_vectors(buckets, b, price, first, 1);
        return;
    }
#endif
    for (uint32_t first = 0; first < cells; first += RUN)
        eliminate_run(buckets, b, price, first, MIN(cells, RUN));
}

static void choose(const struct buckets *buckets, const int64_t *prices, bool as_one,
                   uint32_t *cells, bool *open)
{
    for (int32_t end = buckets->count, b = end - 1; end > 0; end = b--) {
        while (as_one && !is_first_copy(buckets, b))
            b--;
        int64_t profit = 0;
        for (int32_t copy = b; copy < end; copy++) {
            const struct bucket *bucket = &buckets->items[copy];
            const int32_t parent = bucket->parent;
            cells[copy] = parent < 0 ? 0 : input_cell(bucket->result, cells[parent], open[parent]);
            profit += gain_of_opening(buckets, copy, cells[copy]) - prices[copy];
        }
        for (int32_t copy = b; copy < end; copy++)
            open[copy] = profit > 0;
    }
}

const struct pass_kernel KERNEL(pass_kernel) = {eliminate, choose};
