/* What must hold between one result and its instance. */
#include "check/verify.h"

#include "base/array.h"
#include "base/number.h"
#include "base/quoted.h"
#include "model/exactness.h"
#include "model/layout.h"
#include "model/moves.h"
#include "model/rules.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define FAULT(...) error_set(fault, DMCLP_E_INPUT, __VA_ARGS__)

static dmclp_status check_equal(const char *what, double stored, double right, double tolerance,
                                struct error *fault)
{
    if (fabs(stored - right) <= tolerance * fabs(right))
        return DMCLP_OK;
    return FAULT("the %s is stored as %s, but is %s", what, number_text(stored).text,
                 number_text(right).text);
}

static struct phrase site_name(const struct instance *instance, int32_t site)
{
    return readable_name(LABEL(&instance->site_ids, site), LONGEST_ID);
}

/* Leaves the plan in `open`. */
static dmclp_status check_sites(const struct interval_result *result,
                                const struct instance *instance, bool *open, struct error *fault)
{
    memset(open, 0, instance->sites * sizeof *open);
    for (int32_t at = 0; at < result->k; at++) {
        const int32_t site = result->open[at];
        if (site < 0 || site >= instance->sites)
            return FAULT("the plan opens a site that does not exist");
        if (open[site])
            return FAULT("the plan opens site %s twice", site_name(instance, site).text);
        if (at > 0 && site < result->open[at - 1])
            return FAULT("the plan's sites are out of order");
        open[site] = true;
    }
    for (int32_t site = 0; site < instance->sites; site++)
        if (instance_site_rule(instance, site) == (open[site] ? SITE_FORBIDDEN : SITE_REQUIRED))
            return FAULT("site %s is %s", site_name(instance, site).text,
                         open[site] ? "forbidden, but open" : "required, but closed");
    return DMCLP_OK;
}

struct demand_sums {
    double total, reachable;
};

static struct demand_sums weigh_demand(const struct instance *instance, int32_t interval)
{
    const struct matrix *matrix = instance_matrix(instance, interval);
    const double *weights = instance_weights(instance, interval);
    const int32_t choices = layout_free_choices(instance, instance->k[interval]);
    struct demand_sums demand = {0};
    for (int32_t j = 0; j < instance->points; j++) {
        demand.total += weights[j];
        demand.reachable +=
            layout_can_cover(instance, matrix_point(matrix, j), choices) * weights[j];
    }
    return demand;
}

static dmclp_status check_bound(const struct interval_result *result, double tolerance,
                                struct error *fault)
{
    const struct number_text value = number_text(result->value), bound = number_text(result->bound);
    if (!isfinite(result->bound) || result->value > result->bound * (1 + tolerance))
        return FAULT("the value %s is not within the bound %s", value.text, bound.text);
    if (result->outcome != DMCLP_OPTIMAL && result->outcome != DMCLP_FEASIBLE)
        return FAULT("the status is neither optimal nor feasible");
    if (result->outcome == DMCLP_OPTIMAL && result->bound > result->value * (1 + 2 * tolerance))
        return FAULT("the value %s is called optimal, but the bound is %s", value.text, bound.text);
    return DMCLP_OK;
}

static double required_value(const struct instance *instance, int32_t interval, bool *open)
{
    if (!instance->site_rules)
        return 0;
    for (int32_t site = 0; site < instance->sites; site++)
        open[site] = instance->site_rules[site] == SITE_REQUIRED;
    return layout_value(instance, interval, open);
}

static dmclp_status check_interval(const struct interval_result *result,
                                   const struct instance *instance, int32_t interval, bool *open,
                                   struct error *fault)
{
    if (result->k != instance->k[interval])
        return FAULT("the plan opens %d sites, but k is %d", result->k, instance->k[interval]);
    TRY(check_sites(result, instance, open, fault));
    const struct demand_sums demand = weigh_demand(instance, interval);
    const struct unit unit = unit_spanning(instance, interval, interval + 1);
    const struct exactness exactness = exactness_of(&unit, 0);
    const double tolerance = exactness.exact ? exactness.rounding : OPTIMAL_TOLERANCE;
    const double value =
        exactness.exact
            ? (double)whole_cover(&exactness, instance, interval, open) / exactness.per_weight
            : layout_value(instance, interval, open);
    TRY(check_equal("value", result->value, value, tolerance, fault));
    TRY(check_bound(result, tolerance, fault));
    TRY(check_equal("total weight", result->total_weight, demand.total, tolerance, fault));
    TRY(check_equal("reachable weight", result->reachable_weight, demand.reachable, tolerance,
                    fault));
    return check_equal("value of the required sites", result->required_value,
                       required_value(instance, interval, open), tolerance, fault);
}

static dmclp_status check_shape(const struct result_row *row, const struct instance *instance,
                                struct error *fault)
{
    TRY(check_equal("number of sites", row->sites, instance->sites, 0, fault));
    TRY(check_equal("number of points", row->points, instance->points, 0, fault));
    TRY(check_equal("number of intervals", row->intervals, instance->intervals, 0, fault));
    for (int32_t s = 0; s <= row->intervals; s++)
        TRY(check_equal("switching time", row->times[s], instance->times[s], 0, fault));
    return DMCLP_OK;
}

static dmclp_status check_totals(const struct result_row *row, struct error *fault)
{
    const struct totals *stored = &row->totals;
    const struct totals right = solution_totals(row->results, row->times, row->intervals);
    const double last_digits = 1e-14;
    if (stored->outcome != right.outcome)
        return FAULT("the status is stored as %s, but the intervals make it %s",
                     outcome_name(stored->outcome), outcome_name(right.outcome));
    TRY(check_equal("number of moves", (double)stored->moves, (double)right.moves, 0, fault));
    TRY(check_equal("number of switches", (double)stored->switches, (double)right.switches, 0,
                    fault));
    TRY(check_equal("integral", stored->integral, right.integral, last_digits, fault));
    TRY(check_equal("objective", stored->objective, right.objective, last_digits, fault));
    TRY(check_equal("bound", stored->bound, right.bound, last_digits, fault));
    TRY(check_equal("total weight", stored->total_weight, right.total_weight, last_digits, fault));
    TRY(check_equal("reachable weight", stored->reachable_weight, right.reachable_weight,
                    last_digits, fault));
    return check_equal("value of the required sites", stored->required_value, right.required_value,
                       last_digits, fault);
}

/* The totals are net of the lead-in that the row states, so that must be the true one. */
static dmclp_status check_moves(const struct result_row *row, const struct instance *instance,
                                const struct options *options, struct error *fault)
{
    const struct lead_in stored = row->results->lead_in;
    const struct rules rules = rules_of(instance, options);
    const struct lead_in right = rules_lead_in(&rules, row->results);
    TRY(check_equal("cost of a move", stored.move_cost, right.move_cost, 0, fault));
    TRY(check_equal("number of moves into interval 1", stored.changes.moves, right.changes.moves, 0,
                    fault));
    TRY(check_equal("number of switches into interval 1", stored.changes.switches,
                    right.changes.switches, 0, fault));
    for (int32_t s = 0, switches = 0; s < row->intervals; s++) {
        const struct changes changes = changes_into(row->results, s);
        if (changes.moves > rules.max_moves)
            return FAULT("interval %d begins with %d move%s, but max-moves is %d", s + 1,
                         changes.moves, plural(changes.moves), rules.max_moves);
        if ((switches += changes.switches) > rules.max_switches)
            return FAULT("interval %d begins with switch number %d, but max-switches is %d", s + 1,
                         switches, rules.max_switches);
    }
    return DMCLP_OK;
}

dmclp_status verify_row(const struct result_row *row, const struct instance *instance,
                        const struct options *options, struct error *fault)
{
    TRY(check_shape(row, instance, fault));
    bool *open = array_new(instance->sites, sizeof *open);
    dmclp_status status = open ? DMCLP_OK : error_memory(fault);
    for (int32_t s = 0; s < row->intervals && status == DMCLP_OK; s++) {
        status = check_interval(&row->results[s], instance, s, open, fault);
        if (status == DMCLP_OK && options->fixed && s > 0 &&
            changes_into(row->results, s).switches > 0)
            status = FAULT("the plan differs from the first interval's, despite --fixed");
        error_at(fault, status, "interval %d", s + 1);
    }
    free(open);
    TRY(status);
    TRY(check_moves(row, instance, options, fault));
    return check_totals(row, fault);
}
