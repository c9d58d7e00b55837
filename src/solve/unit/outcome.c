#include "solve/unit/outcome.h"

#include "base/array.h"
#include "base/clock.h"
#include "model/layout.h"
#include "model/rules.h"
#include "solve/search/checkpoints.h"

#include <math.h>
#include <string.h>

static double cost_of_chosen_moves(const struct unit_outcome *outcome)
{
    const struct translation *translation = &outcome->translation;
    const struct unit *unit = translation->unit;
    if (unit->kind != UNIT_SCHEDULE)
        return 0;
    const int64_t moves = solution_totals(outcome->results, unit->instance->times, unit->end).moves;
    return translation->move_cost * (double)(moves - translation->forced_moves);
}

struct unit_outcome outcome_start(const struct unit *unit, const struct options *options,
                                  struct interval_result *results, struct arena *arena)
{
    const double now = clock_seconds();
    struct unit_outcome outcome = {
        .started = now,
        .cpu_started = cpu_clock_at(now),
        .translation = translation_start(unit, options, arena),
        .results = results,
        .open = TAKE(arena, bool, unit->instance->sites),
        .earlier_bound = INFINITY,
        .searched_value = INT64_MIN,
    };
    if (!results->outcome)
        return outcome;
    outcome.earlier = *results;
    double gross = 0;
    for (int32_t s = unit->first; s < unit->end; s++)
        gross += unit_factor(unit, s) * results[s - unit->first].bound;
    if (isinf(gross)) /* a given plan comes with no bound */
        return outcome;
    const struct exactness *exactness = &outcome.translation.exactness;
    const double cost = cost_of_chosen_moves(&outcome), size = gross + cost;
    outcome.earlier_bound =
        exactness->exact ? whole_ceiling(exactness, gross - cost, size) / exactness->per_value
                         : gross - cost + size * exactness->rounding;
    return outcome;
}

void outcome_mark_layout(const struct unit_outcome *outcome, int32_t interval)
{
    const struct unit *unit = outcome->translation.unit;
    const struct interval_result *result = &outcome->results[interval - unit->first];
    memset(outcome->open, 0, unit->instance->sites * sizeof *outcome->open);
    for (int32_t t = 0; result->outcome && t < result->k; t++)
        outcome->open[result->open[t]] = true;
}

/* A bound on weights that were rounded up would not hold for the search's own values. */
void outcome_pass_on_bound(const struct unit_outcome *outcome, struct search *search)
{
    const struct scale *scale = &outcome->translation.scale;
    const double bound = MAX(0, outcome->earlier_bound);
    if (scale->exact && bound < scale_to_user(scale, search->bound))
        search_tighten(search,
                       scale_to_search(scale, bound * (scale->numerator > 1 ? 1 + 0x1p-51 : 1)));
}

/* Opens the required sites and those of the search, and pads them to k with the first free ones. */
static void open_layout(const struct unit_outcome *outcome, const struct problem *problem,
                        const int32_t *sites, int32_t count, int32_t k)
{
    const struct unit *unit = outcome->translation.unit;
    const struct instance *instance = unit->instance;
    for (int32_t i = 0; i < instance->sites; i++)
        outcome->open[i] = instance_site_rule(instance, i) == SITE_REQUIRED;
    for (int32_t t = 0; t < count; t++)
        outcome->open[problem->origin[sites[t]]] = true;
    for (int32_t i = 0, missing = k - unit->required - count; missing > 0; i++)
        if (!outcome->open[i] && instance_site_rule(instance, i) == SITE_FREE) {
            outcome->open[i] = true;
            missing--;
        }
}

static void write_layout(struct unit_outcome *outcome, int32_t s)
{
    const struct unit *unit = outcome->translation.unit;
    const struct demand *demand = &outcome->translation.demand[s - unit->first];
    struct interval_result *result = &outcome->results[s - unit->first];
    for (int32_t i = 0, count = 0; count < result->k; i++)
        if (outcome->open[i])
            result->open[count++] = i;
    result->outcome = DMCLP_FEASIBLE;
    result->value = layout_value(unit->instance, s, outcome->open);
    result->total_weight = demand->total;
    result->reachable_weight = demand->reachable;
    result->required_value = demand->required;
    outcome->value += unit_factor(unit, s) * result->value;
}

static void write_plan(struct unit_outcome *outcome, const struct search *search)
{
    const struct unit *unit = outcome->translation.unit;
    const struct problem *problem = search->problem;
    const int32_t *offset = problem->schedule ? problem->schedule->offset : NULL;
    outcome->searched_value = search->best.value;
    outcome->value = 0;
    for (int32_t s = unit->first; s < unit->end; s++) {
        if (offset || s == unit->first)
            open_layout(outcome, problem, search->best.sites + (offset ? offset[s] : 0),
                        offset ? offset[s + 1] - offset[s] : search->best.count,
                        unit->instance->k[s]);
        write_layout(outcome, s);
    }
    if (offset) {
        const struct rules rules = rules_of(unit->instance, search->options);
        outcome->results->lead_in = rules_lead_in(&rules, outcome->results);
    }
    outcome->value -= cost_of_chosen_moves(outcome);
}

static void write_effort(struct unit_outcome *outcome, int64_t work, int64_t nodes)
{
    outcome->results->work = outcome->earlier.work + work;
    outcome->results->nodes = outcome->earlier.nodes + nodes;
    const double now = clock_seconds();
    outcome->results->cpu_seconds =
        outcome->earlier.cpu_seconds + (cpu_clock_at(now) - outcome->cpu_started);
    outcome->results->seconds = outcome->earlier.seconds + (now - outcome->started);
}

static bool is_optimal(const struct unit_outcome *outcome, double bound, double reachable,
                       bool proven)
{
    const struct translation *translation = &outcome->translation;
    const struct exactness *exactness = &translation->exactness;
    const double value = outcome->value;
    if (!exactness->exact) {
        const bool is_net = translation->unit->kind == UNIT_SCHEDULE;
        return bound - value <= OPTIMAL_TOLERANCE * (is_net ? reachable : value);
    }
    return proven || whole_ceiling(exactness, bound, reachable) <=
                         -whole_ceiling(exactness, -value, reachable);
}

/* Only the unit as a whole has a bound. Under one layout its gap is spread over the intervals in
 * proportion to the reachable weight that each leaves uncovered, and in a schedule evenly. */
static void write_bounds(struct unit_outcome *outcome, double bound, bool proven)
{
    const struct unit *unit = outcome->translation.unit;
    double reachable = 0, span = 0;
    for (int32_t s = unit->first; s < unit->end; s++) {
        reachable += unit_factor(unit, s) * outcome->translation.demand[s - unit->first].reachable;
        span += unit_factor(unit, s);
    }
    bound = MIN(bound, MIN(reachable, outcome->earlier_bound));
    const bool optimal = is_optimal(outcome, bound, reachable, proven);
    const double gap = optimal ? 0 : MAX(bound - outcome->value, 0);
    for (int32_t s = 0; s < unit_intervals(unit); s++) {
        struct interval_result *result = &outcome->results[s];
        const double uncovered = result->reachable_weight - result->value;
        result->outcome = optimal ? DMCLP_OPTIMAL : DMCLP_FEASIBLE;
        result->bound = gap == 0                      ? result->value
                        : unit->kind == UNIT_SCHEDULE ? result->value + gap / span
                        : unit_intervals(unit) == 1
                            ? bound
                            : result->value + uncovered / (reachable - outcome->value) * gap;
    }
}

void outcome_write_open(struct unit_outcome *outcome, double bound)
{
    for (int32_t s = outcome->translation.unit->first; s < outcome->translation.unit->end; s++)
        write_layout(outcome, s);
    write_bounds(outcome, bound, false);
    write_effort(outcome, 0, 0);
}

void outcome_write_search(struct unit_outcome *outcome, const struct search *search)
{
    if (search->best.value != outcome->searched_value)
        write_plan(outcome, search);
    /* A checkpoint's work is in the search's count, and all or most of it in the earlier result's.
     */
    const struct checkpoints none = {0},
                             *restored = search->checkpoints ? search->checkpoints : &none;
    write_effort(outcome, search->work - MIN(restored->restored_work, outcome->earlier.work),
                 search->nodes - MIN(restored->restored_nodes, outcome->earlier.nodes));
    write_bounds(outcome, scale_to_user(&outcome->translation.scale, unseen_bound(search)),
                 search_is_proven(search));
}
