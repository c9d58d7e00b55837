#include "report/page/curve_page.h"

#include "base/array.h"
#include "report/figure/chart.h"
#include "report/figure/html.h"
#include "report/figure/table.h"

#include <math.h>
#include <stdlib.h>

enum { MOST_ROWS = 2000 };

static double share_of(const struct curve_page *curve, double value)
{
    return percent(value, curve->total_weight, 100);
}

static void write_facts(FILE *out, const struct curve_page *curve, int32_t proven)
{
    fputs("<dl>\n", out);
    html_fact(out, "Total demand", readable(curve->total_weight).text);
    html_fact(out, "Proven optimal", phrase("%d of %d", proven, curve->count).text);
    if (curve->target_percent > 0)
        html_fact(out, phrase("Fewest sites for %s%%", readable(curve->target_percent).text).text,
                  curve->target_k >= 0 ? readable(curve->target_k).text : "not reached");
    fputs("</dl>\n", out);
}

static bool draw_curve(FILE *out, const struct curve_page *curve, bool all_proven)
{
    const int32_t count = curve->count;
    struct datum *values = array_new(2 * (size_t)count, sizeof *values), *bounds = values + count;
    if (!values)
        return false;
    for (int32_t i = 0; i < count; i++) {
        values[i] = plain_datum(curve->points[i].k, share_of(curve, curve->points[i].value));
        bounds[i] = plain_datum(curve->points[i].k, share_of(curve, curve->points[i].bound));
    }
    const struct phrase title =
        phrase("Coverage against the number of %s", curve->limit ? curve->limit : "sites");
    const struct phrase label =
        curve->limit ? phrase("Most %s", curve->limit) : phrase("Open sites, k");
    struct chart chart = {
        .id = "curve",
        .title = title.text,
        .caption = all_proven ? "Every point is a proven optimum."
                              : "Where the two differ, the optimum lies between plan and bound.",
        .wide = true,
        .from_zero = !curve->limit,
        .x = {.label = label.text, .whole = true, .tight = true},
        .y = {.label = "Covered demand (%)"}};
    chart_add(&chart, (struct plot){"Best plan", PLOT_LINE, 0, values, count});
    if (!all_proven)
        chart_add(&chart, (struct plot){"Upper bound", PLOT_GUIDE, 1, bounds, count});
    const struct datum target[] = {plain_datum(values[0].x, curve->target_percent),
                                   plain_datum(values[count - 1].x, curve->target_percent)};
    if (curve->target_percent > 0)
        chart_add(&chart, (struct plot){"Target", PLOT_GUIDE, LOOK_PLAIN, target, 2});
    chart_draw(out, &chart);
    free(values);
    return true;
}

static bool write_table(FILE *out, const struct curve_page *curve)
{
    struct table table = {0};
    table_columns(&table, curve->limit ? "Limit|Covered|Share|Gain from the last step|Bound|<Status"
                                       : "k|Covered|Share|Gain from the last site|Bound|<Status");
    for (int32_t i = 0; i < MIN(curve->count, MOST_ROWS); i++) {
        const struct curve_page_point *point = &curve->points[i];
        const bool follows = i > 0 && point[-1].k == point->k - 1;
        table_cell(&table, readable(point->k));
        table_cell(&table, readable(point->value));
        table_cell(&table, readable_percent(share_of(curve, point->value)));
        table_cell(&table, readable(follows ? point->value - point[-1].value : NAN));
        table_cell(&table, readable(point->bound));
        table_text(&table, point->proven ? "optimal" : "feasible");
    }
    if (curve->count > MOST_ROWS)
        table.note = phrase("These are the first %d points of %d.", MOST_ROWS, curve->count);
    return table_html(&table, out, "points");
}

bool curve_page_write(FILE *out, const struct curve_page *curve)
{
    int32_t proven = 0;
    for (int32_t i = 0; i < curve->count; i++)
        proven += curve->points[i].proven;
    html_begin(out, "Coverage curve", curve->input);
    write_facts(out, curve, proven);
    const bool whole = curve->count == 0 ||
                       (draw_curve(out, curve, proven == curve->count) && write_table(out, curve));
    html_end(out);
    return whole;
}
