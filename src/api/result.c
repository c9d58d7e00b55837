#include "api/handles.h"

#include "model/moves.h"

#include <stdlib.h>

dmclp_outcome dmclp_result_outcome(const dmclp_result *result)
{
    return result->totals.outcome;
}

double dmclp_result_objective(const dmclp_result *result)
{
    return result->totals.objective;
}

double dmclp_result_bound(const dmclp_result *result)
{
    return result->totals.bound;
}

double dmclp_result_integral(const dmclp_result *result)
{
    return result->totals.integral;
}

int64_t dmclp_result_moves(const dmclp_result *result)
{
    return result->totals.moves;
}

int64_t dmclp_result_switches(const dmclp_result *result)
{
    return result->totals.switches;
}

dmclp_status dmclp_result_interval(const dmclp_result *result, int32_t interval,
                                   dmclp_interval *out)
{
    *out = (dmclp_interval){0};
    if (interval < 0 || interval >= result->solution->intervals)
        return DMCLP_E_INPUT;
    const struct interval_result *results = result->solution->results, *found = &results[interval];
    *out = (dmclp_interval){.outcome = found->outcome,
                            .moves = found->outcome ? changes_into(results, interval).moves : 0,
                            .value = found->value,
                            .bound = found->bound,
                            .total_weight = found->total_weight,
                            .reachable_weight = found->reachable_weight,
                            .paper_dual = found->paper_dual};
    return DMCLP_OK;
}

dmclp_status dmclp_result_sites(const dmclp_result *result, int32_t interval, const int32_t **sites,
                                size_t *count)
{
    *sites = NULL;
    *count = 0;
    if (interval < 0 || interval >= result->solution->intervals)
        return DMCLP_E_INPUT;
    const struct interval_result *found = &result->solution->results[interval];
    *sites = found->open;
    *count = found->outcome ? found->k : 0;
    return DMCLP_OK;
}

void dmclp_result_free(dmclp_result *result)
{
    if (result)
        free(result->solution);
    free(result);
}
