/* What a common plan is measured against: the plan that is best for the base instance, which
 * ignores the uncertainty, and each member's own optimum, which takes foresight. */
#ifndef DMCLP_BATCH_COMMON_GAINS_H
#define DMCLP_BATCH_COMMON_GAINS_H

#include "base/arena.h"
#include "io/result/row.h"

struct batch;

/* Means over a group. NaN stands for what has failed, been interrupted or run out of time. */
struct common_gains {
    int64_t members;
    bool has_base;
    double base_objective; /* NaN unless the base's plan is proven: a poor one inflates the gain */
    struct solution *base_plans; /* scored on the group, for a row that trails them; or NULL */
    double foresight_objective, foresight_bound;
    /* The weight in reach that the members' own bounds rule out: per interval, or else one mean
     * over time where the intervals are `joined`. A member that was not solved rules out none. */
    double *ruled_out;
    bool joined;
};

/* All zeros has none. */
struct run_gains {
    struct common_gains *rows; /* for each row of the run, or NULL */
    int64_t count;
    struct result_row tightened;
    struct arena memory, row_memory;
};

/* Every rank calls it once the rows are solved, and shares in the solving. It sets batch->gains if
 * this is a finished run of common plans. */
void common_gains_find(struct batch *batch, double seconds_spent);

/* Replaces an unproven row by a copy, valid until the next call. That has the base's plans where
 * they are better, and the mean of the members' own bounds where it is lower, since no common plan
 * beats it. False means out of memory. */
bool common_gains_tighten(struct batch *batch, const struct result_row **row);

void common_gains_free(struct run_gains *gains);

#endif
