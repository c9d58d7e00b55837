/* Several ways of solving the same instances, compared an instance at a time in bounded memory. */
#ifndef DMCLP_REPORT_STATS_COMPARISON_H
#define DMCLP_REPORT_STATS_COMPARISON_H

#include "report/stats/tally.h"

enum { MOST_METHODS = 64, PROFILE_STEPS = 200 };

/* A profile counts instances by a measure, rounded up to the next of PROFILE_STEPS edges. */
enum profile { PROFILE_TIME, PROFILE_GAP, PROFILES };
double profile_edge(enum profile profile, int step); /* a ratio of times, or a gap in percent */

/* What a comparison needs of a row. */
struct outcome_figures {
    double objective, gap, seconds[TIMERS];
    bool optimal, cut_off, is_empty;
};

struct outcome_figures outcome_figures_of(const struct row_stats *stats);

/* Differences and ratios are from the first method, instance by instance. */
struct method_stats {
    struct phrase name;
    int64_t optimal, cut_off, fastest, better, worse;
    struct sample objective, gap, seconds, shifted_log_seconds;
    struct kept_values times[TIMERS];
    struct grid_sample objective_difference, seconds_difference, log_time_ratios[TIMERS];
    int64_t profiles[PROFILES][PROFILE_STEPS];
};

/* Start from zeros, and set the count and the names. In the end, test and free the memory. */
struct comparison {
    int32_t count;
    struct method_stats methods[MOST_METHODS];
    int64_t instances;
    int64_t empty;        /* instances, which count in nothing else */
    int64_t left_out;     /* instances for which some method has no finished plan */
    struct phrase caveat; /* that the methods solved different problems, or empty */
    struct arena memory;
};

/* Takes an item for each method. The instances come in the order of their grid. */
void comparison_add(struct comparison *comparison, struct grid_place place,
                    const struct outcome_figures *figures);

/* The geometric mean of its time over that of the first method. NaN unless all times are known. */
struct estimate time_ratio(const struct method_stats *method, enum timer timer);

typedef struct phrase variant_namer(const struct run_info *run, const int32_t *choices);

/* Compares result files. Each is a method, or several if its sweep file varies solver options.
 * Results of one input are paired by their instances' numbers, and others by the instances'
 * content. `comparison` starts as zeros. */
dmclp_status compare_results(struct reading *readings, int32_t count, variant_namer *name,
                             struct comparison *comparison, struct error *error);

#endif
