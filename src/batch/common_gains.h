/* What a common plan is measured against: the plan that is best for the base instance, which
 * ignores the uncertainty, and each member's own optimum, which takes foresight. */
#ifndef DMCLP_BATCH_COMMON_GAINS_H
#define DMCLP_BATCH_COMMON_GAINS_H

#include "batch/batch.h"

/* Means over a group. NaN stands for what has failed, been interrupted or run out of time. */
struct common_gains {
    int64_t members;
    double base_objective; /* also NaN if the input has no base */
    bool base_is_proven;
    double foresight_objective, foresight_bound;
};

/* Every rank calls it after batch_run, and shares in the solving. Gives an array to free(), with an
 * item for each row of the run; or NULL unless it is a finished run of common plans. */
struct common_gains *common_gains_find(const struct batch *batch);

#endif
