#include "api/handles.h"

#include "io/result/figures.h"
#include "model/moves.h"

#include <stdlib.h>

dmclp_outcome dmclp_result_outcome(const dmclp_result *result)
{
    return result->row.totals.outcome;
}

double dmclp_result_objective(const dmclp_result *result)
{
    return result->row.totals.objective;
}

double dmclp_result_bound(const dmclp_result *result)
{
    return result->row.totals.bound;
}

double dmclp_result_integral(const dmclp_result *result)
{
    return result->row.totals.integral;
}

int64_t dmclp_result_moves(const dmclp_result *result)
{
    return result->row.totals.moves;
}

int64_t dmclp_result_switches(const dmclp_result *result)
{
    return result->row.totals.switches;
}

dmclp_status dmclp_result_interval(const dmclp_result *result, int32_t interval,
                                   dmclp_interval *out)
{
    *out = (dmclp_interval){0};
    if (interval < 0 || interval >= result->solution->intervals)
        return DMCLP_E_INPUT;
    const struct interval_result *results = result->solution->results, *found = &results[interval];
    *out = (dmclp_interval){.outcome = found->outcome,
                            .moves = changes_into(results, interval).moves,
                            .value = found->value,
                            .bound = found->bound,
                            .total_weight = found->total_weight,
                            .reachable_weight = found->reachable_weight,
                            .paper_dual = found->paper_dual};
    return DMCLP_OK;
}

static dmclp_status copy_figures(const dmclp_result *result, const char *const *names,
                                 bool of_intervals, double *values)
{
    for (; *names; names++) {
        const enum figure figure = figure_named(*names, of_intervals);
        if (!figure || FIGURES[figure].kind > KIND_STATUS)
            return DMCLP_E_INPUT;
        for (int32_t s = 0; s < (of_intervals ? result->row.intervals : 1); s++)
            *values++ =
                figure_number(figure, &(struct figure_place){.row = &result->row, .interval = s});
    }
    return DMCLP_OK;
}

dmclp_status dmclp_result_figures(const dmclp_result *result, const char *const *names,
                                  double *values)
{
    return copy_figures(result, names, false, values);
}

dmclp_status dmclp_result_interval_figures(const dmclp_result *result, const char *const *names,
                                           double *values)
{
    return copy_figures(result, names, true, values);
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
    if (!result)
        return;
    free(result->solution);
    free(result->times);
    free(result);
}
