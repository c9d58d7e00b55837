/* Turns timed runs of the same work into the measures of a scalability study. */
#ifndef DMCLP_REPORT_STATS_SCALING_H
#define DMCLP_REPORT_STATS_SCALING_H

#include "io/result/run_info.h"
#include "report/stats/statistics.h"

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

/* One timed run. */
struct scaling_run {
    const char *path;
    const char *identity;
    const char *recipe; /* the identity, without what may grow in a weak study */
    int32_t ranks, threads;
    int64_t instances;
    double seconds, imbalance;
    struct rank_seconds total;
    struct provenance provenance;
    double cpu_share; /* the CPU time over the time that its threads were solving, or NaN */
    bool is_starved;  /* its threads had work, but did not get a core each */
};

struct scaling {
    bool weak; /* the work grows with the cores; otherwise it is the same for all */
    int32_t count;
    struct scaling_row *rows; /* by cores, then threads */
    int32_t run_count;
    struct scaling_run *runs; /* as given */
    struct arena memory;
};

/* Refuses runs that cannot be compared, and says why. Free the memory even on failure. */
dmclp_status scaling_read(char *const *paths, int32_t count, struct scaling *scaling,
                          struct error *error);

/* Fills in the measures that compare each row's median time with the first row's. */
void scaling_compare(struct scaling *scaling);

#endif
