/* Turns timed runs of the same work into the measures of a scalability study. */
#ifndef DMCLP_REPORT_STATS_SCALING_H
#define DMCLP_REPORT_STATS_SCALING_H

#include "base/error.h"
#include "report/stats/statistics.h"

#include <stdbool.h>

/* The repeats of one layout of ranks and threads. NaN where a measure does not apply. */
struct scaling_row {
    int32_t ranks, threads;
    int64_t cores, instances;
    struct sample seconds;
    double median_seconds;
    double ideal; /* the cores, over those of the first row */
    double speed_up, efficiency, serial_fraction;
    double imbalance;            /* the busiest rank's solving time over the mean, less 1 */
    double solving, waiting, io; /* shares of 1 */
};

struct scaling {
    bool weak; /* the work grows with the cores; otherwise it is the same for all */
    int32_t count;
    struct scaling_row *rows; /* by cores, then threads; free() them */
};

/* Refuses runs that cannot be compared, and says why. */
dmclp_status scaling_read(char *const *paths, int32_t count, struct scaling *scaling,
                          struct error *error);

/* Fills in the measures that compare each row's median time with the first row's. */
void scaling_compare(struct scaling *scaling);

#endif
