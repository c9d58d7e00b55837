#include "model/warm_start.h"

#include "model/rules.h"

#include <math.h>
#include <string.h>

/* With no bound and no effort. The plans count as interrupted until the unit has been solved. */
static void offer(const struct unit *unit, const struct interval_result *plans,
                  struct solution *solution)
{
    for (int32_t s = 0; s < unit_intervals(unit); s++) {
        struct interval_result *result = &solution->results[unit->first + s];
        memcpy(result->open, plans[s].open, result->k * sizeof *result->open);
        result->outcome = DMCLP_FEASIBLE;
        result->interrupted = true;
        result->bound = INFINITY;
        result->lead_in = plans[s].lead_in;
    }
}

dmclp_status warm_start_offer(const struct partition *partition, const struct options *options,
                              struct solution *plans, struct solution *solution,
                              struct error *error)
{
    const struct rules rules = rules_of(partition->units->instance, options);
    TRY(rules_check_plan(&rules, 0, plans->intervals, plans->results, error));
    plans->results->lead_in = rules_lead_in(&rules, plans->results);
    for (int32_t u = 0; u < partition->count; u++) {
        const struct unit *unit = &partition->units[u];
        if (!solution->results[unit->first].outcome)
            offer(unit, &plans->results[unit->first], solution);
    }
    return DMCLP_OK;
}
