/* The sites that open and close in a row's intervals. The first interval follows a layout only in a
 * cycle or after a start, and a row does not keep its start. */
#ifndef DMCLP_REPORT_STATS_ROW_SWITCHING_H
#define DMCLP_REPORT_STATS_ROW_SWITCHING_H

#include "io/result/row.h"
#include "io/result/run_info.h"
#include "model/switching.h"

/* Whether the first interval differs from a start. */
bool row_leaves_start(const struct run_info *run, const struct result_row *row);

/* Whether each interval's bound holds for that interval alone. Where rules join the intervals, only
 * the whole has one. `instance` is as below. */
bool row_has_interval_bounds(const struct run_info *run, const struct result_row *row,
                             const struct instance *instance);

/* At the start of an interval. If the row leaves a start, `instance` must be one of its run, which
 * all have the same start; otherwise it may be NULL. False means out of memory. */
bool row_switching(struct switching *switching, const struct result_row *row,
                   const struct instance *instance, int32_t interval);

#endif
