/* The vector operations of crisp annealing. A table has a number for each position of a tiling. */
#ifndef DMCLP_SOLVE_PLANS_TABLES_H
#define DMCLP_SOLVE_PLANS_TABLES_H

#include "solve/plans/tiling.h"

/* A point's weight leaves one table and enters another, at the positions of its sites. */
struct transfer {
    int32_t point;
    float weight;
    struct lanes *from, *to;
};

enum { NOISE_PERIOD = 1 << 12, ROW_STEP = 64 };

/* The positions of the listed blocks get the noise from `first` on, in turn, times the temperature.
 */
struct site_draw {
    const float *noise; /* NOISE_PERIOD + LANES draws */
    int32_t first;
    float temperature;
    const int32_t *blocks;
    int32_t count;
};

struct table_kernel {
    void (*transfer)(const struct tiling *tiling, const struct transfer *transfers, int32_t count);

    /* The position at which the two tables and the noise add up to the most. */
    int32_t (*best_position)(const struct lanes *a, const struct lanes *b,
                             const struct site_draw *draw);

    /* For tabu search: the largest sum of two rows, whose length is a multiple of ROW_STEP. */
    int16_t (*largest_sum)(const int16_t *a, const int16_t *b, int32_t length);
};
DECLARE_KERNELS(table_kernel);

#endif
