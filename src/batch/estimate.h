/* What a run would cost, from solving a small sample of its rows on one thread. */
#ifndef DMCLP_BATCH_ESTIMATE_H
#define DMCLP_BATCH_ESTIMATE_H

#include "batch/job.h"

struct run_estimate {
    int64_t sampled;
    int64_t cut_short; /* samples that were stopped, so that the time is only a lower limit */
    int64_t failed;
    double core_seconds, output_bytes, log_bytes; /* of the whole run */
    double most_memory;                           /* that one thread needs for one sample */
};

/* Takes from half a second to about ten. The work has one slice. */
dmclp_status estimate_run(const struct work *work, struct run_estimate *estimate,
                          struct error *error);

#endif
