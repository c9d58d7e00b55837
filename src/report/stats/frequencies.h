/* How often each site is open, over the replicates of each combination of the swept values. */
#ifndef DMCLP_REPORT_STATS_FREQUENCIES_H
#define DMCLP_REPORT_STATS_FREQUENCIES_H

#include "report/stats/reading.h"

struct frequencies {
    struct result_row first; /* of the group, without its results */
    int64_t rows;            /* that have plans, and are not empty: there any plan would do */
    int64_t *opens;          /* intervals x sites */
};

/* From 0 to 1. */
static inline double frequency(const struct frequencies *group, int32_t interval, int32_t site)
{
    return (double)group->opens[(size_t)interval * group->first.sites + site] / (double)group->rows;
}

/* Likewise over all intervals, each counted by its length. */
double frequency_over_time(const struct frequencies *group, int32_t site);

/* Hands each group to `visit`, in the order of the rows, until that fails. The groups live in
 * the reading's scratch. */
typedef dmclp_status frequency_visitor(void *user, const struct frequencies *group,
                                       struct error *error);
dmclp_status visit_frequencies(struct reading *reading, frequency_visitor *visit, void *user,
                               struct error *error);

#endif
