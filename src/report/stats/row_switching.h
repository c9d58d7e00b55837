/* What joins the intervals of a row, as far as a result tells. A row does not keep its start. */
#ifndef DMCLP_REPORT_STATS_ROW_SWITCHING_H
#define DMCLP_REPORT_STATS_ROW_SWITCHING_H

#include "io/result/row.h"
#include "io/result/run_info.h"

/* Whether the first interval differs from a start. */
bool row_leaves_start(const struct run_info *run, const struct result_row *row);

/* Whether each interval's bound holds for that interval alone. Where rules join the intervals, only
 * the whole has one. `instance` is one of its run, or NULL. */
bool row_has_interval_bounds(const struct run_info *run, const struct result_row *row,
                             const struct instance *instance);

#endif
