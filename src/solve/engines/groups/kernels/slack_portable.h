/* The slack kernel's loops, for any processor. */
#ifndef DMCLP_SOLVE_ENGINES_GROUPS_KERNELS_SLACK_PORTABLE_H
#define DMCLP_SOLVE_ENGINES_GROUPS_KERNELS_SLACK_PORTABLE_H

#include "base/array.h"
#include "solve/engines/groups/slack.h"

#include <string.h>

typedef struct {
    int32_t of[CASES];
} case_sums;

static inline int32_t replace(const struct slack_lanes *lanes, const int16_t *before,
                              const int16_t *old, const int16_t *left, const int16_t *right,
                              int16_t *after)
{
    const struct slack_lanes local = *lanes;
    int32_t covered = 0;
#pragma omp simd reduction(+ : covered)
    for (size_t at = 0; at < local.count; at++) {
        const int16_t slack = (int16_t)(before[at] - old[at] + left[at] + right[at]);
        const uint16_t coarse = (uint16_t)slack >> COARSE_SHIFT; /* large if the slack is below 0 */
        after[at] = slack;
        local.coarse[at] = (int8_t)MIN(coarse, INT8_MAX);
        covered += (slack >= 0) * local.weights[at];
    }
    memset(local.unowned, 0xff, local.quads / 8);
    return covered;
}

static inline uint64_t find_equal(const uint8_t *a, const uint8_t *b)
{
    uint64_t bits = 0;
    for (int at = 0; at < QUAD_STEP; at++)
        bits |= (uint64_t)(a[at] == b[at]) << at;
    return bits;
}

/* Sets the top stakes of QUAD_STEP quads, and returns a bit for each that is above 0. */
static inline uint64_t find_top_stakes(const struct slack_lanes *lanes,
                                       const struct case_table *tables, int32_t count, size_t first)
{
    static const uint8_t zeros[QUAD_STEP];
    uint8_t top[QUAD_STEP] = {0};
    for (int32_t t = 0; t < count; t++)
        for (int at = 0; at < QUAD_STEP; at++)
            top[at] = MAX(top[at], tables[t].stakes[first + at]);
    memcpy(lanes->top_stakes + first, top, sizeof top);
    return ~find_equal(top, zeros);
}

static inline case_sums add_losses(case_sums sums, const struct shortfalls *shortfalls,
                                   const int8_t *coarse, const uint8_t *weights)
{
    for (int c = 0; c < CASES; c++)
        for (int at = 0; at < QUAD; at++)
            sums.of[c] += (shortfalls->of[c][at] > coarse[at]) * weights[at];
    return sums;
}

static inline void store_losses(struct case_losses *losses, case_sums sums)
{
    losses->least = INT32_MAX;
    for (int c = 0; c < CASES; c++) {
        losses->of[c] = sums.of[c];
        losses->least = MIN(losses->least, sums.of[c]);
    }
}

static inline uint32_t find_within(const struct case_losses *losses, int32_t most)
{
    uint32_t bits = 0;
    for (int c = 0; c < CASES; c++)
        bits |= (uint32_t)(losses->of[c] <= most) << c;
    return bits;
}

#endif
