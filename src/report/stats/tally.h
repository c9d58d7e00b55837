/* What a row tells, and statistics of many rows, gathered an instance at a time. */
#ifndef DMCLP_REPORT_STATS_TALLY_H
#define DMCLP_REPORT_STATS_TALLY_H

#include "report/stats/reading.h"

/* Proofs hold within this share, where the weights are not whole. */
#define NEGLIGIBLE_PERCENT 1e-7

/* Whether a limit or a signal ended the solve before its method would have. */
bool row_is_cut_off(const struct run_info *run, const struct result_row *row);

/* No plan covers any weight, so every method finds the optimum and proves it. */
static inline bool is_empty(const struct totals *totals)
{
    return totals->reachable_weight == 0;
}

enum timer { WALL_TIME, CPU_TIME, TIMERS };

static inline double seconds_by(enum timer timer, const struct totals *totals)
{
    return timer == CPU_TIME ? totals->cpu_seconds : totals->seconds;
}

/* What statistics need of a row. */
struct row_stats {
    int64_t instance;
    struct grid_place place;
    int32_t variant; /* which of the sweep file's choices of solver options */
    int32_t *choices;
    struct totals totals; /* no outcome if it failed */
    struct phrase failure;
    double coverage; /* in percent; NaN if there is no weight to cover */
    double shifted_log_seconds;
    bool cut_off, traced;
    /* The same for variants that differ only in how they search; below `variants`. */
    int32_t problem;
    bool is_compared; /* it has not failed, and there are variants, which have all finished */
    /* The percentage by which it falls short of the best variant on the same problem, and whether
     * that one is proven. NaN unless it is compared, and not empty. */
    double loss;
    bool best_is_proven;
};

/* All zeros is empty. The samples leave out failed rows, and `gap` empty instances too. */
struct tally {
    int64_t rows, optimal, failed, cut_off, empty;
    struct sample objective, bound, gap, seconds, cpu_seconds, shifted_log_seconds;
    struct grid_sample coverage; /* of the instances that have any weight */
    struct kept_values times[TIMERS];

    /* Of the rows that have a loss. The last two are 1 or 0. */
    int64_t against_proven;
    struct grid_sample loss, lossless, proven;
};

void tally_add(struct tally *tally, const struct row_stats *stats, struct grid_place place,
               struct arena *arena);

static inline int64_t tally_unproven(const struct tally *tally)
{
    return tally->rows - tally->optimal - tally->failed;
}

/* The mean of percentages. Its interval stays within 0 and 100 if they all do. */
struct estimate mean_percent(const struct grid_sample *percentages);

/* Net of the cost of moves, either may be negative. The share is then of the larger in size. */
double gap_percent(double value, double bound);

/* Whether the sweep file has the same problem solved in several ways. */
bool compares_methods(const struct run_info *run);

/* Hands each chosen row to `visit` unless that is NULL, in order, once the other rows of its
 * instance are known. `visit_group` gets a tally for each combination of the swept values. */
typedef void stats_visitor(void *user, const struct row_stats *stats);
typedef void group_visitor(void *user, const int32_t *choices, const struct tally *tally);
dmclp_status visit_row_stats(struct reading *reading, stats_visitor *visit,
                             group_visitor *visit_group, void *user, struct error *error);

/* Whether the first interval differs from a start, which a row does not keep. */
bool row_leaves_start(const struct run_info *run, const struct result_row *row);

/* Whether each interval's bound holds for that interval alone. Where rules join the intervals, only
 * the whole has one. `instance` is one of its run, or NULL. */
bool row_has_interval_bounds(const struct run_info *run, const struct result_row *row,
                             const struct instance *instance);

#endif
