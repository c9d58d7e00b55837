#include "model/solution.h"

#include "base/array.h"
#include "model/moves.h"

#include <math.h>
#include <stdlib.h>

const struct interval_result UNSOLVED = {
#define FIELD(name, kind, tag) .name = KIND_##kind == KIND_OPTIONAL ? NOT_RECORDED(kind) : 0,
#include "model/figures.def"
};

bool site_list_has(struct site_list list, int32_t site)
{
    return list.count > 0 && bsearch(&site, list.sites, list.count, sizeof site, by_int32);
}

struct solution *solution_of_sizes(const int32_t *k, int32_t intervals)
{
    size_t sites = 0;
    for (int32_t s = 0; s < intervals; s++)
        sites += k[s];
    struct solution *solution = calloc(1, sizeof *solution + intervals * sizeof *solution->results +
                                              sites * sizeof(int32_t));
    if (!solution)
        return NULL;
    solution->intervals = intervals;
    int32_t *open = (int32_t *)(solution->results + intervals);
    for (int32_t s = 0; s < intervals; open += k[s++]) {
        solution->results[s] = UNSOLVED;
        solution->results[s].k = k[s];
        solution->results[s].open = open;
    }
    return solution;
}

struct solution *solution_new(const struct instance *instance)
{
    return solution_of_sizes(instance->k, instance->intervals);
}

bool solution_has_one_layout(const struct solution *solution)
{
    for (int32_t s = 1; s < solution->intervals; s++)
        if (changes_between(&solution->results[s - 1], &solution->results[s]).switches)
            return false;
    return true;
}

enum over_time { SUMMED, INTEGRATED, AVERAGED };

struct totals solution_totals(const struct interval_result *results, const double *times,
                              int32_t intervals)
{
    struct totals totals = {.outcome = DMCLP_OPTIMAL};
    for (int32_t s = 0; s < intervals; s++) {
        const double length = times[s + 1] - times[s];
        if (results[s].outcome != DMCLP_OPTIMAL)
            totals.outcome = DMCLP_FEASIBLE;
        totals.integral += length * results[s].value;
#define TOTAL(name, kind, over_time)                                                               \
    totals.name +=                                                                                 \
        (over_time) == SUMMED ? results[s].name : (TYPE_##kind)(length * (double)results[s].name);
#include "model/figures.def"
        const struct changes changes = changes_into(results, s);
        totals.moves += changes.moves;
        totals.switches += changes.switches;
    }
    const double cost = intervals > 0 ? results->lead_in.move_cost * (double)totals.moves : 0;
    totals.integral -= cost;
    totals.bound -= cost;
    const double span = times[intervals] - times[0];
    totals.objective = totals.integral / span;
#define TOTAL(name, kind, over_time)                                                               \
    totals.name /= (TYPE_##kind)((over_time) == AVERAGED ? span : 1);
#include "base/array.h"
#include "model/figures.def"
    return totals;
}
