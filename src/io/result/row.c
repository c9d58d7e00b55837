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

void row_add_up(struct result_row *row, double seconds)
{
    row->totals = row->intervals > 0
                      ? solution_totals(row->results, row->times, row->intervals)
                      : (struct totals){0, NAN, NAN, NAN, NAN, NAN, NAN, .cpu_seconds = NAN};
    row->totals.seconds = seconds;
}
