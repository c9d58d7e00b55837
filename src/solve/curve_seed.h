/* The plan and the bound that a point of the curve starts from. */
#ifndef DMCLP_SOLVE_CURVE_SEED_H
#define DMCLP_SOLVE_CURVE_SEED_H

#include "model/partition.h"

/* Fills `start` with the plans of `fewer`, extended to its own k, and with the bounds of `more`.
 * Those two were solved for a smaller and a larger k. False means out of memory. */
bool curve_seed(const struct instance *instance, const struct options *options,
                const struct solution *fewer, const struct solution *more, struct arena *arena,
                struct solution *start);

#endif
