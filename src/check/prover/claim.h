/* A claim that no one plan earns more than a bound from some intervals, in the user's terms. This
 * turns it into the prover's integers, and checks a refutation against the user's weights. */
#ifndef DMCLP_CHECK_PROVER_CLAIM_H
#define DMCLP_CHECK_PROVER_CLAIM_H

#include "check/prover/prover.h"
#include "model/instance.h"

#include <stddef.h>

/* All zeros is a claim about no intervals. */
struct claim {
    int32_t sites, k;
    uint8_t *site_rules;
    struct matrix degrees; /* a point for each row of a matrix that some plan can earn from */
    double *weights;
    size_t weight_capacity;
    double total_weight;
    bool is_inexact; /* some weight or factor is not whole. Set it if the bound is a rounded sum. */
    bool is_short_of_memory;
};

/* Adds an interval, whose value counts `factor` times. All that are added, from any instances, must
 * have the same sites, rules for them, and k. The claim keeps no pointer to the instance. */
void claim_add(struct claim *claim, const struct instance *instance, int32_t interval,
               double factor);

/* The bound must hold exactly if all weights are whole and total at most 2^53, and otherwise to a
 * relative 1e-9. A refutation leaves an allowed plan of k sites in `open`, which has a flag per
 * site, and what that earns in `value`. */
enum proof claim_prove(const struct claim *claim, double bound, double deadline, bool *open,
                       double *value);

void claim_free(struct claim *claim);

#endif
