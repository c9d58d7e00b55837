#include "model/solution.h"

#include "model/moves.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

struct solution *solution_new(const struct instance *instance)
{
    size_t sites = 0;
    for (int32_t s = 0; s < instance->intervals; s++)
        sites += instance->k[s];
    struct solution *solution =
        calloc(1, sizeof *solution + instance->intervals * sizeof *solution->results +
                      sites * sizeof(int32_t));
    if (!solution)
        return NULL;
    solution->intervals = instance->intervals;
    int32_t *open = (int32_t *)(solution->results + instance->intervals);
    for (int32_t s = 0; s < instance->intervals; s++) {
        solution->results[s] =
            (struct interval_result){.k = instance->k[s], .open = open, .paper_dual = NAN};
        open += instance->k[s];
    }
    return solution;
}

bool solution_has_one_layout(const struct solution *solution)
{
    const struct interval_result *first = solution->results;
    for (const struct interval_result *plan = first; plan < first + solution->intervals; plan++)
        if (plan->k != first->k ||
            memcmp(plan->open, first->open, first->k * sizeof *first->open) != 0)
            return false;
    return true;
}

struct totals solution_totals(const struct interval_result *results, const double *times,
                              int32_t intervals)
{
    struct totals totals = {.outcome = DMCLP_OPTIMAL};
    for (int32_t s = 0; s < intervals; s++) {
        const double length = times[s + 1] - times[s];
        if (results[s].outcome != DMCLP_OPTIMAL)
            totals.outcome = DMCLP_FEASIBLE;
        totals.integral += length * results[s].value;
        totals.bound += length * results[s].bound;
        totals.total_weight += length * results[s].total_weight;
        totals.reachable_weight += length * results[s].reachable_weight;
        totals.required_value += length * results[s].required_value;
        totals.seconds += results[s].seconds;
        totals.cpu_seconds += results[s].cpu_seconds;
        const struct changes changes =
            results[s].outcome ? changes_into(results, s) : (struct changes){0};
        totals.moves += changes.moves;
        totals.switches += changes.switches;
    }
    const double cost = intervals > 0 ? results->lead_in.move_cost * (double)totals.moves : 0;
    totals.integral -= cost;
    totals.bound -= cost;
    const double span = times[intervals] - times[0];
    totals.objective = totals.integral / span;
    totals.bound /= span;
    totals.total_weight /= span;
    totals.reachable_weight /= span;
    totals.required_value /= span;
    return totals;
}
