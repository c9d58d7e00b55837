/* The page of one instance. */
#include "base/array.h"
#include "model/moves.h"
#include "report/figure/chart.h"
#include "report/figure/html.h"
#include "report/page/describe.h"
#include "report/page/instance_figures.h"
#include "report/page/report.h"
#include "report/stats/tally.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

enum { MOST_BARS = 100, MOST_ROWS = 500 };
enum { LIST_BYTES = 300 }; /* a list of ids ends with "and 12 more" once it is this long */

static void write_facts(FILE *out, const struct result_row *row)
{
    const struct totals *totals = &row->totals;
    const double total = totals->total_weight;
    const struct phrase gap = readable_percent(gap_percent(totals->objective, totals->bound));
    const struct phrase gain = readable(totals->objective - totals->required_value);
    const bool is_net = row->results->lead_in.move_cost * (double)totals->moves > 0;
    fputs("<dl>\n", out);
    html_fact(out, "Status", outcome_name(totals->outcome));
    html_fact(out, "Objective", readable(totals->objective).text);
    html_fact(out, "Bound", readable(totals->bound).text);
    if (totals->outcome != DMCLP_OPTIMAL)
        html_fact(out, "Gap", gap.text);
    if (row->intervals > 1)
        html_fact(out, "Integral", readable(totals->integral).text);
    if (row->intervals > 1 || totals->switches > 0) {
        html_fact(out, "Moves", readable((double)totals->moves).text);
        html_fact(out, "Switches", readable((double)totals->switches).text);
    }
    if (totals->required_value > 0)
        html_fact(out, "Gain over required sites", gain.text);
    html_fact(out, is_net ? "Covered, net of moves" : "Demand covered",
              readable_percent(percent_of(totals->objective, total)).text);
    html_fact(out, "Demand in reach",
              readable_percent(percent_of(totals->reachable_weight, total)).text);
    html_fact(out, "Solving time", readable_seconds(totals->seconds).text);
    fputs("</dl>\n", out);
}

static bool draw_coverage(FILE *out, const struct result_row *row, struct reading *reading)
{
    const struct labels *names = &reading->instance->interval_names;
    const bool has_bounds = row_has_interval_bounds(reading->run, row, reading->instance);
    const int32_t count = row->intervals;
    struct datum *values = TAKE(&reading->memory, struct datum, 3 * (size_t)count);
    if (!values)
        return false;
    struct datum *bounds = values + count, *totals = bounds + count;
    for (int32_t s = 0; s < count; s++) {
        const struct interval_result *result = &row->results[s];
        values[s] = (struct datum){s + 1, {result->value, 0, result->value}};
        bounds[s] = plain_datum(s + 1, result->bound);
        totals[s] = plain_datum(s + 1, result->total_weight);
    }
    struct chart chart = {
        .id = "coverage",
        .title = has_bounds ? "Coverage and bound by interval" : "Coverage by interval",
        .caption = has_bounds
                       ? "No plan covers more than the bound, so one that meets it is optimal."
                       : "The rules join the intervals, so only the whole has a bound. Another "
                         "plan may cover more in one of them.",
        .wide = true,
        .from_zero = true,
        .x = {.label = "Interval", .whole = true, .tight = true},
        .y = {.label = "Demand (sum of weights)"}};
    axis_include(&chart.x, 0.5);
    axis_include(&chart.x, count + 0.5);
    const bool few = count <= MOST_BARS;
    struct tick ticks[MOST_BARS];
    for (int32_t s = 0; few && s < names->count; s++) {
        ticks[chart.x.tick_count++] = (struct tick){s + 1, names->text + names->start[s]};
        chart.x.ticks = ticks;
    }
    chart_add(&chart,
              (struct plot){"Covered", few ? PLOT_BARS : PLOT_LINE, LOOK_PALE, values, count});
    if (has_bounds)
        chart_add(&chart, (struct plot){"Bound", few ? PLOT_MARKS : PLOT_GUIDE, 1, bounds, count});
    chart_add(&chart, (struct plot){"All demand", few ? PLOT_MARKS : PLOT_GUIDE, LOOK_PLAIN, totals,
                                    count});
    chart_draw(out, &chart);
    return true;
}

static struct phrase list_sites(const struct run_info *run, struct site_list sites)
{
    struct phrase list = {""};
    for (int32_t at = 0; at < sites.count; at++) {
        if (strlen(list.text) >= LIST_BYTES)
            return phrase("%s and %s more", list.text, readable(sites.count - at).text);
        const struct phrase id = readable_name(LABEL(&run->site_ids, sites.sites[at]), LONGEST_ID);
        list = phrase(strchr(id.text, ',') ? "%s%s\"%s\"" : "%s%s%s", list.text, at ? ", " : "",
                      id.text);
    }
    return list;
}

static void tabulate_intervals(struct table *table, const struct run_info *run,
                               const struct instance *instance, const struct result_row *row)
{
    const bool opens_all = !instance->start && !run_options(run, row->choices).cyclic;
    const bool has_bounds = row_has_interval_bounds(run, row, instance);
    table_columns(table, "Interval|From|To|k|<Status|Value|Bound|Coverage|<Opened|<Closed");
    struct switching switching = {0};
    for (int32_t s = 0; s < MIN(row->intervals, MOST_ROWS); s++) {
        const struct interval_result *result = &row->results[s];
        table_cell(table, readable_interval(&instance->interval_names, s));
        table_cell(table, readable(row->times[s]));
        table_cell(table, readable(row->times[s + 1]));
        table_cell(table, readable(result->k));
        table_text(table, outcome_name(result->outcome));
        table_cell(table, readable(result->value));
        table_cell(table, readable(has_bounds ? result->bound : NAN));
        table_cell(table, readable_percent(percent_of(result->value, result->total_weight)));
        table->failed |= !switching_find(&switching, instance, row->results, row->intervals, s);
        table_cell(table,
                   list_sites(run, s == 0 && opens_all ? layout_of(result) : switching.opened));
        table_cell(table, list_sites(run, switching.closed));
    }
    switching_free(&switching);
    if (row->intervals > MOST_ROWS)
        table->note = phrase("These are the first %d of %s; --csv intervals has them all.",
                             MOST_ROWS, readable_count(row->intervals, "interval").text);
}

static bool write_intervals(FILE *out, struct reading *reading, const struct result_row *row)
{
    html_element(out, "h2", "Over time");
    if (!timeline_draw(out, row, reading) || !draw_coverage(out, row, reading))
        return false;
    struct table table = {0};
    tabulate_intervals(&table, reading->run, reading->instance, row);
    return table_html(&table, out, "intervals");
}

static bool write_plan(FILE *out, struct reading *reading, const struct result_row *row)
{
    const struct instance *instance = reading->instance;
    const struct options options = run_options(reading->run, row->choices);
    struct service_over_time service;
    if (!service_over_time(&service, reading, row))
        return false;
    write_facts(out, row);
    html_paragraph(out, "p", describe_group(reading, row).text);
    html_element(out, "p", "%s %s", describe_rules(instance, &options).text,
                 describe_cover(instance).text);
    html_element(out, "p", "%s", describe_service(instance, row, &service).text);
    html_paragraph(out, "p", describe_unreachable(reading, row).text);
    return (!instance->geometry.points || map_draw(out, row, reading)) &&
           site_list_write(out, row, reading, &service) &&
           (row->intervals == 1 || write_intervals(out, reading, row));
}

dmclp_status report_instance_page(struct reading *reading, FILE *out, struct error *error)
{
    const struct run_info *run = reading->run;
    const struct result_row *row;
    TRY(reading_best_row(reading, &row, error));
    if (!row || row->failure)
        return report_sweep_page(reading, out, error);
    TRY(service_load(reading, row, error));
    const struct phrase choices = describe_choices(run, row->choices);
    const struct phrase title =
        reading->group               ? phrase("Common plan of group %" PRId64, row->instance)
        : run->kind == SOURCE_SINGLE ? phrase("Coverage plan")
                                     : phrase("Coverage plan of instance %" PRId64, row->instance);
    html_begin(out, title.text,
               phrase("%s: %s%s%s%s. Solved by %s.", readable_name(reading->path, 100).text,
                      describe_size(row, reading->instance).text, choices.text[0] ? " (" : "",
                      choices.text, choices.text[0] ? ")" : "", describe_run(reading).text)
                   .text);
    html_paragraph(out, "strong", describe_extent(run).text);
    html_paragraph(out, "strong", reading->caveat.text);
    if (!write_plan(out, reading, row))
        return error_memory(error);
    TRY(convergence_draw(reading, row->instance, out, error));
    html_paragraph(out, "small", provenance_sentence(&run->provenance).text);
    html_end(out);
    return DMCLP_OK;
}
