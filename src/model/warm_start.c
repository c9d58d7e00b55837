#include "model/warm_start.h"

#include "base/quoted.h"
#include "model/moves.h"

#include <math.h>
#include <string.h>

static dmclp_status check_sites(const struct instance *instance, const struct interval_result *plan,
                                struct error *error)
{
    int32_t next = 0;
    for (int32_t site = 0; site < instance->sites; site++) {
        const bool is_open = next < plan->k && plan->open[next] == site;
        next += is_open;
        if (instance_site_rule(instance, site) == (is_open ? SITE_FORBIDDEN : SITE_REQUIRED))
            return error_set(error, DMCLP_E_INPUT, "site %s is %s",
                             quoted(LABEL(&instance->site_ids, site)).text,
                             is_open ? "forbidden, but open" : "required, but closed");
    }
    return next == plan->k ? DMCLP_OK
                           : error_set(error, DMCLP_E_INPUT, "a site is unknown, or open twice");
}

static dmclp_status check_plan(const struct unit *unit, int32_t interval,
                               const struct interval_result *plans, struct error *error)
{
    const struct interval_result *plan = &plans[interval - unit->first];
    const int32_t k = unit->instance->k[interval];
    if (plan->k != k)
        return error_set(error, DMCLP_E_INPUT, "the plan opens %d site%s, but k is %d", plan->k,
                         plural(plan->k), k);
    if (unit->kind == UNIT_FIXED && memcmp(plan->open, plans->open, k * sizeof *plan->open) != 0)
        return error_set(error, DMCLP_E_INPUT, "the layout changes, but is to be fixed");
    return check_sites(unit->instance, plan, error);
}

dmclp_status warm_start_check(const struct unit *unit, const struct interval_result *plans,
                              struct error *error)
{
    for (int32_t s = unit->first; s < unit->end; s++)
        if (check_plan(unit, s, plans, error) != DMCLP_OK) {
            error_locate(error, "interval %d", s + 1);
            return DMCLP_E_INPUT;
        }
    return DMCLP_OK;
}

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

/* A twin is never solved, but a user's plan for it should be as right as any. */
static dmclp_status check_units(const struct partition *partition, const struct options *options,
                                struct solution *plans, struct error *error)
{
    for (int32_t u = 0; u < partition->count; u++) {
        const struct unit *unit = &partition->units[u];
        TRY(warm_start_check(unit, &plans->results[unit->first], error));
        for (int32_t t = 0; t < unit->twin_count; t++) {
            struct unit twin = *unit;
            twin.first = unit->twins[t];
            twin.end = twin.first + 1;
            TRY(warm_start_check(&twin, &plans->results[twin.first], error));
        }
    }
    if (partition->units->kind != UNIT_SCHEDULE)
        return DMCLP_OK;
    for (int32_t s = 0; s < plans->intervals; s++)
        plans->results[s].outcome = DMCLP_FEASIBLE; /* or its moves would not be counted */
    plans->results->lead_in = lead_in_of(partition->units->instance, options, plans->results);
    return moves_check(options, plans->results, plans->intervals, error);
}

dmclp_status warm_start_offer(const struct partition *partition, const struct options *options,
                              struct solution *plans, struct solution *solution,
                              struct error *error)
{
    TRY(check_units(partition, options, plans, error));
    for (int32_t u = 0; u < partition->count; u++) {
        const struct unit *unit = &partition->units[u];
        if (!solution->results[unit->first].outcome)
            offer(unit, &plans->results[unit->first], solution);
    }
    return DMCLP_OK;
}
