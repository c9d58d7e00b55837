/* A row is one solve of an instance under one choice of solver options. This is its result. */
#ifndef DMCLP_IO_RESULT_ROW_H
#define DMCLP_IO_RESULT_ROW_H

#include "model/solution.h"

struct result_row {
    int64_t index;          /* among the rows of all shards */
    int64_t instance;       /* the number that users see */
    uint64_t fingerprint;   /* of the instance, or 0 if it is not known */
    const int32_t *choices; /* for each parameter of the run, an index into its values */
    const char *failure;    /* the reason, or NULL. A failed row has no intervals. */
    int32_t sites, points, intervals;
    const double *times; /* intervals + 1 */
    const struct interval_result *results;
    /* `seconds` is the wall time of solving. Those of a failed row are NaN, with no outcome. */
    struct totals totals;
};

/* The numbers of a struct interval_result in the body of a record. Stored logs fix this list. */
#define UNTAGGED_NUMBERS(X)                                                                        \
    X(double, value)                                                                               \
    X(double, bound)                                                                               \
    X(double, total_weight)                                                                        \
    X(double, reachable_weight)                                                                    \
    X(double, required_value)                                                                      \
    X(double, paper_dual)                                                                          \
    X(double, seconds)                                                                             \
    X(int64_t, work)                                                                               \
    X(int64_t, nodes)                                                                              \
    X(int32_t, k)

/* All that a result file has a column of. A new one goes here, and gets a tag in record.c. */
#define INTERVAL_NUMBERS(X) UNTAGGED_NUMBERS(X) X(double, cpu_seconds)

/* "optimal", "feasible", or "failed" where there is no outcome. */
const char *outcome_name(dmclp_outcome outcome);

static inline bool interval_is_finished(const struct interval_result *result)
{
    return result->outcome != 0 && !result->interrupted;
}

bool row_is_finished(const struct result_row *row);
bool row_is_traced(const struct result_row *row);
bool row_has_all_plans(const struct result_row *row);

/* Fills in the totals from the intervals. */
void row_add_up(struct result_row *row, double seconds);

#endif
