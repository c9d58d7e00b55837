/* A vector of unsigned bytes, and sums over it, for the instruction set being compiled. */
#ifndef DMCLP_SOLVE_ENGINES_SCORES_KERNELS_BYTES_H
#define DMCLP_SOLVE_ENGINES_SCORES_KERNELS_BYTES_H

#include "base/array.h"
#include "solve/engines/scores/lanes.h"

/* A number for each row of a group, at any address. */
typedef int32_t group_totals __attribute__((vector_size(4 * ROW_GROUP), aligned(4), may_alias));

#ifdef __AVX2__
#include <immintrin.h>

#ifdef __AVX512BW__
typedef __m512i bytes, byte_sums;
#define BYTES(operation) _mm512_##operation
#define WHOLE(operation) _mm512_##operation##_si512
#else
typedef __m256i bytes, byte_sums;
#define BYTES(operation) _mm256_##operation
#define WHOLE(operation) _mm256_##operation##_si256
#endif

static inline bytes smaller(bytes a, bytes b)
{
    return BYTES(min_epu8)(a, b);
}

static inline bytes plus(bytes a, bytes b)
{
    return BYTES(add_epi8)(a, b);
}

static inline bytes lack_after(bytes lack, bytes degree)
{
    return BYTES(subs_epu8)(lack, degree);
}

#ifdef __AVX512BW__

static inline bytes where_at_least(bytes a, bytes b, bytes value)
{
    return _mm512_maskz_mov_epi8(_mm512_cmpge_epu8_mask(a, b), value);
}

static inline bytes where_nonzero(bytes a, bytes value)
{
    return _mm512_maskz_mov_epi8(_mm512_test_epi8_mask(a, a), value);
}

static inline __m256i fold_to_256(bytes sums)
{
    return _mm256_add_epi32(_mm512_castsi512_si256(sums), _mm512_extracti64x4_epi64(sums, 1));
}

#else

static inline bytes where_at_least(bytes a, bytes b, bytes value)
{
    return _mm256_and_si256(_mm256_cmpeq_epi8(_mm256_min_epu8(a, b), b), value);
}

static inline bytes where_nonzero(bytes a, bytes value)
{
    return _mm256_andnot_si256(_mm256_cmpeq_epi8(a, (bytes){0}), value);
}

static inline __m256i fold_to_256(bytes sums)
{
    return sums;
}

#endif

/* Adds bytes into the even 32-bit lanes. */
static inline byte_sums add_bytes(byte_sums sums, bytes value)
{
    return BYTES(add_epi32)(sums, BYTES(sad_epu8)(value, (bytes){0}));
}

/* Adds each odd 32-bit lane to the even one before it, and clears it. */
static inline bytes to_even_lanes(bytes sums)
{
    return BYTES(srli_epi64)(BYTES(add_epi32)(sums, BYTES(slli_epi64)(sums, 32)), 32);
}

/* The totals of four vectors whose odd 32-bit lanes are clear. */
static inline group_totals four_totals(const byte_sums sums[4])
{
    const bytes low = WHOLE(or)(sums[0], BYTES(slli_epi64)(sums[1], 32));
    const bytes high = WHOLE(or)(sums[2], BYTES(slli_epi64)(sums[3], 32));
    const __m256i half = fold_to_256(
        BYTES(add_epi32)(BYTES(unpacklo_epi64)(low, high), BYTES(unpackhi_epi64)(low, high)));
    return (group_totals)_mm_add_epi32(_mm256_castsi256_si128(half),
                                       _mm256_extracti128_si256(half, 1));
}

static inline int32_t total(byte_sums sums)
{
    const __m256i half = fold_to_256(sums);
    const __m128i quarter =
        _mm_add_epi32(_mm256_castsi256_si128(half), _mm256_extracti128_si256(half, 1));
    return _mm_cvtsi128_si32(_mm_add_epi32(quarter, _mm_unpackhi_epi64(quarter, quarter)));
}

#else

typedef uint8_t bytes __attribute__((vector_size(16), may_alias));

static inline bytes smaller(bytes a, bytes b)
{
    for (size_t at = 0; at < sizeof a; at++)
        a[at] = MIN(a[at], b[at]);
    return a;
}

static inline bytes plus(bytes a, bytes b)
{
    return a + b;
}

static inline bytes lack_after(bytes lack, bytes degree)
{
    return lack - smaller(lack, degree);
}

static inline bytes where_at_least(bytes a, bytes b, bytes value)
{
    return (bytes)(a >= b) & value;
}

static inline bytes where_nonzero(bytes a, bytes value)
{
    return ~(bytes)(a == 0) & value;
}

/* Sums of pairs of bytes, two to a word. The low halves carry into the high ones, which are
 * therefore also summed apart. */
typedef uint32_t words __attribute__((vector_size(sizeof(bytes))));
typedef struct {
    words both, high;
} byte_sums;

static inline byte_sums add_bytes(byte_sums sums, bytes value)
{
    typedef uint16_t halves __attribute__((vector_size(sizeof value)));
    const words pairs = (words)(((halves)value & 0xff) + ((halves)value >> 8));
    return (byte_sums){sums.both + pairs, sums.high + (pairs >> 16)};
}

static inline int32_t total(byte_sums sums)
{
    const words lanes = sums.both - (sums.high << 16) + sums.high;
    return (int32_t)(lanes[0] + lanes[1] + lanes[2] + lanes[3]);
}

static inline group_totals four_totals(const byte_sums sums[4])
{
    return (group_totals){total(sums[0]), total(sums[1]), total(sums[2]), total(sums[3])};
}

#endif

#define FOR_LANES(at, first, end) for (size_t at = (first); at < (end); at += sizeof(bytes))
#define FOR_GROUP(b) for (int b = 0; b < ROW_GROUP; b++)

static inline bytes load(const void *from)
{
    return *(const bytes *)from;
}

static inline void store(void *to, bytes value)
{
    *(bytes *)to = value;
}

static inline bytes load_row(const struct byte_grid *grid, int32_t row, size_t at)
{
    return load(grid->degrees + row * grid->width + at);
}

#endif
