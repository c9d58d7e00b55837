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

/* "optimal", "feasible", or "failed" where there is no outcome. */
const char *outcome_name(dmclp_outcome outcome);

static inline bool interval_is_finished(const struct interval_result *result)
{
    return result->outcome != 0 && !result->interrupted;
}

bool row_is_finished(const struct result_row *row);
bool row_is_traced(const struct result_row *row);
bool row_has_all_plans(const struct result_row *row);

/* It borrows from both. Its wall time is the sum of the intervals'. */
struct result_row row_of_solution(const struct instance *instance, const struct solution *solution);

/* Fills in the totals from the intervals. */
void row_add_up(struct result_row *row, double seconds);

#endif
