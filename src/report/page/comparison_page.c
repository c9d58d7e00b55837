/* A comparison of methods for people: two tables, and on a page their profiles too. */
#include "report/page/report.h"

#include "base/array.h"
#include "report/figure/chart.h"
#include "report/figure/html.h"
#include "report/page/describe.h"

#include <math.h>

struct phrase comparison_extent(const struct comparison *comparison)
{
    struct phrase extent = readable_count(comparison->instances, "instance");
    if (comparison->left_out > 0)
        extent = phrase("%s, leaving out %s that not all have solved", extent.text,
                        readable((double)comparison->left_out).text);
    if (comparison->empty > 0)
        extent = phrase("%s, %s %s in which no plan covers any weight", extent.text,
                        comparison->left_out > 0 ? "and" : "leaving out",
                        readable((double)comparison->empty).text);
    return extent;
}

static struct table tabulate_methods(const struct comparison *comparison)
{
    struct table table = {0};
    const bool has_one_cell = !comparison->methods->objective_difference.is_pooled;
    table_columns(&table, phrase("<Method|Optimal|Cut off|Fastest|%sMean gap|Worst gap|Median CPU|"
                                 "Median wall|SGM time",
                                 has_one_cell ? "Mean objective|" : "")
                              .text);
    bool any_cut_off = false;
    for (int32_t m = 0; m < comparison->count; m++) {
        const struct method_stats *method = &comparison->methods[m];
        const double shifted = shifted_geometric_mean(&method->shifted_log_seconds);
        table_cell(&table, method->name);
        table_cell(&table, readable((double)method->optimal));
        table_cell(&table, readable((double)method->cut_off));
        table_cell(&table, readable((double)method->fastest));
        if (has_one_cell)
            table_cell(&table, readable_mean(estimate_mean(&method->objective).value));
        table_cell(&table, readable_percent(estimate_mean(&method->gap).value));
        table_cell(&table, readable_percent(sample_most(&method->gap)));
        table_cell(&table,
                   readable_time(kept_median(&method->times[CPU_TIME]), method->cut_off > 0));
        table_cell(&table,
                   readable_time(kept_median(&method->times[WALL_TIME]), method->cut_off > 0));
        table_cell(&table, readable_time(shifted, method->cut_off > 0));
        any_cut_off |= method->cut_off > 0;
    }
    table.note =
        phrase("SGM is the geometric mean of wall times, shifted by %s. Fastest counts proofs.%s",
               readable_seconds(TIME_SHIFT).text, any_cut_off ? " " CUT_OFF_NOTE : "");
    return table;
}

static struct phrase signed_number(double value)
{
    const bool is_large = fabs(value) >= 999.5;
    return phrase("%s%s", value > 0 ? "+" : "",
                  is_large ? readable(round(value)).text : phrase("%.3g", value).text);
}

static struct phrase ratio(double value)
{
    return value >= 999.5 ? readable(round(value)) : phrase("%.3g", value);
}

static struct phrase with_interval(struct estimate estimate, struct phrase (*format)(double),
                                   const char *mark)
{
    if (isnan(estimate.value))
        return readable(NAN);
    if (isnan(estimate.low))
        return phrase("%s%s", format(estimate.value).text, mark);
    return phrase("%s%s (%s to %s)", format(estimate.value).text, mark, format(estimate.low).text,
                  format(estimate.high).text);
}

static struct table tabulate_pairs(const struct comparison *comparison)
{
    const struct method_stats *first = comparison->methods;
    struct table table = {0};
    table_columns(&table,
                  "<Method|Better|Worse|Objective difference|CPU time ratio|Wall time ratio");
    for (const struct method_stats *method = first + 1; method < first + comparison->count;
         method++) {
        const char *mark = method->cut_off > 0 || first->cut_off > 0 ? CUT_OFF_MARK : "";
        table_cell(&table, method->name);
        table_cell(&table, readable((double)method->better));
        table_cell(&table, readable((double)method->worse));
        table_cell(&table,
                   with_interval(grid_mean(&method->objective_difference), signed_number, ""));
        table_cell(&table, with_interval(time_ratio(method, CPU_TIME), ratio, mark));
        table_cell(&table, with_interval(time_ratio(method, WALL_TIME), ratio, mark));
    }
    table.note = phrase("Each against %s on the same instance, with 95%% intervals. The ratios are "
                        "geometric means.",
                        first->name.text);
    return table;
}

bool comparison_print(FILE *out, const struct comparison *comparison)
{
    struct table methods = tabulate_methods(comparison), pairs = tabulate_pairs(comparison);
    const bool whole = table_print(&methods, out);
    putc('\n', out);
    return table_print(&pairs, out) && whole;
}

static void draw_profile(FILE *out, const struct comparison *comparison, enum profile profile,
                         struct chart chart)
{
    enum { LEAST_STEPS = 8 };
    const int32_t count = MIN(comparison->count, MOST_PLOTS);
    int last = -1;
    for (int32_t m = 0; m < count; m++)
        for (int step = last + 1; step < PROFILE_STEPS; step++)
            last = comparison->methods[m].profiles[profile][step] > 0 ? step : last;
    if (last < (profile == PROFILE_GAP))
        return;
    last = MIN(MAX(last + 1, LEAST_STEPS), PROFILE_STEPS - 1);
    struct datum data[MOST_PLOTS][PROFILE_STEPS];
    for (int32_t m = 0; m < count; m++) {
        const struct method_stats *method = &comparison->methods[m];
        int64_t within = 0;
        for (int step = 0; step <= last; step++) {
            within += method->profiles[profile][step];
            data[m][step] =
                plain_datum(profile_edge(profile, step),
                            percent((double)within, (double)comparison->instances, NAN));
        }
        chart_add(&chart, (struct plot){method->name.text, PLOT_STEPS, m, data[m], last + 1});
    }
    chart.from_zero = true;
    chart.x.logarithmic = profile_edge(profile, last) > 10 * profile_edge(profile, 0);
    chart.x.tight = true;
    axis_include(&chart.y, 100);
    chart_draw(out, &chart);
}

bool comparison_draw(FILE *out, const struct comparison *comparison)
{
    struct table methods = tabulate_methods(comparison), pairs = tabulate_pairs(comparison);
    bool whole = table_html(&methods, out, "times");
    whole &= table_html(&pairs, out, "pairs");
    draw_profile(out, comparison, PROFILE_TIME,
                 (struct chart){"performance-profile", "Performance profile",
                                "A line starts at the share that the method proves fastest, and "
                                "ends at the share that it proves at all.",
                                .x = {.label = "Wall time over that of the fastest proof (times)"},
                                .y = {.label = "Instances proven within that ratio (%)"}});
    draw_profile(out, comparison, PROFILE_GAP,
                 (struct chart){"gap-profile", "Instances within a given gap",
                                "A line starts at the share with no gap to speak of.",
                                .x = {.label = "Gap (% of the bound)"},
                                .y = {.label = "Instances with at most that gap (%)"}});
    if (comparison->count > MOST_PLOTS)
        html_paragraph(out, "em", "The figures have room for only the first methods.");
    return whole;
}

bool comparison_page(FILE *out, const struct comparison *comparison, const struct reading *readings,
                     int32_t count)
{
    html_begin(out, "Results compared", phrase("On %s.", comparison_extent(comparison).text).text);
    html_paragraph(out, "strong", comparison->caveat.text);
    for (int32_t at = 0; at < count; at++)
        html_paragraph(out, "strong", reading_starvation(&readings[at]).text);
    bool whole = comparison_draw(out, comparison);
    html_element(out, "h2", "Runs");
    struct table table = {0};
    table_columns(&table, "<File|<Run|<Made");
    for (const struct reading *reading = readings; reading < readings + count; reading++) {
        table_cell(&table, readable_name(reading->path, LONGEST_SENTENCE));
        table_cell(&table, phrase("%s. %s", describe_run(reading).text, reading->caveat.text));
        table_cell(&table, provenance_sentence(&reading->run->provenance));
    }
    whole &= table_html(&table, out, "runs");
    html_end(out);
    return whole;
}
