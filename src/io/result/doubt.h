/* What an earlier version stored that cannot be taken on trust. Its plans and their values are
 * always right. */
#ifndef DMCLP_IO_RESULT_DOUBT_H
#define DMCLP_IO_RESULT_DOUBT_H

#include "io/result/row.h"
#include "io/result/run_info.h"

enum doubt {
    NO_DOUBT,
    /* 0.1.0 could cut the best plan off when degrees were fuzzy. Such a bound may be too low,
     * whether the status is `optimal` or `feasible`. */
    DOUBT_FUZZY,
    /* 0.2.0 could call a schedule with a move cost optimal within OPTIMAL_TOLERANCE, where
     * model/exactness.h allows none. */
    DOUBT_MOVE_COST,
};

bool run_is_of_earlier_version(const struct run_info *run);

/* The doubt that a row with these choices may be under. Its instance decides. */
enum doubt row_doubt(const struct run_info *run, const int32_t *choices);
/* Likewise for any row of the run. */
enum doubt run_doubt(const struct run_info *run);

/* Puts a true bound in place of each doubtful one, and marks it as interrupted, with no effort
 * spent, so that limits apply afresh. `results` has one for each interval. Returns how many. */
int32_t doubt_withdraw(enum doubt doubt, const struct instance *instance,
                       const struct options *options, struct interval_result *results);

/* Whether doubt_withdraw would change this row. */
bool row_is_doubtful(const struct run_info *run, const struct result_row *row,
                     const struct instance *instance);

/* For a message: "fuzzy proofs" and the like, and "dmclp 0.1.0, which could ...". */
const char *doubted_proofs(enum doubt doubt);
const char *doubt_cause(enum doubt doubt);

/* Why an earlier version's hash of an input differs, if source_is_rearranged says so. */
#define REARRANGED_INPUT                                                                           \
    "took the input's times in the unit that it stores and joined its axes by position, but "      \
    "times are now read as hours and axes are joined by their coordinates"

#endif
