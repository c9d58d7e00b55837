/* The scores engine's tuning and its costs of work. No value here can make a result wrong. */
#ifndef DMCLP_SOLVE_ENGINES_SCORES_TUNING_H
#define DMCLP_SOLVE_ENGINES_SCORES_TUNING_H

#include <stdbool.h>
#include <stdint.h>

enum {
    /* Weights are rounded to units of about the mean weight over this, which adds under 1%. */
    MEAN_UNITS = 64,

    /* A dive starts by packing a grid, so it lasts long enough to make that a small share. */
    DIVE_WORK = 1000000,
    DIVE_WORK_PER_LINK = 50,

    /* The random paths of a forecast. The race needs only its order of magnitude, so past
     * the first few they end once they have taken one part in so many of the work that they
     * foresee.
     */
    LEAST_PROBES = 4,
    MOST_PROBES = 32,
    PROBING_SHARE = 50,

    /* A path takes a subtree to grow as a power of its bound's excess: one for each site left to
     * choose, but at most this, or it would never leave the first child. */
    MOST_SIZE_POWER = 6,

    /* A node makes a table of overlaps if the rows that its children have to score are worth its
     * cells, at so many to a row. The columns are limited for the sake of memory. */
    CELLS_PER_ROW = 5,
    MOST_COLUMNS = 1024,

    /* Rows of fewer bytes in all are scored about as fast as a table is consulted. */
    LEAST_TABULATED_BYTES = 3000,
};

/* The pair bound gains little while a point that one site helps can expect this many more. */
static const double MOST_HELPERS = 0.85;

/* The costs of work steer the race, so they follow the time that each step takes. A row costs about
 * a unit, so a descent counts in fine units, of which this many make one. */
enum { FINE_UNITS = 16 };

/* In whole units. */
static inline int64_t packing_work(int64_t points, int64_t links)
{
    return 8 * points + 2 * links;
}

/* The rest are in fine units. `row` is this first cost: that of scoring one row. */
static inline int64_t row_work(int64_t width)
{
    return 20 + width / 7;
}

/* Shares need prices, and products of 16 bits. */
static inline int64_t scoring_work(int64_t rows, int64_t row, bool by_shares)
{
    return 700 + (by_shares ? (rows + 8) * row * 5 / 4 : (rows + 2) * row);
}

/* Ranking compares all pairs. */
static inline int64_t sorting_work(int64_t rows)
{
    return rows * (rows / 2 + 24);
}

/* A pair takes one comparison a lane, where a score takes two. */
static inline int64_t pairing_work(int64_t rows, int64_t row)
{
    return 80 + (rows + 2) * row * 3 / 4;
}

/* Reach is a saturating sum, with no total for each row. */
static inline int64_t reach_work(int64_t rows, int64_t row)
{
    return rows * row / 3;
}

/* A table takes half of all pairs, and a pair less than half the steps of a score. */
static inline int64_t overlapping_work(int64_t rows, int64_t row)
{
    return 400 + rows * (rows + 8) * (row + 12) / 5;
}

static inline int64_t earning_work(int64_t rows, int64_t columns)
{
    return 200 + rows * (30 + columns);
}

static inline int64_t narrowing_work(int64_t rows)
{
    return 400 + 24 * rows;
}

/* An exact value takes two passes over the links of the plan's sites. */
static inline int64_t valuing_work(int64_t sites, int64_t links_per_site)
{
    return 2 * FINE_UNITS * sites * (1 + links_per_site);
}

#endif
