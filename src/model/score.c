#include "model/score.h"

#include "model/layout.h"
#include "model/rules.h"

#include <stdlib.h>
#include <string.h>

void scorecard_visit(struct scorecard *card, int32_t interval)
{
    const struct instance *instance = card->instance;
    struct interval_result *plan = &card->plans->results[interval];
    memset(card->open, 0, instance->sites * sizeof *card->open);
    for (int32_t at = 0; at < plan->k; at++)
        card->open[plan->open[at]] = true;
    const int32_t choices = layout_free_choices(instance, plan->k);
    plan->value = plan->total_weight = plan->reachable_weight = 0;
    plan->required_value =
        instance->site_rules ? layout_value(instance, interval, card->required) : 0;
    card->uncovered_count = card->unreachable_count = 0;
    for (int32_t j = 0; j < instance->points; j++) {
        const struct row row = matrix_point(instance_matrix(instance, interval), j);
        const double weight = instance_weights(instance, interval)[j];
        const bool covered = is_covered(layout_cover(row, card->open));
        plan->total_weight += weight;
        plan->value += weight * covered;
        if (!covered)
            card->uncovered[card->uncovered_count++] = j;
        if (covered || layout_can_cover(instance, row, choices))
            plan->reachable_weight += weight;
        else {
            card->unreachable[card->unreachable_count++] = j;
            card->ever_unreachable[j] = true;
        }
    }
    card->covered_points[interval] = instance->points - card->uncovered_count;
}

/* Counts a layout's sites and the required ones, and lists them unless `open` is NULL. */
static int32_t with_required(const bool *required, int32_t sites,
                             const struct interval_result *layout, int32_t *open)
{
    int32_t count = 0;
    for (int32_t site = 0, next = 0; site < sites; site++) {
        const bool is_given = next < layout->k && layout->open[next] == site;
        next += is_given;
        if (open && (is_given || required[site]))
            open[count] = site;
        count += is_given || required[site];
    }
    return count;
}

static bool complete_plans(struct scorecard *card, const struct solution *given)
{
    const struct instance *instance = card->instance;
    for (int32_t site = 0; site < instance->sites; site++)
        card->required[site] = instance_site_rule(instance, site) == SITE_REQUIRED;
    for (int32_t s = 0; s < instance->intervals; s++)
        card->sizes[s] = with_required(card->required, instance->sites, &given->results[s], NULL);
    card->plans = solution_of_sizes(card->sizes, instance->intervals);
    for (int32_t s = 0; card->plans && s < instance->intervals; s++) {
        with_required(card->required, instance->sites, &given->results[s],
                      card->plans->results[s].open);
        card->plans->results[s].outcome = DMCLP_FEASIBLE;
    }
    return card->plans != NULL;
}

dmclp_status scorecard_fill(struct scorecard *card, const struct instance *instance,
                            const struct options *options, const struct solution *given,
                            struct error *error)
{
    const int32_t intervals = instance->intervals;
    struct arena *memory = &card->memory;
    *card = (struct scorecard){.instance = instance};
    card->sizes = TAKE(memory, int32_t, intervals);
    card->covered_points = TAKE(memory, double, intervals + 1);
    card->ever_unreachable = TAKE_ZEROS(memory, bool, instance->points);
    card->open = TAKE(memory, bool, instance->sites);
    card->required = TAKE(memory, bool, instance->sites);
    card->uncovered = TAKE(memory, int32_t, instance->points);
    card->unreachable = TAKE(memory, int32_t, instance->points);
    if (memory->failed || !complete_plans(card, given))
        return error_memory(error);
    struct rules rules = rules_of(instance, options);
    rules.k = card->sizes;
    if (rules.start && rules.kinds & RULE_CYCLIC) /* which leaves open what the moves are */
        return rules_check(&rules, error);
    struct interval_result *plans = card->plans->results;
    plans->lead_in = rules_lead_in(&rules, plans);
    rules_check_plan(&rules, 0, intervals, plans, &card->broken_rule);
    const double *times = instance->times;
    double covered = 0;
    for (int32_t s = 0; s < intervals; s++) {
        scorecard_visit(card, s);
        covered += card->covered_points[s] * (times[s + 1] - times[s]);
    }
    card->covered_points[intervals] = covered / (times[intervals] - times[0]);
    card->totals = solution_totals(plans, times, intervals);
    return DMCLP_OK;
}

void scorecard_free(struct scorecard *card)
{
    free(card->plans);
    arena_free(&card->memory);
}
