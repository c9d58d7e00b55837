#include "io/result/row.h"

#include <math.h>

const char *outcome_name(dmclp_outcome outcome)
{
    return outcome == DMCLP_OPTIMAL ? "optimal" : outcome == DMCLP_FEASIBLE ? "feasible" : "failed";
}

bool row_is_finished(const struct result_row *row)
{
    for (int32_t s = 0; s < row->intervals; s++)
        if (!interval_is_finished(&row->results[s]))
            return false;
    return true;
}

bool row_is_traced(const struct result_row *row)
{
    for (int32_t s = 0; s < row->intervals; s++)
        if (row->results[s].trace.count > 0)
            return true;
    return false;
}

bool row_has_all_plans(const struct result_row *row)
{
    for (int32_t s = 0; s < row->intervals; s++)
        if (!row->results[s].outcome)
            return false;
    return true;
}

struct result_row row_of_solution(const struct instance *instance, const struct solution *solution)
{
    return (struct result_row){
        .sites = instance->sites,
        .points = instance->points,
        .intervals = solution->intervals,
        .times = instance->times,
        .results = solution->results,
        .totals = solution_totals(solution->results, instance->times, solution->intervals)};
}

void row_add_up(struct result_row *row, double seconds)
{
    static const struct totals failed = {
#define TOTAL(name, kind, over_time) .name = NOT_RECORDED(kind),
#include "model/figures.def"
        .integral = NAN, .objective = NAN};
    row->totals =
        row->intervals > 0 ? solution_totals(row->results, row->times, row->intervals) : failed;
    row->totals.seconds = seconds;
}
