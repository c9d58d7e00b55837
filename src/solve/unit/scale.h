/* Turns the user's weights into the whole numbers that the search adds up. */
#ifndef DMCLP_SOLVE_UNIT_SCALE_H
#define DMCLP_SOLVE_UNIT_SCALE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* A weight w becomes w * 2^exponent * numerator / denominator. */
struct scale {
    int exponent;
    double numerator, denominator;
    bool exact; /* otherwise each weight is rounded up */
};

/* Small whole numbers prune best, since a better plan must then gain a whole unit. So weights with
 * a few decimals are multiplied out and a common divisor is taken off. Others fill so many bits. */
struct scale scale_for(const double *weights, size_t count, int bits);

int64_t scale_to_search(const struct scale *scale, double weight);
double scale_to_user(const struct scale *scale, int64_t value);

#endif
