/* Turns any multipliers, however they were found, into a true bound and safe fixings. Nothing else
 * in this folder prunes. */
#ifndef DMCLP_LINEAR_CERTIFICATE_H
#define DMCLP_LINEAR_CERTIFICATE_H

#include "solve/engines/linear/relaxation.h"

struct certifier {
    const struct relaxation *lp;
    int64_t total; /* the weight that losses are taken from */
    double *price, *prefix, *score;
    int32_t *order;
};

/* Test arena->failed. */
struct certifier certifier_new(struct arena *arena, const struct relaxation *lp, int64_t total);

/* Bounds the plans that agree with `state` and meet each row that has a price. If the bound reaches
 * `target`, it also fixes the sites on which all such plans that reach it agree. */
int64_t certify(const struct certifier *certifier, const double *price, int64_t target,
                uint8_t *state);

/* The bound for a least loss, of which `error` may be due to rounding. */
int64_t bound_of_loss(int64_t total, double loss, double error);

/* Moves the `wanted` items with the largest keys to the front, in no order. Ties go to the lower
 * item. If there are more items, the best of the others comes next. */
void rank_largest(int32_t *items, int32_t count, int32_t wanted, const double *key);

#endif
