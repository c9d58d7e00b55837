/* The one rule of exactness, for the solver, verify and the second prover.
 *
 * A unit is exact if its weights, its times and the cost of a move have at most six decimals, and
 * all its weight is less than 2^53 of the last decimal in use. Whatever a plan is worth is then a
 * whole number of those. Otherwise proofs hold to a relative tolerance: of the value, or in a
 * schedule, whose net value may be near 0, of the weight in reach. */
#ifndef DMCLP_MODEL_EXACTNESS_H
#define DMCLP_MODEL_EXACTNESS_H

#include "model/partition.h"

#define OPTIMAL_TOLERANCE 1e-9

struct exactness {
    bool exact;
    double per_weight, per_time; /* powers of ten that make the weights and the times whole */
    double per_value;            /* likewise a value: their product, or more for a cost */
    double rounding; /* a figure that is summed in doubles may be off by this share of its terms */
};

struct exactness exactness_of(const struct unit *unit, double move_cost);

/* The least power of ten, from `power` up to a million, that makes all the numbers whole; or 0. */
double decimal_power(const double *numbers, size_t count, double power);

/* Of a number from -2^53 to 2^53. */
static inline int64_t nearest_whole(double number)
{
    const int64_t toward_zero = (int64_t)number;
    const double rest = number - (double)toward_zero;
    return toward_zero + (rest >= 0.5) - (rest <= -0.5);
}

/* `to` less `from`, times a power of ten that makes both whole. */
double whole_difference(double from, double to, double power);

/* The rest need an exact unit. */

static inline int64_t whole_weight(const struct exactness *exactness, double weight)
{
    const double scaled = weight * exactness->per_weight;
    return nearest_whole(scaled < 0x1p50 ? scaled
                                         : whole_difference(0, weight, exactness->per_weight));
}

/* What a whole weight of this interval is multiplied by, as with unit_factor. */
int64_t whole_factor(const struct exactness *exactness, const struct unit *unit, int32_t interval);

/* The whole weights that the open sites cover in an interval. `open` has a flag per site. */
int64_t whole_cover(const struct exactness *exactness, const struct instance *instance,
                    int32_t interval, const bool *open);

/* The largest whole value that a stored figure may stand for, if its terms add up to `size`. */
double whole_ceiling(const struct exactness *exactness, double figure, double size);

#endif
