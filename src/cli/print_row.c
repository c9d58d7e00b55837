#include "cli/print_row.h"

#include "base/number.h"
#include "batch/process/progress.h"
#include "io/text/csv_write.h"
#include "model/moves.h"
#include "report/stats/readable.h"
#include "report/stats/tally.h"

#include <math.h>

/* A mean of sums and a sum of means differ in their last digits, which is no gain. */
static double difference(double a, double b)
{
    return fabs(a - b) <= 1e-12 * fabs(b) ? 0 : a - b;
}

/* Where either side is not proven, the gain of foresight is known only to lie in a range. */
static double least_gain(const struct common_gains *gains, const struct totals *common)
{
    const double gain = difference(gains->foresight_objective, common->bound);
    return gain < 0 ? 0 : gain;
}

static double most_gain(const struct common_gains *gains, const struct totals *common)
{
    return difference(gains->foresight_bound, common->objective);
}

void print_gains_text(const struct common_gains *gains, const struct totals *common)
{
    printf("  One plan for %s; the figures are means over them.\n",
           readable_count(gains->members, "instance").text);
    const double gain = difference(common->objective, gains->base_objective);
    if (!isnan(gain))
        printf("  It %s %s %s the plan for the base instance, which averages %s.\n",
               gain < 0 ? "falls" : "gains", readable(fabs(gain)).text,
               gain < 0 ? "short of" : "over", readable(gains->base_objective).text);
    else if (gains->has_base)
        puts("  Its gain over the plan for the base instance is not known, as that plan was not\n"
             "  proven and scored; solve the base, and give it to 'dmclp evaluate --plan'.");
    const double least = least_gain(gains, common), most = most_gain(gains, common);
    if (isnan(most))
        puts("  What foresight would add is not known, as not every instance was solved alone;\n"
             "  'dmclp evaluate --plan RESULTS.h5 --compare' gives it as the shortfall.");
    else
        printf("  Knowing the instance beforehand would add %s.\n",
               least < most
                   ? phrase("from %s to %s", readable(least).text, readable(most).text).text
                   : readable(most).text);
}

static void print_gains_json(struct json_writer *json, const struct common_gains *gains,
                             const struct totals *common)
{
    json_whole(json, "members", gains->members);
    json_number(json, "base_objective", gains->base_objective);
    json_number(json, "gain_over_base", difference(common->objective, gains->base_objective));
    json_number(json, "foresight_objective", gains->foresight_objective);
    json_number(json, "foresight_gain", least_gain(gains, common));
    json_number(json, "foresight_gain_bound", most_gain(gains, common));
}

void print_figures_json(struct json_writer *json, struct figure_list list,
                        const struct labels *site_ids, const struct figure_place *place)
{
    for (const uint8_t *figure = list.items; *figure; figure++) {
        const char *name = FIGURES[*figure].name;
        const enum figure_kind kind = FIGURES[*figure].kind;
        const union figure_value value = figure_at(*figure, place);
        if (kind == KIND_INT32 || kind == KIND_INT64)
            json_whole(json, name, value.whole);
        else if (kind == KIND_STATUS)
            json_text(json, name, outcome_name((dmclp_outcome)value.whole));
        else if (kind == KIND_SITES)
            json_ids(json, name, site_ids, value.sites.sites, value.sites.count);
        else if (kind == KIND_TEXT && value.text)
            json_text(json, name, value.text);
        else if (IS_REAL(kind) && !(kind == KIND_OPTIONAL && isnan(value.number)))
            json_number(json, name, value.number);
    }
}

void print_parameter_json(struct json_writer *json, const char *name, const char *value)
{
    double number;
    if (parse_number(value, &number) && number < 0x1p53)
        json_number(json, name, number);
    else
        json_text(json, name, value);
}

static bool row_json_members(struct json_writer *json, const struct labels *ids,
                             const struct labels *interval_names, const struct result_row *row,
                             const struct instance *instance)
{
    struct switching switching = {0};
    struct figure_place place = {row, 0, interval_names, &switching};
    print_figures_json(json, figures_in(IN_JSON, false), ids, &place);
    json_begin_array(json, "intervals");
    for (; place.interval < row->intervals &&
           switching_find(&switching, instance, row->results, row->intervals, place.interval);
         place.interval++) {
        json_begin_object(json, NULL);
        print_figures_json(json, figures_in(IN_JSON, true), ids, &place);
        json_end_object(json);
    }
    json_end_array(json);
    switching_free(&switching);
    return place.interval == row->intervals;
}

bool print_solution_json(struct json_writer *json, const struct instance *instance,
                         const struct solution *solution)
{
    const struct result_row row = row_of_solution(instance, solution);
    return row_json_members(json, &instance->site_ids, &instance->interval_names, &row, instance);
}

bool print_row_json(const struct run_info *run, const struct result_row *row,
                    const struct instance *instance, const struct common_gains *gains)
{
    struct json_writer json = {.file = stdout};
    json_begin_object(&json, NULL);
    json_whole(&json, "instance", row->instance);
    if (run->parameter_count > 0) {
        json_begin_object(&json, "parameters");
        for (int32_t p = 0; p < run->parameter_count; p++)
            print_parameter_json(&json, run->parameters[p].name,
                                 run->parameters[p].values[row->choices[p]]);
        json_end_object(&json);
    }
    const bool printed =
        row_json_members(&json, &run->site_ids, &run->interval_names, row, instance);
    if (gains)
        print_gains_json(&json, gains, &row->totals);
    json_end_object(&json);
    json_end_line(&json);
    return printed;
}

/* A share is never shown as all or as none unless it is. */
static double shown_percent(double part, double whole)
{
    const double share = percent_of(part, whole);
    return part >= whole || part <= 0 ? share : fmin(fmax(share, 0.01), 99.99);
}

/* A whole number in full, and any other without the noise in its last digits. */
static struct number_text figure(double value)
{
    struct number_text out;
    const bool whole = value == floor(value) && fabs(value) <= 0x1p53;
    snprintf(out.text, sizeof out.text, "%.*g", whole ? 16 : 10, value);
    return out;
}

static void print_figures(const char *value_name, struct totals figures)
{
    printf("  %-12s %s", value_name, figure(figures.objective).text);
    if (figures.total_weight > 0)
        printf(" (%.2f%% of the total weight",
               shown_percent(figures.objective, figures.total_weight));
    if (figures.reachable_weight > 0 && figures.reachable_weight < figures.total_weight)
        printf(", %.2f%% of the reachable weight",
               shown_percent(figures.objective, figures.reachable_weight));
    puts(figures.total_weight > 0 ? ")" : "");
    if (figures.bound > figures.objective)
        printf("  %-12s %s (a gap of %.3g%%)\n", "bound", figure(figures.bound).text,
               gap_percent(figures.objective, figures.bound));
    else if (!isnan(figures.bound))
        printf("  %-12s %s\n", "bound", figure(figures.bound).text);
    if (!isnan(figures.paper_dual))
        printf("  %-12s %s (the paper's dual value for these sites; no bound on the optimum)\n",
               "paper_dual", figure(figures.paper_dual).text);
    if (figures.required_value > 0)
        printf("  %-12s %s over the required sites alone, which cover %s\n", "gain",
               figure(figures.objective - figures.required_value).text,
               figure(figures.required_value).text);
    if (figures.reachable_weight < figures.total_weight)
        printf("  %-12s %s of the total weight of %s, which no plan can cover\n", "unreachable",
               figure(figures.total_weight - figures.reachable_weight).text,
               figure(figures.total_weight).text);
}

static void print_sites(const char *name, const struct labels *ids, struct site_list list)
{
    printf("  %-12s %s", name, list.count == 0 ? "(none)" : "");
    csv_write_id_list(stdout, ids, list.sites, list.count);
    putchar('\n');
}

/* Its figures as those of a whole, over one unit of time and with no cost of moves. */
static struct totals interval_totals(const struct interval_result *result)
{
    struct interval_result alone = *result;
    alone.lead_in = (struct lead_in){0};
    return solution_totals(&alone, (const double[]){0, 1}, 1);
}

static bool print_interval(const struct run_info *run, const struct result_row *row,
                           const struct instance *instance, int32_t s, struct switching *switching)
{
    const struct interval_result *result = &row->results[s];
    const struct labels *ids = &run->site_ids;
    printf("Interval %s, from %.15g to %.15g, k = %d: %s\n",
           readable_interval(&run->interval_names, s).text, row->times[s], row->times[s + 1],
           result->k, result->outcome ? outcome_name(result->outcome) : "not solved yet");
    if (result->outcome) {
        struct totals figures = interval_totals(result);
        if (!row_has_interval_bounds(run, row, instance))
            figures.bound = NAN;
        print_figures("value", figures);
        print_sites("open sites", ids, layout_of(result));
    }
    const struct changes changes = changes_into(row->results, s);
    const bool follows_known_layout =
        s > 0 ? row->results[s - 1].outcome != 0
              : changes.switches && (instance || !row_leaves_start(run, row));
    if (result->outcome && follows_known_layout) {
        if (!switching_find(switching, instance, row->results, row->intervals, s))
            return false;
        print_sites("opened", ids, switching->opened);
        print_sites("closed", ids, switching->closed);
    }
    if (changes.switches)
        printf("  %-12s %d\n", "moves", changes.moves);
    putchar('\n');
    return true;
}

bool print_row_in_full(const struct run_info *run, const struct result_row *row,
                       const struct instance *instance)
{
    struct switching switching = {0};
    bool printed = true;
    for (int32_t s = 0; printed && s < row->intervals; s++)
        printed = print_interval(run, row, instance, s, &switching);
    switching_free(&switching);
    if (!printed || row->failure || !row_has_all_plans(row))
        return printed;
    printf("Over time: %s, in %s\n", outcome_name(row->totals.outcome),
           duration_text(row->totals.seconds).text);
    print_figures("objective", row->totals);
    printf("  %-12s %s\n", "integral", figure(row->totals.integral).text);
    const double cost = row->results->lead_in.move_cost * (double)row->totals.moves;
    if (row->intervals > 1 || row->totals.switches > 0) {
        printf("  %-12s %lld", "moves", (long long)row->totals.moves);
        if (cost > 0)
            printf(", whose cost of %s is taken off the figures above", figure(cost).text);
        printf("\n  %-12s %lld\n", "switches", (long long)row->totals.switches);
    }
    return true;
}
