#include "solve/unit/translate.h"

#include "model/exactness.h"

#include <math.h>

enum { MOST_DECIMALS = 6 };

/* The greatest common divisor of the weights times `factor`, or 0 if they are not all whole.
 * Decimal fractions and their sums are inexact in binary, hence the relative tolerance. */
static int64_t common_divisor(const double *weights, size_t count, double factor, double tolerance)
{
    int64_t divisor = 0;
    for (size_t j = 0; j < count; j++) {
        const double scaled = weights[j] * factor;
        int64_t whole = nearest_whole(scaled);
        if (fabs(scaled - (double)whole) > tolerance * scaled)
            return 0;
        while (divisor != 1 && whole != 0) {
            const int64_t rest = divisor % whole;
            divisor = whole;
            whole = rest;
        }
    }
    return divisor > 0 ? divisor : 1;
}

struct scale scale_for(const double *weights, size_t count, int bits)
{
    double total = 0, factor = 1;
    for (size_t j = 0; j < count; j++)
        total += weights[j];
    for (int decimals = 0; decimals <= MOST_DECIMALS && total * factor <= 0x1p53; decimals++) {
        const int64_t divisor = common_divisor(weights, count, factor, decimals > 0 ? 1e-13 : 0);
        if (divisor > 0)
            return (struct scale){0, factor, (double)divisor, true};
        factor *= 10;
    }
    return (struct scale){bits - 1 - ilogb(total), 1, 1, false};
}

int64_t scale_to_search(const struct scale *scale, double weight)
{
    if (scale->exact)
        return nearest_whole(weight * scale->numerator / scale->denominator);
    /* A tiny weight beside huge ones would underflow, and that is not rounding up. */
    return weight > 0 ? (int64_t)fmax(ceil(ldexp(weight, scale->exponent)), 1) : 0;
}

double scale_to_user(const struct scale *scale, int64_t value)
{
    return ldexp((double)value * scale->denominator / scale->numerator, -scale->exponent);
}
