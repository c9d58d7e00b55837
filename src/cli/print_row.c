#include "cli/print_row.h"

#include "base/number.h"
#include "batch/process/progress.h"
#include "io/text/csv_write.h"
#include "model/moves.h"
#include "report/stats/readable.h"
#include "report/stats/row_switching.h"
#include "report/stats/tally.h"

#include <math.h>

/* What an interval and a whole row have in common. */
struct figures {
    double value, bound, total, reachable, required, paper_dual;
};

static struct figures interval_figures(const struct interval_result *result)
{
    return (struct figures){result->value,          result->bound,
                            result->total_weight,   result->reachable_weight,
                            result->required_value, result->paper_dual};
}

static struct figures row_figures(const struct result_row *row)
{
    const struct totals *totals = &row->totals;
    double dual = 0;
    for (int32_t s = 0; s < row->intervals; s++)
        dual += (row->times[s + 1] - row->times[s]) * row->results[s].paper_dual;
    return (struct figures){
        totals->objective,
        totals->bound,
        totals->total_weight,
        totals->reachable_weight,
        totals->required_value,
        row->intervals ? dual / (row->times[row->intervals] - row->times[0]) : NAN};
}

static void json_figures(struct json_writer *json, const char *value_key, struct figures figures)
{
    json_number(json, value_key, figures.value);
    json_number(json, "bound", figures.bound);
    json_number(json, "total_weight", figures.total);
    json_number(json, "unreachable_weight", figures.total - figures.reachable);
    json_number(json, "required_value", figures.required);
    json_number(json, "gain", figures.value - figures.required);
    if (!isnan(figures.paper_dual))
        json_number(json, "paper_dual", figures.paper_dual);
}

static void json_interval(struct json_writer *json, const struct labels *ids,
                          const struct labels *names, const struct result_row *row, int32_t s,
                          const struct switching *switching)
{
    const struct interval_result *result = &row->results[s];
    json_begin_object(json, NULL);
    if (s < names->count)
        json_text(json, "name", LABEL(names, s));
    json_number(json, "start", row->times[s]);
    json_number(json, "end", row->times[s + 1]);
    json_whole(json, "k", result->k);
    json_text(json, "status", outcome_name(result->outcome));
    json_figures(json, "value", interval_figures(result));
    json_ids(json, "open", ids, result->open, result->k);
    json_ids(json, "opened", ids, switching->opened, switching->opened_count);
    json_ids(json, "closed", ids, switching->closed, switching->closed_count);
    json_whole(json, "moves", result->outcome ? changes_into(row->results, s).moves : 0);
    json_number(json, "seconds", result->seconds);
    json_number(json, "cpu_seconds", result->cpu_seconds);
    json_whole(json, "work", result->work);
    json_whole(json, "nodes", result->nodes);
    json_end_object(json);
}

static const char *value_of(const struct run_info *run, const struct result_row *row, int32_t p)
{
    return run->parameters[p].values[row->choices[p]];
}

void print_parameter_json(struct json_writer *json, const char *name, const char *value)
{
    double number;
    if (parse_number(value, &number) && number < 0x1p53)
        json_number(json, name, number);
    else
        json_text(json, name, value);
}

static void json_parameters(struct json_writer *json, const struct run_info *run,
                            const struct result_row *row)
{
    json_begin_object(json, "parameters");
    for (int32_t p = 0; p < run->parameter_count; p++)
        print_parameter_json(json, run->parameters[p].name, value_of(run, row, p));
    json_end_object(json);
}

static bool row_json_members(struct json_writer *json, const struct labels *ids,
                             const struct labels *interval_names, const struct result_row *row,
                             const struct instance *instance)
{
    json_text(json, "status", outcome_name(row->totals.outcome));
    if (row->failure)
        json_text(json, "reason", row->failure);
    json_figures(json, "objective", row_figures(row));
    json_number(json, "integral", row->totals.integral);
    json_whole(json, "moves", row->totals.moves);
    json_whole(json, "switches", row->totals.switches);
    json_number(json, "seconds", row->totals.seconds);
    json_number(json, "cpu_seconds", row->totals.cpu_seconds);
    json_begin_array(json, "intervals");
    struct switching switching = {0};
    int32_t s = 0;
    for (; s < row->intervals && row_switching(&switching, row, instance, s); s++)
        json_interval(json, ids, interval_names, row, s, &switching);
    json_end_array(json);
    switching_free(&switching);
    return s == row->intervals;
}

bool print_solution_json(struct json_writer *json, const struct instance *instance,
                         const struct solution *solution)
{
    const struct result_row row = {
        .intervals = solution->intervals,
        .times = instance->times,
        .results = solution->results,
        .totals = solution_totals(solution->results, instance->times, solution->intervals)};
    return row_json_members(json, &instance->site_ids, &instance->interval_names, &row, instance);
}

bool print_row_json(const struct run_info *run, const struct result_row *row,
                    const struct instance *instance, const struct common_gains *gains)
{
    struct json_writer json = {.file = stdout};
    json_begin_object(&json, NULL);
    json_whole(&json, "instance", row->instance);
    if (run->parameter_count > 0)
        json_parameters(&json, run, row);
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
    const double share = coverage_percent(part, whole);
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

static void print_figures(const char *value_name, struct figures figures)
{
    printf("  %-12s %s", value_name, figure(figures.value).text);
    if (figures.total > 0)
        printf(" (%.2f%% of the total weight", shown_percent(figures.value, figures.total));
    if (figures.reachable > 0 && figures.reachable < figures.total)
        printf(", %.2f%% of the reachable weight", shown_percent(figures.value, figures.reachable));
    puts(figures.total > 0 ? ")" : "");
    if (figures.bound > figures.value)
        printf("  %-12s %s (a gap of %.3g%%)\n", "bound", figure(figures.bound).text,
               gap_percent(figures.value, figures.bound));
    else if (!isnan(figures.bound))
        printf("  %-12s %s\n", "bound", figure(figures.bound).text);
    if (!isnan(figures.paper_dual))
        printf("  %-12s %s (the paper's dual value for these sites; no bound on the optimum)\n",
               "paper_dual", figure(figures.paper_dual).text);
    if (figures.required > 0)
        printf("  %-12s %s over the required sites alone, which cover %s\n", "gain",
               figure(figures.value - figures.required).text, figure(figures.required).text);
    if (figures.reachable < figures.total)
        printf("  %-12s %s of the total weight of %s, which no plan can cover\n", "unreachable",
               figure(figures.total - figures.reachable).text, figure(figures.total).text);
}

static void print_sites(const char *name, const struct labels *ids, const int32_t *sites,
                        int32_t count)
{
    printf("  %-12s %s", name, count == 0 ? "(none)" : "");
    csv_write_id_list(stdout, ids, sites, count);
    putchar('\n');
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
        struct figures figures = interval_figures(result);
        if (!row_has_interval_bounds(run, row, instance))
            figures.bound = NAN;
        print_figures("value", figures);
        print_sites("open sites", ids, result->open, result->k);
    }
    const struct changes changes =
        result->outcome ? changes_into(row->results, s) : (struct changes){0};
    const bool follows_known_layout =
        s > 0 ? row->results[s - 1].outcome != 0
              : changes.switches && (instance || !row_leaves_start(run, row));
    if (result->outcome && follows_known_layout) {
        if (!row_switching(switching, row, instance, s))
            return false;
        print_sites("opened", ids, switching->opened, switching->opened_count);
        print_sites("closed", ids, switching->closed, switching->closed_count);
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
    print_figures("objective", row_figures(row));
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

void print_row_heading(const struct run_info *run)
{
    printf("%8s", "instance");
    for (int32_t p = 0; p < run->parameter_count; p++)
        printf("  %12s", run->parameters[p].name);
    printf("  %-8s  %16s  %16s  %10s  %7s  %8s\n", "status", "objective", "bound", "seconds",
           "moves", "switches");
}

void print_row_line(const struct run_info *run, const struct result_row *row)
{
    printf("%8lld", (long long)row->instance);
    for (int32_t p = 0; p < run->parameter_count; p++)
        printf("  %12s", value_of(run, row, p));
    printf("  %-8s", outcome_name(row->totals.outcome));
    if (row->failure)
        printf("  %s\n", row->failure);
    else
        printf("  %16.12g  %16.12g  %10.6f  %7lld  %8lld\n", row->totals.objective,
               row->totals.bound, row->totals.seconds, (long long)row->totals.moves,
               (long long)row->totals.switches);
}
