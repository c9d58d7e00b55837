/* The vector operations of the groups engine. A point takes one lane, or several if it is heavy,
 * and its slack is how far the picks' best degrees together exceed its need. */
#ifndef DMCLP_SOLVE_ENGINES_GROUPS_SLACK_H
#define DMCLP_SOLVE_ENGINES_GROUPS_SLACK_H

#include "solve/search/kernel.h"

enum {
    MOST_PICKS = 32,                         /* the slack of so many fits in 16 bits */
    MOST_LANES = 1 << 22,                    /* the weight of so many fits in 31 bits */
    COARSE_SHIFT = 3,                        /* from degrees and slack to their coarse bytes */
    WHOLE_DEGREE = INT8_MAX << COARSE_SHIFT, /* the degree that covers a lane */
    QUAD = 4,                                /* so many lanes in a row have one owner */
    CASES = 8,
    LANE_STEP = 32, /* rows of lanes are padded to a multiple of this */
    QUAD_STEP = 64, /* and rows of quads of this */
};

/* For a pick, a quad and each case: how far the case falls short of the pick's best degrees.
 * Coarse, and rounded down. */
struct shortfalls {
    int8_t of[CASES][QUAD];
};

/* The cases of a pick: every way to pick its sites falls under one of them. */
struct case_table {
    const struct shortfalls *quads; /* NULL if it has none */
    const uint8_t *stakes;          /* per quad: the mean shortfall; the highest owns the quad */
};

struct case_losses {
    int32_t of[CASES], least;
    uint32_t viable; /* a bit for each case that keeps within the margin */
};

/* The lanes at the node last reached, and scratch. */
struct slack_lanes {
    size_t count, quads;    /* both padded */
    const uint8_t *weights; /* per lane */
    int8_t *coarse;         /* per lane: the slack rounded down, or INT8_MAX if it is below 0 */
    uint8_t *top_stakes;    /* per quad */
    uint64_t *unowned;      /* a bit per quad */
};

struct slack_kernel {
    /* Sets `after` to before - old + left + right, and the coarse slack to match. Returns the
     * weight of the lanes whose slack is 0 or more. */
    int32_t (*replace)(const struct slack_lanes *lanes, const int16_t *before, const int16_t *old,
                       const int16_t *left, const int16_t *right, int16_t *after);

    /* A case loses the lanes of its pick's quads where its shortfall exceeds the slack. Returns the
     * margin less the least loss of each table. If that is below 0, `losses` is incomplete. */
    int32_t (*look_ahead)(const struct slack_lanes *lanes, const struct case_table *tables,
                          int32_t count, int32_t margin, struct case_losses *losses);
};

DECLARE_KERNELS(slack_kernel);

#endif
