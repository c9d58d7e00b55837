/* A vector of 16-bit numbers, none below 0, for the instruction set being compiled. */
#ifndef DMCLP_SOLVE_ENGINES_SCORES_KERNELS_SHORTS_H
#define DMCLP_SOLVE_ENGINES_SCORES_KERNELS_SHORTS_H

#include <stdint.h>

#ifdef __AVX2__
#include <immintrin.h>
enum { SHORTS = 16 };
#else
enum { SHORTS = 8 };
#endif

typedef int16_t shorts __attribute__((vector_size(2 * SHORTS), may_alias));

static inline shorts larger_shorts(shorts a, shorts b)
{
#ifdef __AVX2__
    return (shorts)_mm256_max_epi16((__m256i)a, (__m256i)b);
#else
    return a ^ ((a ^ b) & (a < b));
#endif
}

static inline shorts smaller_shorts(shorts a, shorts b)
{
#ifdef __AVX2__
    return (shorts)_mm256_min_epi16((__m256i)a, (__m256i)b);
#else
    return b ^ ((a ^ b) & (a < b));
#endif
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
        largest = a[at] > largest ? a[at] : largest;
    return largest;
#endif
}

#endif
