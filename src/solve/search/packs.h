/* The LANES as packs: vectors of the width of the instruction set being compiled. */
#ifndef DMCLP_SOLVE_SEARCH_PACKS_H
#define DMCLP_SOLVE_SEARCH_PACKS_H

#include "solve/search/kernel.h"

#if defined(__AVX512F__)
#include <immintrin.h>
enum { WIDTH = 16 };
#elif defined(__AVX2__)
#include <immintrin.h>
enum { WIDTH = 8 };
#else
enum { WIDTH = 4 };
#endif
enum { PACKS = LANES / WIDTH };

typedef float pack __attribute__((vector_size(4 * WIDTH), may_alias));
typedef int32_t pack_mask __attribute__((vector_size(4 * WIDTH)));

#define INLINE static inline __attribute__((always_inline))
#define FOR_PACKS(p) _Pragma("GCC unroll 4") for (int p = 0; p < PACKS; p++)
#define PACK(lanes, p) (((pack *)(lanes).lane)[p])

INLINE pack blend(pack_mask first, pack a, pack b)
{
    return (pack)((first & (pack_mask)a) | (~first & (pack_mask)b));
}

INLINE pack spread(float value)
{
    return value - (pack){0};
}

INLINE pack larger(pack a, pack b)
{
#if defined(__AVX512F__)
    return _mm512_max_ps(a, b);
#elif defined(__AVX2__)
    return _mm256_max_ps(a, b);
#else
    return blend(a > b, a, b);
#endif
}

INLINE pack smaller(pack a, pack b)
{
#if defined(__AVX512F__)
    return _mm512_min_ps(a, b);
#elif defined(__AVX2__)
    return _mm256_min_ps(a, b);
#else
    return blend(a < b, a, b);
#endif
}

INLINE bool is_zero(const pack *packs)
{
    pack_mask any = {0};
    FOR_PACKS (p)
        any |= (pack_mask)packs[p];
#if defined(__AVX512F__)
    return !_mm512_test_epi32_mask((__m512i)any, (__m512i)any);
#elif defined(__AVX2__)
    return _mm256_testz_si256((__m256i)any, (__m256i)any);
#else
    return !(any[0] | any[1] | any[2] | any[3]);
#endif
}

/* The lanes of pack p whose bit is set. */
INLINE pack_mask lanes_in(int32_t bits, int p)
{
    pack_mask bit;
    for (int lane = 0; lane < WIDTH; lane++)
        bit[lane] = 1 << lane;
    return (bit & bits >> p * WIDTH) != 0;
}

#endif
