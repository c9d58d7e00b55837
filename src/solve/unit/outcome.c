#include "solve/unit/outcome.h"

#include "base/array.h"
#include "base/clock.h"
#include "base/cpu_clock.h"
#include "model/plan.h"
#include "solve/search/checkpoints.h"

#include <float.h>
#include <math.h>

struct unit_outcome outcome_start(const struct unit *unit, struct interval_result *results,
                                  struct arena *arena)
{
    struct unit_outcome outcome = {
        .unit = unit,
        .results = results,
        .demand = TAKE(arena, struct demand, unit_intervals(unit)),
        .open = TAKE_ZEROS(arena, bool, unit->instance->sites),
        .earlier_bound = INFINITY,
        .started = clock_seconds(),
        .cpu_started = cpu_clock_seconds(),
        .searched_value = -1,
    };
    if (!results->outcome || arena->failed)
        return outcome;
    outcome.earlier = *results;
    outcome.earlier_bound = 0;
    for (int32_t s = unit->first; s < unit->end; s++)
        outcome.earlier_bound += unit_factor(unit, s) * results[s - unit->first].bound;
    /* Spreading a bound over the intervals and adding it up again may each have rounded down. */
    outcome.earlier_bound *= 1 + 4 * DBL_EPSILON * (unit_intervals(unit) - 1);
    for (int32_t t = 0; t < unit->k; t++)
        outcome.open[results->open[t]] = true;
    return outcome;
}

/* Opens the required sites and the search's plan, and pads it to k with the first free sites. */
static void open_search_plan(struct unit_outcome *outcome, const struct problem *problem,
                             const struct plan *plan)
{
    const struct instance *instance = outcome->unit->instance;
    for (int32_t i = 0; i < instance->sites; i++)
        outcome->open[i] = instance_site_rule(instance, i) == SITE_REQUIRED;
    for (int32_t t = 0; t < plan->count; t++)
        outcome->open[problem->origin[plan->sites[t]]] = true;
    for (int32_t i = 0, missing = outcome->unit->k - outcome->unit->required - plan->count;
         missing > 0; i++)
        if (!outcome->open[i] && instance_site_rule(instance, i) == SITE_FREE) {
            outcome->open[i] = true;
            missing--;
        }
}

/* Writes the open sites and their values, and returns the unit's value. */
static double write_plans(struct unit_outcome *outcome)
{
    const struct unit *unit = outcome->unit;
    double value = 0;
    for (int32_t s = unit->first; s < unit->end; s++) {
        struct interval_result *result = &outcome->results[s - unit->first];
        for (int32_t i = 0, count = 0; count < unit->k; i++)
            if (outcome->open[i])
                result->open[count++] = i;
        result->value = plan_value(unit->instance, s, outcome->open);
        result->total_weight = outcome->demand[s - unit->first].total;
        result->reachable_weight = outcome->demand[s - unit->first].reachable;
        result->required_value = outcome->demand[s - unit->first].required;
        value += unit_factor(unit, s) * result->value;
    }
    return value;
}

static void write_effort(struct unit_outcome *outcome, int64_t work, int64_t nodes)
{
    outcome->results->work = outcome->earlier.work + work;
    outcome->results->nodes = outcome->earlier.nodes + nodes;
    outcome->results->cpu_seconds =
        outcome->earlier.cpu_seconds + (cpu_clock_seconds() - outcome->cpu_started);
    outcome->results->seconds = outcome->earlier.seconds + (clock_seconds() - outcome->started);
}

/* Only the unit as a whole has a bound. Its gap is spread over the intervals in proportion to
 * the reachable weight that each leaves uncovered. */
static void write_bounds(struct unit_outcome *outcome, double value, double bound, bool proven)
{
    const struct unit *unit = outcome->unit;
    double reachable = 0;
    for (int32_t s = unit->first; s < unit->end; s++) {
        reachable += unit_factor(unit, s) * outcome->demand[s - unit->first].reachable;
    }
    bound = MIN(bound, MIN(reachable, outcome->earlier_bound));
    const bool optimal = bound - value <= OPTIMAL_TOLERANCE * value &&
                         (proven || bound <= value || !unit_is_whole(unit));
    for (int32_t s = 0; s < unit_intervals(unit); s++) {
        struct interval_result *result = &outcome->results[s];
        result->outcome = optimal ? DMCLP_OPTIMAL : DMCLP_FEASIBLE;
        const double share = (result->reachable_weight - result->value) / (reachable - value);
        result->bound = optimal                     ? result->value
                        : unit_intervals(unit) == 1 ? bound
                                                    : result->value + share * (bound - value);
    }
}

void outcome_write_open(struct unit_outcome *outcome, double bound)
{
    write_bounds(outcome, write_plans(outcome), bound, false);
    write_effort(outcome, 0, 0);
}

void outcome_write_search(struct unit_outcome *outcome, const struct search *search)
{
    if (search->best.value != outcome->searched_value) {
        open_search_plan(outcome, search->problem, &search->best);
        outcome->searched_value = search->best.value;
        outcome->value = write_plans(outcome);
    }
    /* A checkpoint's work is in the search's count, and all or most of it in the earlier result's.
     */
    const struct checkpoints none = {0},
                             *restored = search->checkpoints ? search->checkpoints : &none;
    write_effort(outcome, search->work - MIN(restored->restored_work, outcome->earlier.work),
                 search->nodes - MIN(restored->restored_nodes, outcome->earlier.nodes));
    const int64_t unseen = search_target(search, search->best.value) - 1;
    write_bounds(outcome, outcome->value,
                 scale_to_user(&outcome->scale, MAX(search->bound, unseen)),
                 search_is_proven(search));
}
