#include "report/figure/chart.h"

#include "base/array.h"
#include "base/number.h"
#include "report/figure/html.h"
#include "report/stats/readable.h"

#include <assert.h>
#include <math.h>

enum {
    PLOT_HEIGHT = 270,
    RIGHT_MARGIN = 28,
    LEGEND_LINE = 20,
    LEGEND_KEY = 32,
    WIDEST_BAR = 64,
    MOST_MARKS = 100,  /* of a joined plot; past this they would hide the line */
    MOST_DRAWN = 4000, /* of any plot: several to a pixel */
};

/* Shapes repeat what the colours say, for print in grey. Each starts from its centre. */
#define DISC "m-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0z"
#define SQUARE "m-3.5-3.5h7v7h-7z"
#define TRIANGLE "m0-5l4.8 8.5h-9.6z"
#define DIAMOND "m0-5l5 5-5 5-5-5z"
static const struct plot_look {
    const char *colour, *shape;
} looks[MOST_PLOTS] = {{BLUE, DISC},   {VERMILION, SQUARE}, {GREEN, TRIANGLE}, {ORANGE, DIAMOND},
                       {PURPLE, DISC}, {SKY, SQUARE},       {INK, TRIANGLE},   {GREY, DIAMOND}};

struct datum plain_datum(double x, double y)
{
    return (struct datum){x, {y, NAN, NAN}};
}

void chart_add(struct chart *chart, struct plot plot)
{
    assert(chart->plot_count < MOST_PLOTS);
    chart->plots[chart->plot_count++] = plot;
}

static bool has_marks(const struct plot *plot)
{
    return plot->kind == PLOT_MARKS || (plot->kind == PLOT_LINE && plot->count <= MOST_MARKS);
}

static bool has_line(const struct plot *plot)
{
    return plot->kind != PLOT_MARKS && plot->kind != PLOT_BARS;
}

/* The next datum to draw. A long plot is thinned evenly, and keeps its last. */
static int32_t next_datum(const struct plot *plot, int32_t index)
{
    const int32_t last = plot->count - 1;
    return index == last ? plot->count : MIN(index + 1 + last / MOST_DRAWN, last);
}

static void end_line(FILE *out, const struct plot *plot)
{
    fprintf(out, "\" fill=\"none\" stroke=\"%s\" %s/>\n", looks[plot->look].colour,
            plot->kind == PLOT_GUIDE ? "stroke-width=\"1.5\" stroke-dasharray=\"5 4\""
                                     : "stroke-width=\"2\" stroke-linejoin=\"round\"");
}

static void draw_line(FILE *out, const struct chart *chart, const struct plot *plot)
{
    const char *move = "M";
    fputs("<path class=\"line\" d=\"", out);
    for (int32_t i = 0; i < plot->count; i = next_datum(plot, i)) {
        const struct datum *datum = &plot->data[i];
        if (!axis_shows(&chart->y, datum->y.value))
            continue;
        const double x = axis_place(&chart->x, datum->x), y = axis_place(&chart->y, datum->y.value);
        if (plot->kind == PLOT_STEPS && *move == 'L')
            fprintf(out, "H%.1fV%.1f", x, y);
        else
            fprintf(out, "%s%.1f %.1f", move, x, y);
        move = "L";
    }
    end_line(out, plot);
}

/* Closes a mark's element with its exact values, and the tip that a pointer brings up. */
static void end_mark(FILE *out, const struct plot *plot, const struct datum *datum)
{
    fprintf(out, " data-x=\"%s\" data-y=\"%s\">", number_text(datum->x).text,
            number_text(datum->y.value).text);
    if (isnan(datum->y.low) || plot->kind == PLOT_BARS)
        html_element(out, "title", "%s: %s", plot->name, readable(datum->y.value).text);
    else
        html_element(out, "title", "%s: %s (%s to %s)", plot->name, readable(datum->y.value).text,
                     readable(datum->y.low).text, readable(datum->y.high).text);
    fputs("</path>\n", out);
}

/* Bars stand evenly apart. */
static double bar_width(const struct chart *chart, const struct plot *plot)
{
    if (plot->count < 2)
        return WIDEST_BAR / 2.0;
    const double pitch =
        axis_place(&chart->x, plot->data[1].x) - axis_place(&chart->x, plot->data[0].x);
    return fmin(0.8 * pitch, WIDEST_BAR);
}

static void draw_mark(FILE *out, const struct chart *chart, const struct plot *plot,
                      const struct datum *datum)
{
    const double x = axis_place(&chart->x, datum->x);
    /* A logarithmic axis has no place for an end at 0. Its edge would pass for a number. */
    const bool has_low = plot->kind == PLOT_BARS || axis_shows(&chart->y, datum->y.low);
    const double low = axis_place(&chart->y, has_low ? datum->y.low : datum->y.value);
    const double high = axis_place(&chart->y, datum->y.high);
    if (plot->kind == PLOT_BARS) {
        const double width = bar_width(chart, plot);
        fprintf(out, "<path d=\"M%.1f %.1fV%.1fh%.1fV%.1fz\"", x - width / 2, low, high, width,
                low);
    } else {
        if (!isnan(datum->y.low))
            fprintf(out, "<path d=\"M%.1f %.1fh8m-4 0V%.1fm-4 0h8\" fill=\"none\" stroke=\"%s\"/>",
                    x - 4, low, high, looks[plot->look].colour);
        fprintf(out, "<path d=\"M%.1f %.1f%s\"", x, axis_place(&chart->y, datum->y.value),
                looks[plot->look].shape);
    }
    end_mark(out, plot, datum);
}

static void draw_plot(FILE *out, const struct chart *chart, const struct plot *plot)
{
    fprintf(out, "<g fill=\"%s\" data-series=\"", looks[plot->look].colour);
    html_text(out, plot->name);
    fputs("\">\n", out);
    if (has_line(plot))
        draw_line(out, chart, plot);
    if (has_marks(plot) || plot->kind == PLOT_BARS)
        for (int32_t i = 0; i < plot->count; i = next_datum(plot, i))
            if (axis_shows(&chart->y, plot->data[i].y.value))
                draw_mark(out, chart, plot, &plot->data[i]);
    fputs("</g>\n", out);
}

static void draw_key(FILE *out, const struct plot *plot, double x, double y)
{
    const struct plot_look *look = &looks[plot->look];
    if (has_line(plot)) {
        fprintf(out, "<path d=\"M%.1f %.1fh24", x, y);
        end_line(out, plot);
    }
    if (has_marks(plot) || plot->kind == PLOT_BARS)
        fprintf(out, "<path d=\"M%.1f %.1f%s\" fill=\"%s\"/>", x + 12, y,
                plot->kind == PLOT_BARS ? "m-8-6h20v12h-20z" : look->shape, look->colour);
    svg_text(out, x + LEGEND_KEY - 2, y, "start", plot->name);
}

/* Returns its height. Without a stream it only measures. */
static int lay_legend(FILE *out, const struct chart *chart, double left, double right)
{
    if (chart->plot_count < 2)
        return 0;
    double x = left;
    int height = LEGEND_LINE;
    for (const struct plot *plot = chart->plots; plot < chart->plots + chart->plot_count; plot++) {
        const double width = LEGEND_KEY + svg_text_width(plot->name);
        if (x > left && x + width > right) {
            x = left;
            height += LEGEND_LINE;
        }
        if (out)
            draw_key(out, plot, x, height - 8);
        x += width + 10;
    }
    return height;
}

static void include_plot(struct chart *chart, const struct plot *plot)
{
    for (const struct datum *datum = plot->data; datum < plot->data + plot->count; datum++) {
        axis_include(&chart->x, datum->x);
        axis_include(&chart->y, datum->y.value);
        axis_include(&chart->y, datum->y.low);
        axis_include(&chart->y, datum->y.high);
    }
}

void chart_draw(FILE *out, struct chart *chart)
{
    for (int s = 0; s < chart->plot_count; s++)
        include_plot(chart, &chart->plots[s]);
    if (chart->from_zero)
        axis_include(&chart->y, 0);
    axis_lay(&chart->y, PLOT_HEIGHT, 0);
    const int width = chart->wide ? WIDE_FIGURE : NARROW_FIGURE;
    const double left = axis_margin(&chart->y), right = width - RIGHT_MARGIN;
    const int top = 14 + lay_legend(NULL, chart, left, width), bottom = top + PLOT_HEIGHT;
    axis_lay(&chart->y, bottom, top);
    axis_lay(&chart->x, left, right);

    figure_begin(out, chart->id, chart->title, width, bottom + AXIS_HEIGHT);
    lay_legend(out, chart, left, width);
    axes_draw(out, &chart->x, &chart->y, LEVEL_GRID);
    for (int s = 0; s < chart->plot_count; s++)
        draw_plot(out, chart, &chart->plots[s]);
    figure_end(out, chart->caption);
}
