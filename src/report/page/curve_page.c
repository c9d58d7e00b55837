#include "report/page/report.h"

#include "base/array.h"
#include "io/result/row.h"
#include "report/figure/chart.h"
#include "report/figure/html.h"
#include "report/figure/table.h"

#include <math.h>
#include <stdlib.h>

enum { MOST_ROWS = 2000 };

static void write_facts(FILE *out, const struct curve_answer *answer, int32_t count, int32_t proven)
{
    fputs("<dl>\n", out);
    html_fact(out, "Total demand",
              readable(curve_totals(answer->curve, answer->curve->ceiling).total_weight).text);
    html_fact(out, "Proven optimal", phrase("%d of %d", proven, count).text);
    if (answer->target_percent > 0)
        html_fact(out, phrase("Fewest sites for %s%%", readable(answer->target_percent).text).text,
                  readable(answer->fewest.k).text);
    fputs("</dl>\n", out);
}

static bool draw_curve(FILE *out, const struct curve_answer *answer, int32_t count, bool all_proven)
{
    static const char *const limits[] = {NULL, "moves at a time", "switches"};
    const struct curve *curve = answer->curve;
    const char *limit = limits[curve->axis];
    struct datum *values = array_new(2 * (size_t)count, sizeof *values), *bounds = values + count;
    if (!values)
        return false;
    for (int32_t k = 0, at = 0; k <= curve->most_k; k++)
        if (curve->points[k]) {
            const struct totals totals = curve_totals(curve, curve->points[k]);
            values[at] = plain_datum(k, percent(totals.objective, totals.total_weight, 100));
            bounds[at++] = plain_datum(k, percent(totals.bound, totals.total_weight, 100));
        }
    const struct phrase title =
        phrase("Coverage against the number of %s", limit ? limit : "sites");
    const struct phrase label = limit ? phrase("Most %s", limit) : phrase("Open sites, k");
    struct chart chart = {
        .id = "curve",
        .title = title.text,
        .caption = all_proven ? "Every point is a proven optimum."
                              : "Where the two differ, the optimum lies between plan and bound.",
        .wide = true,
        .from_zero = !limit,
        .x = {.label = label.text, .whole = true, .tight = true},
        .y = {.label = "Covered demand (%)"}};
    chart_add(&chart, (struct plot){"Best plan", PLOT_LINE, 0, values, count});
    if (!all_proven)
        chart_add(&chart, (struct plot){"Upper bound", PLOT_GUIDE, 1, bounds, count});
    const struct datum target[] = {plain_datum(values[0].x, answer->target_percent),
                                   plain_datum(values[count - 1].x, answer->target_percent)};
    if (answer->target_percent > 0)
        chart_add(&chart, (struct plot){"Target", PLOT_GUIDE, LOOK_PLAIN, target, 2});
    chart_draw(out, &chart);
    free(values);
    return true;
}

static bool write_table(FILE *out, const struct curve *curve, int32_t count)
{
    struct table table = {0};
    table_columns(&table, curve->axis != CURVE_OF_K
                              ? "Limit|Covered|Share|Gain from the last step|Bound|<Status"
                              : "k|Covered|Share|Gain from the last site|Bound|<Status");
    for (int32_t k = 0, rows = 0; k <= curve->most_k && rows < MOST_ROWS; k++) {
        if (!curve->points[k])
            continue;
        const struct totals totals = curve_totals(curve, curve->points[k]);
        table_cell(&table, readable(k));
        table_cell(&table, readable(totals.objective));
        table_cell(&table, readable_percent(percent(totals.objective, totals.total_weight, 100)));
        table_cell(&table, readable(k > 0 && curve->points[k - 1]
                                        ? totals.objective -
                                              curve_totals(curve, curve->points[k - 1]).objective
                                        : NAN));
        table_cell(&table, readable(totals.bound));
        table_text(&table, outcome_name(totals.outcome));
        rows++;
    }
    if (count > MOST_ROWS)
        table.note = phrase("These are the first %d points of %d.", MOST_ROWS, count);
    return table_html(&table, out, "points");
}

bool curve_page_write(FILE *out, const struct curve_answer *answer, const char *input)
{
    const struct curve *curve = answer->curve;
    int32_t count = 0, proven = 0;
    for (int32_t k = 0; k <= curve->most_k; k++) {
        count += curve->points[k] != NULL;
        proven +=
            curve->points[k] && curve_totals(curve, curve->points[k]).outcome == DMCLP_OPTIMAL;
    }
    html_begin(out, "Coverage curve", input);
    write_facts(out, answer, count, proven);
    const bool whole = count == 0 || (draw_curve(out, answer, count, proven == count) &&
                                      write_table(out, curve, count));
    html_end(out);
    return whole;
}
