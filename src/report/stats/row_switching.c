#include "report/stats/row_switching.h"

#include "model/rules.h"

bool row_leaves_start(const struct run_info *run, const struct result_row *row)
{
    return row->intervals > 0 && row->results->lead_in.changes.switches > 0 &&
           !run_options(run, row->choices).cyclic;
}

bool row_has_interval_bounds(const struct run_info *run, const struct result_row *row,
                             const struct instance *instance)
{
    const struct options options = run_options(run, row->choices);
    const bool may_have_start = run->edits.start || (!instance && run->kind != SOURCE_SWEEP &&
                                                     row->totals.outcome != DMCLP_OPTIMAL);
    return !is_schedule(instance, &options) && !may_have_start &&
           (!options.fixed || row->intervals == 1);
}
