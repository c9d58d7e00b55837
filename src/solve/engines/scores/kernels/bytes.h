/* A vector of unsigned bytes, and sums over it, for the x86 instruction set being compiled. */
#ifndef DMCLP_SOLVE_ENGINES_SCORES_KERNELS_BYTES_H
#define DMCLP_SOLVE_ENGINES_SCORES_KERNELS_BYTES_H

#include <immintrin.h>
#include <stdint.h>

#ifdef __AVX512BW__
typedef __m512i bytes;
#define BYTES(operation) _mm512_##operation
#define WHOLE(operation) _mm512_##operation##_si512
#else
typedef __m256i bytes;
#define BYTES(operation) _mm256_##operation
#define WHOLE(operation) _mm256_##operation##_si256
#endif

static inline bytes load(const void *from)
{
    return WHOLE(load)((const bytes *)from);
}

static inline void store(void *to, bytes value)
{
    WHOLE(store)((bytes *)to, value);
}

static inline bytes zeros(void)
{
    return WHOLE(setzero)();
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
    return _mm256_andnot_si256(_mm256_cmpeq_epi8(a, zeros()), value);
}

static inline __m256i fold_to_256(bytes sums)
{
    return sums;
}

#endif

/* Adds bytes into the even 32-bit lanes. */
static inline bytes add_bytes(bytes sums, bytes value)
{
    return BYTES(add_epi32)(sums, BYTES(sad_epu8)(value, zeros()));
}

/* Adds each odd 32-bit lane to the even one before it, and clears it. */
static inline bytes to_even_lanes(bytes sums)
{
    return BYTES(srli_epi64)(BYTES(add_epi32)(sums, BYTES(slli_epi64)(sums, 32)), 32);
}

/* The totals of four vectors whose odd 32-bit lanes are clear. */
static inline __m128i four_totals(const bytes sums[4])
{
    const bytes low = WHOLE(or)(sums[0], BYTES(slli_epi64)(sums[1], 32));
    const bytes high = WHOLE(or)(sums[2], BYTES(slli_epi64)(sums[3], 32));
    const __m256i half = fold_to_256(
        BYTES(add_epi32)(BYTES(unpacklo_epi64)(low, high), BYTES(unpackhi_epi64)(low, high)));
    return _mm_add_epi32(_mm256_castsi256_si128(half), _mm256_extracti128_si256(half, 1));
}

static inline int32_t total(bytes sums)
{
    const __m256i half = fold_to_256(sums);
    const __m128i quarter =
        _mm_add_epi32(_mm256_castsi256_si128(half), _mm256_extracti128_si256(half, 1));
    return _mm_cvtsi128_si32(_mm_add_epi32(quarter, _mm_unpackhi_epi64(quarter, quarter)));
}

#endif
