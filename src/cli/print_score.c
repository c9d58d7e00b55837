/* What given plans cover on one instance, and how that compares with the best. */
#include "base/array.h"
#include "base/quoted.h"
#include "cli/print_row.h"
#include "io/text/csv_write.h"
#include "model/layout.h"
#include "report/figure/table.h"
#include "report/stats/tally.h"

static struct phrase share(double part, double whole)
{
    return readable_percent(percent_of(part, whole));
}

static struct phrase size_of(const struct solution *plans)
{
    for (int32_t s = 1; s < plans->intervals; s++)
        if (plans->results[s].k != plans->results[0].k)
            return phrase("as many sites");
    return readable_count(plans->results[0].k, "site");
}

static void print_open_sites(const struct scorecard *card)
{
    const bool changes = !solution_has_one_layout(card->plans);
    for (int32_t s = 0; s < (changes ? card->plans->intervals : 1); s++) {
        const struct interval_result *plan = &card->plans->results[s];
        printf("Open%s (%s): ", changes ? phrase(" in interval %d", s + 1).text : "",
               readable_count(plan->k, "site").text);
        csv_write_id_list(stdout, &card->instance->site_ids, plan->open, plan->k);
        putchar('\n');
    }
}

static bool print_intervals(const struct scorecard *card, const struct solution *best)
{
    static const char *const headings[] = {"interval", "value", "of weight", "of points", "best"};
    struct table table = {0};
    for (size_t column = 0; column < COUNT_OF(headings) - !best; column++)
        table_column(&table, headings[column], AS_NUMBER);
    for (int32_t s = 0; s < card->instance->intervals; s++) {
        const struct interval_result *score = &card->plans->results[s];
        table_cell(&table, readable_interval(&card->instance->interval_names, s));
        table_cell(&table, readable(score->value));
        table_cell(&table, share(score->value, score->total_weight));
        table_cell(&table, share(card->covered_points[s], card->instance->points));
        if (best)
            table_cell(&table, readable(best->results[s].value));
    }
    putchar('\n');
    return table_print(&table, stdout);
}

static double cost_of_moves(const struct scorecard *card)
{
    return card->plans->results->lead_in.move_cost * (double)card->totals.moves;
}

static void print_moves(const struct scorecard *card)
{
    const double cost = cost_of_moves(card);
    if (card->totals.switches > 0)
        printf("Moves: %lld, in %lld switch%s%s\n", (long long)card->totals.moves,
               (long long)card->totals.switches, card->totals.switches == 1 ? "" : "es",
               cost > 0 ? phrase("; their cost of %s is taken off", readable(cost).text).text : "");
    if (card->broken_rule.message[0])
        printf("Breaks a rule: %s\n", card->broken_rule.message);
}

static void print_summary(const struct scorecard *card)
{
    const struct instance *instance = card->instance;
    const struct totals *mean = &card->totals;
    const double points = card->covered_points[instance->intervals];
    print_open_sites(card);
    printf("Objective: %s%s\n", readable(mean->objective).text,
           instance->intervals > 1
               ? phrase(" (integral %s)", readable(card->totals.integral).text).text
               : "");
    printf("Covered%s: %s of the weight (%s of %s), %s of the points (%s of %s)\n",
           cost_of_moves(card) > 0 ? ", net of moves" : "",
           share(mean->objective, mean->total_weight).text, readable(mean->objective).text,
           readable(mean->total_weight).text, share(points, instance->points).text,
           readable(points).text, readable(instance->points).text);
    print_moves(card);
    if (layout_free_choices(instance, card->plans->results->k) < card->plans->results->k)
        printf("Gain over the required sites alone: %s\n",
               readable(mean->objective - mean->required_value).text);
    struct listing unreachable = {0};
    for (int32_t j = 0; j < instance->points; j++)
        if (card->ever_unreachable[j])
            listing_add(&unreachable, LABEL(&instance->point_ids, j));
    if (unreachable.count > 0)
        printf("Unreachable by any plan of %s: %s (ceiling %s of the weight)\n",
               size_of(card->plans).text, listing_text(&unreachable),
               share(mean->reachable_weight, mean->total_weight).text);
}

static void print_comparison(const struct scorecard *card, const struct solution *best)
{
    const struct totals totals =
        solution_totals(best->results, card->instance->times, best->intervals);
    const double value = card->totals.objective;
    const char *noun = solution_has_one_layout(card->plans) ? "layout" : "schedule";
    const bool proven = totals.outcome == DMCLP_OPTIMAL;
    printf("%s with %s: %s", proven ? "Optimum" : "Best found", size_of(card->plans).text,
           readable(totals.objective).text);
    if (!proven)
        printf(" (not proven; the bound is %s)", readable(totals.bound).text);
    if (value < totals.objective)
        printf("; this %s falls short by %s (%s)\n", noun, readable(totals.objective - value).text,
               readable_percent(gap_percent(value, totals.objective)).text);
    else
        printf("; this %s is %s\n", noun,
               card->broken_rule.message[0] ? "no worse, but breaks a rule"
               : proven                     ? "optimal"
                                            : "no worse");
    if (value < totals.objective && best->intervals == 1) {
        fputs("Better: ", stdout);
        csv_write_id_list(stdout, &card->instance->site_ids, best->results->open,
                          card->plans->results->k);
        putchar('\n');
    }
}

bool print_score_text(const struct scorecard *card, const struct solution *best)
{
    print_summary(card);
    if (best)
        print_comparison(card, best);
    return card->instance->intervals == 1 || print_intervals(card, best);
}

static void write_shares(struct json_writer *json, const struct scorecard *card, double value,
                         double weight, double points)
{
    json_number(json, "covered_points", points);
    json_number(json, "weight_percent", percent_of(value, weight));
    json_number(json, "points_percent", percent_of(points, card->instance->points));
}

static void write_interval(struct json_writer *json, struct scorecard *card,
                           const struct result_row *row, int32_t s)
{
    const struct instance *instance = card->instance;
    scorecard_visit(card, s);
    json_begin_object(json, NULL);
    print_figures_json(json, figures_in(IN_SCORE, true), &instance->site_ids,
                       &(struct figure_place){.row = row, .interval = s});
    write_shares(json, card, row->results[s].value, row->results[s].total_weight,
                 card->covered_points[s]);
    json_ids(json, "uncovered", &instance->point_ids, card->uncovered, card->uncovered_count);
    json_ids(json, "unreachable", &instance->point_ids, card->unreachable, card->unreachable_count);
    json_end_object(json);
}

bool print_score_json(struct json_writer *json, struct scorecard *card, const struct solution *best)
{
    const struct result_row row = row_of_solution(card->instance, card->plans);
    print_figures_json(json, figures_in(IN_SCORE, false), NULL,
                       &(struct figure_place){.row = &row});
    if (card->broken_rule.message[0])
        json_text(json, "broken_rule", card->broken_rule.message);
    write_shares(json, card, row.totals.objective, row.totals.total_weight,
                 card->covered_points[row.intervals]);
    json_begin_array(json, "intervals");
    for (int32_t s = 0; s < card->instance->intervals; s++)
        write_interval(json, card, &row, s);
    json_end_array(json);
    if (!best)
        return true;
    const struct totals totals =
        solution_totals(best->results, card->instance->times, best->intervals);
    json_number(json, "shortfall", totals.objective - card->totals.objective);
    json_number(json, "shortfall_percent", gap_percent(card->totals.objective, totals.objective));
    json_begin_object(json, "optimum");
    const bool written = print_solution_json(json, card->instance, best);
    json_end_object(json);
    return written;
}
