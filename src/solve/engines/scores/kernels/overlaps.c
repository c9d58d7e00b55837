/* The pair bound's kernel. */
#include "solve/engines/scores/overlaps.h"

#include "base/array.h"
#include "solve/engines/scores/kernels/bytes.h"

#include <string.h>

/* The weights of the lanes that the row touches but does not cover. */
static inline void weigh_helped(const struct byte_grid *grid, struct demand_lanes demand,
                                int32_t row, uint8_t *helped)
{
    const struct byte_grid local = *grid;
    FOR_LANES (at, 0, local.width) {
        const bytes degree = load_row(&local, row, at);
        const bytes left = lack_after(load(demand.lack + at), degree);
        store(helped + at, where_nonzero(smaller(degree, left), load(demand.weight + at)));
    }
}

/* The weight that one such row has in common with each of a group of them. */
static inline group_totals sum_common(size_t width, const uint8_t *helped, const uint8_t *others)
{
    byte_sums sums[ROW_GROUP] = {0};
    FOR_LANES (at, 0, width) {
        const bytes weight = load(helped + at);
        FOR_GROUP (b)
            sums[b] = add_bytes(sums[b], weight & load(others + b * width + at));
    }
    return four_totals(sums);
}

/* Each row of the scratch gets the weights of the lanes that it only helps. */
static void tabulate(const struct byte_grid *grid, struct demand_lanes demand, const int32_t *rows,
                     int32_t count, uint8_t *scratch, const struct overlap_table *table)
{
    const size_t width = grid->width, stride = table->stride;
    const int32_t shift = table->shift;
    int16_t *overlaps = table->overlaps;
    for (int32_t a = 0; a < count; a++)
        weigh_helped(grid, demand, rows[a], scratch + a * width);
    memset(scratch + count * width, 0, ROW_GROUP * width);
    memset(overlaps, 0, count * stride * sizeof *overlaps);
    for (int32_t b = 0; b < count; b += ROW_GROUP)
        for (int32_t a = b + 1; a < count; a++) {
            const group_totals sums = sum_common(width, scratch + a * width, scratch + b * width);
            for (int32_t n = 0; n < MIN(ROW_GROUP, a - b); n++)
                overlaps[a * stride + b + n] = overlaps[(b + n) * stride + a] =
                    (int16_t)((sums[n] + (1 << shift) - 1) >> shift);
        }
}

/* A vector of 16-bit numbers, none below 0. */
enum { SHORTS = MIN(COLUMN_GROUP, sizeof(bytes) / 2) };
typedef int16_t shorts __attribute__((vector_size(2 * SHORTS), may_alias));

static inline shorts larger_shorts(shorts a, shorts b)
{
    for (int at = 0; at < SHORTS; at++)
        a[at] = MAX(a[at], b[at]);
    return a;
}

static inline shorts smaller_shorts(shorts a, shorts b)
{
    for (int at = 0; at < SHORTS; at++)
        a[at] = MIN(a[at], b[at]);
    return a;
}

static inline int32_t largest_short(shorts a)
{
#ifdef __AVX2__
    const __m256i turned = (__m256i)~a;
    const __m128i half =
        _mm_min_epu16(_mm256_castsi256_si128(turned), _mm256_extracti128_si256(turned, 1));
    return (uint16_t)~_mm_cvtsi128_si32(_mm_minpos_epu16(half));
#else
    int32_t largest = 0;
    for (int at = 0; at < SHORTS; at++)
        largest = MAX(largest, a[at]);
    return largest;
#endif
}

/* Keeps each column's largest overlaps, in descending order, and returns their sum. */
static inline shorts keep_largest(shorts *largest, int others, shorts overlap)
{
    shorts sum = {0};
    for (int n = 0; n < others; n++) {
        const shorts smaller = smaller_shorts(largest[n], overlap);
        sum += largest[n] = larger_shorts(largest[n], overlap);
        overlap = smaller;
    }
    return sum;
}

/* A child's other sites come after it, so the children are taken from the last to the first. */
static inline __attribute__((always_inline)) void
earn_with(const struct pair_bound node, int32_t count, int32_t children, const int others)
{
    const size_t stride = node.table->stride;
    shorts *peaks = (shorts *)node.peaks;
    for (size_t at = 0; at < stride; at += SHORTS) {
        const int16_t *overlaps = node.table->overlaps + at;
        const shorts place = *(shorts *)(node.place + at), alone = *(shorts *)(node.alone + at),
                     score = *(shorts *)(node.score + at), kept = (shorts){0} - (int16_t)(at > 0);
        shorts largest[MOST_PAIR_CHOICES] = {0}, shared = {0};
        for (int32_t t = count - 1; others > 0 && t >= children; t--)
            shared =
                keep_largest(largest, others, *(shorts *)(overlaps + node.columns[t] * stride));
        shorts child = (shorts){0} + (int16_t)children;
        for (int32_t t = children - 1; t >= 0; t--) {
            const shorts own = *(shorts *)(overlaps + node.columns[t] * stride);
            child -= 1;
            const shorts earning =
                (own + smaller_shorts(score, alone + own + shared)) & (place > child);
            *(shorts *)(node.earnings + t * stride + at) = earning;
            peaks[t] = larger_shorts(peaks[t] & kept, earning);
            shared = keep_largest(largest, others, own);
        }
    }
    for (int32_t t = 0; t < children; t++)
        node.most[t] = largest_short(peaks[t]);
}

_Static_assert(MOST_PAIR_CHOICES == 6, "each number of choices has a case below");

/* With a constant count, the largest overlaps stay in registers. */
static void find_earnings(const struct pair_bound *bound, int32_t count, int32_t children)
{
    switch (bound->choices - 2) {
    case 0:
        earn_with(*bound, count, children, 0);
        break;
    case 1:
        earn_with(*bound, count, children, 1);
        break;
    case 2:
        earn_with(*bound, count, children, 2);
        break;
    case 3:
        earn_with(*bound, count, children, 3);
        break;
    default:
        earn_with(*bound, count, children, MOST_PAIR_CHOICES - 2);
    }
}

const struct overlap_kernel KERNEL(overlap_kernel) = {tabulate, find_earnings};
