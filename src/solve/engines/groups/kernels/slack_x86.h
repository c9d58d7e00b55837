/* The slack kernel's loops, with AVX2. One vector holds all cases of a quad. */
#ifndef DMCLP_SOLVE_ENGINES_GROUPS_KERNELS_SLACK_X86_H
#define DMCLP_SOLVE_ENGINES_GROUPS_KERNELS_SLACK_X86_H

#include "solve/engines/groups/slack.h"

#include <immintrin.h>
#include <string.h>

typedef __m256i case_sums;

static inline __m256i load(const void *from)
{
    return _mm256_loadu_si256(from);
}

static inline __m256i repeat_quad(const void *from)
{
    int32_t quad;
    memcpy(&quad, from, sizeof quad);
    return _mm256_set1_epi32(quad);
}

static inline int32_t replace(const struct slack_lanes *lanes, const int16_t *before,
                              const int16_t *old, const int16_t *left, const int16_t *right,
                              int16_t *after)
{
    const struct slack_lanes local = *lanes;
    const __m256i zeros = _mm256_setzero_si256(), most = _mm256_set1_epi8(INT8_MAX);
    __m256i covered = zeros;
    for (size_t first = 0; first < local.count; first += LANE_STEP) {
        __m256i halves[2];
        for (size_t half = 0, at = first; half < 2; half++, at += LANE_STEP / 2) {
            const __m256i slack =
                _mm256_add_epi16(_mm256_sub_epi16(load(before + at), load(old + at)),
                                 _mm256_add_epi16(load(left + at), load(right + at)));
            _mm256_storeu_si256((__m256i *)(after + at), slack);
            halves[half] = _mm256_srai_epi16(slack, COARSE_SHIFT);
        }
        const __m256i packed =
            _mm256_permute4x64_epi64(_mm256_packs_epi16(halves[0], halves[1]), 0xd8);
        const __m256i coarse = _mm256_min_epu8(packed, most);
        _mm256_storeu_si256((__m256i *)(local.coarse + first), coarse);
        ((uint8_t *)local.unowned)[first / LANE_STEP] =
            (uint8_t)~_mm256_movemask_ps((__m256)_mm256_cmpeq_epi32(coarse, most));
        const __m256i weights =
            _mm256_andnot_si256(_mm256_cmpgt_epi8(zeros, packed), load(local.weights + first));
        covered = _mm256_add_epi32(covered, _mm256_sad_epu8(weights, zeros));
    }
    const __m128i half =
        _mm_add_epi32(_mm256_castsi256_si128(covered), _mm256_extracti128_si256(covered, 1));
    return _mm_cvtsi128_si32(_mm_add_epi32(half, _mm_unpackhi_epi64(half, half)));
}

static inline uint64_t bits_of(__m256i low, __m256i high)
{
    return (uint32_t)_mm256_movemask_epi8(low) | (uint64_t)_mm256_movemask_epi8(high) << 32;
}

static inline uint64_t find_equal(const uint8_t *a, const uint8_t *b)
{
    return bits_of(_mm256_cmpeq_epi8(load(a), load(b)),
                   _mm256_cmpeq_epi8(load(a + 32), load(b + 32)));
}

static inline uint64_t find_top_stakes(const struct slack_lanes *lanes,
                                       const struct case_table *tables, int32_t count, size_t first)
{
    const __m256i zeros = _mm256_setzero_si256();
    __m256i low = zeros, high = zeros;
    for (int32_t t = 0; t < count; t++) {
        low = _mm256_max_epu8(low, load(tables[t].stakes + first));
        high = _mm256_max_epu8(high, load(tables[t].stakes + first + 32));
    }
    _mm256_storeu_si256((__m256i *)(lanes->top_stakes + first), low);
    _mm256_storeu_si256((__m256i *)(lanes->top_stakes + first + 32), high);
    return ~bits_of(_mm256_cmpeq_epi8(low, zeros), _mm256_cmpeq_epi8(high, zeros));
}

/* A lane that is lost compares as -1, which the second product turns round. */
static inline case_sums add_losses(case_sums sums, const struct shortfalls *shortfalls,
                                   const int8_t *coarse, const uint8_t *weights)
{
    const __m256i lost = _mm256_cmpgt_epi8(load(shortfalls), repeat_quad(coarse));
    const __m256i pairs = _mm256_maddubs_epi16(repeat_quad(weights), lost);
    return _mm256_add_epi32(sums, _mm256_madd_epi16(pairs, _mm256_set1_epi16(-1)));
}

static inline void store_losses(struct case_losses *losses, case_sums sums)
{
    _mm256_storeu_si256((__m256i *)losses->of, sums);
    __m128i least = _mm_min_epi32(_mm256_castsi256_si128(sums), _mm256_extracti128_si256(sums, 1));
    least = _mm_min_epi32(least, _mm_unpackhi_epi64(least, least));
    losses->least = _mm_cvtsi128_si32(_mm_min_epi32(least, _mm_srli_epi64(least, 32)));
}

static inline uint32_t find_within(const struct case_losses *losses, int32_t most)
{
    return (uint32_t)_mm256_movemask_ps(
        (__m256)_mm256_cmpgt_epi32(_mm256_set1_epi32(most + 1), load(losses->of)));
}

#endif
