#include "report/stats/row_switching.h"

#include "base/array.h"
#include "model/rules.h"

#include <stdlib.h>

static bool begins_with_switch(const struct result_row *row)
{
    return row->intervals > 0 && row->results->lead_in.changes.switches > 0;
}

bool row_leaves_start(const struct run_info *run, const struct result_row *row)
{
    return begins_with_switch(row) && !run_options(run, row->choices).cyclic;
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

static bool find_between(struct switching *switching, struct interval_result before,
                         struct interval_result after)
{
    return switching_find(switching, (const struct interval_result[]){before, after}, 1);
}

bool row_switching(struct switching *switching, const struct result_row *row,
                   const struct instance *instance, int32_t interval)
{
    if (interval > 0 || !begins_with_switch(row))
        return switching_find(switching, row->results, interval);
    if (!instance || !instance->start)
        return find_between(switching, row->results[row->intervals - 1], row->results[0]);
    struct interval_result start = {.open = array_new(instance->sites, sizeof *start.open)};
    for (int32_t site = 0; start.open && site < instance->sites; site++)
        if (instance->start[site])
            start.open[start.k++] = site;
    const bool found = start.open && find_between(switching, start, row->results[0]);
    free(start.open);
    return found;
}
