/* Checks a result against its input, from the definitions alone: no code of the search is used. */
#ifndef DMCLP_CHECK_VERIFY_H
#define DMCLP_CHECK_VERIFY_H

#include "report/stats/reading.h"

#include <stdio.h>

struct verdict {
    int64_t rows, plans, optimal_plans; /* that were checked */
    int64_t failed_rows;                /* recorded as failed, and so with nothing to check */
    int64_t faults;
    bool has_fixed_rows;
};

/* Prints the first faults, a line each. An error means that the checking could not go on. */
dmclp_status verify_results(struct reading *reading, FILE *out, struct verdict *verdict,
                            struct error *error);

/* Checks one row that has not failed, and names its first fault. Any thread may call. */
dmclp_status verify_row(const struct result_row *row, const struct instance *instance, bool fixed,
                        struct error *fault);

#endif
