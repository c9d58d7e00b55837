/* Version 0.1.0 could cut the best plan off when degrees were fuzzy. Its plans and their values are
 * right, but such a bound may be too low, whether the status is `optimal` or `feasible`. */
#ifndef DMCLP_IO_RESULT_DOUBT_H
#define DMCLP_IO_RESULT_DOUBT_H

#include "io/result/row.h"
#include "io/result/run_info.h"

#define DOUBTFUL_VERSION "0.1.0"

bool run_is_of_doubtful_version(const struct run_info *run);

/* Whether this interval's bound is a fuzzy one of that version. `choices` are those of its row. */
bool bound_is_doubtful(const struct run_info *run, const int32_t *choices,
                       const struct instance *instance, int32_t interval);

/* Keeps the plan, and puts in place of the bound one that takes no search. */
void bound_withdraw(struct interval_result *result);

#endif
