/* Statistics of many results, gathered an instance at a time. */
#ifndef DMCLP_REPORT_STATS_TALLY_H
#define DMCLP_REPORT_STATS_TALLY_H

#include "report/stats/reading.h"

/* Proofs hold within this share, where the weights are not whole. */
#define NEGLIGIBLE_PERCENT 1e-7

/* Whether a limit or a signal ended the solve before its method would have. */
bool row_is_cut_off(const struct run_info *run, const struct result_row *row);

/* What statistics need of a row. */
struct row_stats {
    int64_t instance;
    int32_t variant; /* which of the sweep file's choices of solver options */
    int32_t *choices;
    struct totals totals; /* no outcome if it failed */
    struct phrase failure;
    bool cut_off, traced;
    int32_t
        problem; /* the same for variants that differ only in how they search; below `variants` */
    /* The percentage by which it falls short of the best variant on the same problem, and whether
     * that one is proven. NaN if it failed, or if not all variants have finished yet. */
    double loss;
    bool best_is_proven;
};

/* All zeros is empty. The samples leave out failed rows; shares are percentages. */
struct tally {
    int64_t rows, optimal, failed, cut_off;
    int64_t lossless, against_proven; /* of those in `loss` */
    struct sample objective, bound, coverage, gap, seconds, shifted_log_seconds, loss;
};

void tally_add(struct tally *tally, const struct row_stats *stats);

static inline int64_t tally_unproven(const struct tally *tally)
{
    return tally->rows - tally->optimal - tally->failed;
}

/* How often no other variant did better. */
struct estimate tally_lossless(const struct tally *tally);

/* The mean of a sample that cannot be negative or pass `most`, and so neither can its interval. */
struct estimate bounded_mean(const struct sample *sample, double most);

double coverage_percent(double value, double total_weight);
double gap_percent(double value, double bound);

/* Whether the sweep file has the same problem solved in several ways. */
bool compares_methods(const struct run_info *run);

/* Hands each chosen row to `visit`, in order, once the other rows of its instance are known. */
typedef void stats_visitor(void *user, const struct row_stats *stats);
dmclp_status visit_row_stats(struct reading *reading, stats_visitor *visit, void *user,
                             struct error *error);

/* A tally for each combination of the swept values, in the order of the rows. */
typedef void group_visitor(void *user, const int32_t *choices, const struct tally *tally);
struct group_tallies {
    const struct run_info *run;
    group_visitor *visit;
    void *user;
    struct tally *tallies; /* of the current combination, per variant */
    int32_t *choices;      /* likewise */
};

/* False means out of memory. group_tallies_add is a stats_visitor. group_tallies_end visits the
 * last. */
bool group_tallies_begin(struct group_tallies *grouping, const struct run_info *run,
                         group_visitor *visit, void *user);
void group_tallies_add(void *user, const struct row_stats *stats);
void group_tallies_end(struct group_tallies *grouping);

#endif
