/* The two halves of a pass over the buckets, which solves the priced problem: the covered weight
 * less the prices of the open copies. */
#ifndef DMCLP_SOLVE_ENGINES_ELIMINATION_PASS_H
#define DMCLP_SOLVE_ENGINES_ELIMINATION_PASS_H

#include "solve/engines/elimination/buckets.h"
#include "solve/search/kernel.h"

/* A load may reach this far past a table's end. */
enum { CELLS_PER_VECTOR = 4 };

struct pass_kernel {
    /* Fills the result of bucket b from its inputs. */
    void (*eliminate)(const struct buckets *buckets, int32_t b, int64_t price);

    /* Goes back through the buckets, and writes for each whether its copy opens. If `as_one`, the
     * copies of a site decide together, which makes a plan. Otherwise the choices are optimal.
     * `cells` is scratch with an item per bucket. */
    void (*choose)(const struct buckets *buckets, const int64_t *prices, bool as_one,
                   uint32_t *cells, bool *open);
};
DECLARE_KERNELS(pass_kernel);

/* What opening the site adds to the inputs of bucket b, in one cell of its result. */
static inline int64_t gain_of_opening(const struct buckets *buckets, int32_t b, uint32_t cell)
{
    int64_t gain = 0;
    FOR_INPUTS (f, buckets, b) {
        const struct factor *input = &buckets->factors[*f];
        const int64_t *closed = input->table + input_cell(input, cell, false);
        gain += closed[(size_t)1 << (input->width - 1)] - *closed;
    }
    return gain;
}

#endif
