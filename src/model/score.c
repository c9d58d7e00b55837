#include "model/score.h"

#include "base/array.h"
#include "model/moves.h"
#include "model/plan.h"
#include "model/rules.h"

#include <stdlib.h>
#include <string.h>

struct score scorecard_visit(struct scorecard *card, int32_t interval)
{
    const struct instance *instance = card->instance;
    const struct interval_result *plan = &card->plans->results[interval];
    memset(card->open, 0, instance->sites * sizeof *card->open);
    for (int32_t at = 0; at < plan->k; at++)
        card->open[plan->open[at]] = true;
    const int32_t choices = plan_free_choices(instance, plan->k);
    struct score score = {.required_value = instance->site_rules
                                                ? plan_value(instance, interval, card->required)
                                                : 0};
    card->uncovered_count = card->unreachable_count = 0;
    for (int32_t j = 0; j < instance->points; j++) {
        const struct row row = matrix_point(instance_matrix(instance, interval), j);
        const double weight = instance_weights(instance, interval)[j];
        const bool covered = is_covered(plan_cover(row, card->open));
        score.total_weight += weight;
        score.value += weight * covered;
        score.covered_points += covered;
        if (!covered)
            card->uncovered[card->uncovered_count++] = j;
        if (covered || plan_can_cover(instance, row, choices))
            score.reachable_weight += weight;
        else {
            card->unreachable[card->unreachable_count++] = j;
            card->ever_unreachable[j] = true;
        }
    }
    return score;
}

void score_add(struct score *sum, const struct score *score, double times, double over)
{
    sum->value += score->value * times / over;
    sum->total_weight += score->total_weight * times / over;
    sum->reachable_weight += score->reachable_weight * times / over;
    sum->required_value += score->required_value * times / over;
    sum->covered_points += score->covered_points * times / over;
}

/* The means are formed as solution_totals forms them, so that those of optimal plans are equal. */
static void score_all(struct scorecard *card)
{
    const struct instance *instance = card->instance;
    const double *times = instance->times;
    for (int32_t site = 0; site < instance->sites; site++)
        card->required[site] = instance_site_rule(instance, site) == SITE_REQUIRED;
    struct score integrals = {0};
    for (int32_t s = 0; s < instance->intervals; s++) {
        card->intervals[s] = scorecard_visit(card, s);
        score_add(&integrals, &card->intervals[s], times[s + 1] - times[s], 1);
        const struct interval_result *plans = card->plans->results;
        const struct changes changes =
            s > 0 ? changes_between(&plans[s - 1], &plans[s]) : plans->lead_in.changes;
        card->moves += changes.moves;
        card->switches += changes.switches;
    }
    integrals.value -= card->plans->results->lead_in.move_cost * (double)card->moves;
    card->integral = integrals.value;
    score_add(&card->mean, &integrals, 1, times[instance->intervals] - times[0]);
}

bool scorecard_fill(struct scorecard *card, const struct instance *instance,
                    const struct solution *plans)
{
    *card = (struct scorecard){
        .instance = instance,
        .plans = plans,
        .intervals = array_new(instance->intervals, sizeof(struct score)),
        .ever_unreachable = array_new(instance->points, sizeof(bool)),
        .open = array_new(instance->sites, sizeof(bool)),
        .required = array_new(instance->sites, sizeof(bool)),
        .uncovered = array_new(instance->points, sizeof(int32_t)),
        .unreachable = array_new(instance->points, sizeof(int32_t)),
    };
    if (!card->intervals || !card->ever_unreachable || !card->open || !card->required ||
        !card->uncovered || !card->unreachable)
        return false;
    score_all(card);
    return true;
}

/* Counts a layout's sites and the required ones, and lists them unless `open` is NULL. */
static int32_t with_required(const struct instance *instance, const struct interval_result *layout,
                             int32_t *open)
{
    int32_t count = 0;
    for (int32_t site = 0, next = 0; site < instance->sites; site++) {
        const bool is_given = next < layout->k && layout->open[next] == site;
        next += is_given;
        if (!is_given && instance_site_rule(instance, site) != SITE_REQUIRED)
            continue;
        if (open)
            open[count] = site;
        count++;
    }
    return count;
}

bool scorecard_judge(struct scorecard *card, const struct instance *instance,
                     const struct options *options, const struct solution *given)
{
    struct instance resized = *instance;
    resized.k = array_new(instance->intervals, sizeof *resized.k);
    for (int32_t s = 0; resized.k && s < instance->intervals; s++)
        resized.k[s] = with_required(instance, &given->results[s], NULL);
    struct solution *plans = resized.k ? solution_new(&resized) : NULL;
    *card = (struct scorecard){.sizes = resized.k};
    if (!plans)
        return false;
    for (int32_t s = 0; s < instance->intervals; s++) {
        with_required(instance, &given->results[s], plans->results[s].open);
        plans->results[s].outcome = DMCLP_FEASIBLE;
    }
    const struct rules rules = rules_of(&resized, options);
    plans->results->lead_in = rules_lead_in(&rules, plans->results);
    const bool filled = scorecard_fill(card, instance, plans);
    card->completed = plans;
    card->sizes = resized.k;
    rules_check_plan(&rules, 0, plans->intervals, plans->results, &card->broken_rule);
    return filled;
}

void scorecard_free(struct scorecard *card)
{
    free(card->completed);
    free(card->sizes);
    free(card->intervals);
    free(card->ever_unreachable);
    free(card->open);
    free(card->required);
    free(card->uncovered);
    free(card->unreachable);
}
