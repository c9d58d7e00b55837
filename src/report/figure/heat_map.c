#include "report/figure/chart.h"

#include "base/number.h"
#include "report/figure/html.h"

#include <math.h>

enum { TOP = 40, PLOT_HEIGHT = 250, NARROW_SLOTS = 6, KEY_STEPS = 10, KEY_STEP_WIDTH = 12 };

/* Every slot is as wide as any other, whatever its number. */
static struct axis slot_axis(const struct dimension *dimension, struct tick *ticks, double from,
                             double to)
{
    for (int32_t slot = 0; slot < dimension->slots; slot++)
        ticks[slot] = (struct tick){slot, dimension->ticks[slot].name};
    return axis_of_lines(dimension->parameter->name, ticks, dimension->slots, from, to);
}

static double share_of(const struct heat_map *map, const struct sample *range, double value)
{
    if (range->most <= range->least)
        return 0.5;
    if (map->logarithmic && range->least > 0)
        return log(value / range->least) / log(range->most / range->least);
    return (value - range->least) / (range->most - range->least);
}

static void draw_cell(FILE *out, const struct heat_map *map, const struct axis *x,
                      const struct axis *y, int32_t across, int32_t up, double share)
{
    const double value = map->values[up][across];
    const double left = axis_place(x, across - 0.5), right = axis_place(x, across + 0.5);
    const double top = axis_place(y, up + 0.5), bottom = axis_place(y, up - 0.5);
    fprintf(out,
            "<path d=\"M%.1f %.1fH%.1fV%.1fH%.1fz\" fill=\"%s\" stroke=\"white\" "
            "data-x=\"%s\" data-y=\"%s\" data-value=\"%s\"/><g fill=\"%s\">",
            left, top, right, bottom, left, shade(share).text,
            number_text(map->across->ticks[across].at).text,
            number_text(map->up->ticks[up].at).text, number_text(value).text,
            share > 0.65 ? "white" : "black");
    svg_text(out, (left + right) / 2, (top + bottom) / 2, "middle", map->format(value).text);
    fputs("</g>", out);
}

void heat_map_draw(FILE *out, const struct heat_map *map)
{
    struct sample range = {0};
    for (int32_t up = 0; up < map->up->slots; up++)
        for (int32_t across = 0; across < map->across->slots; across++)
            if (!isnan(map->values[up][across]))
                sample_add(&range, map->values[up][across]);
    const int width = map->across->slots > NARROW_SLOTS ? WIDE_FIGURE : NARROW_FIGURE;
    struct tick x_ticks[HEAT_SLOTS], y_ticks[HEAT_SLOTS];
    const struct axis y = slot_axis(map->up, y_ticks, TOP + PLOT_HEIGHT, TOP);
    const struct axis x = slot_axis(map->across, x_ticks, axis_margin(&y), width - 20);
    figure_begin(out, map->id, map->title, width, TOP + PLOT_HEIGHT + AXIS_HEIGHT);
    shading_draw_key(out, x.from, map->measure, map->format(range.least).text,
                     map->format(range.most).text);
    for (int32_t up = 0; up < map->up->slots; up++)
        for (int32_t across = 0; across < map->across->slots; across++)
            if (!isnan(map->values[up][across]))
                draw_cell(out, map, &x, &y, across, up,
                          share_of(map, &range, map->values[up][across]));
    axes_draw(out, &x, &y, NO_GRID);
    figure_end(out, map->caption);
}

struct phrase shade(double share)
{
    static const double light[] = {237, 245, 252}, dark[] = {8, 64, 129};
    int channels[3];
    for (int c = 0; c < 3; c++)
        channels[c] = (int)lround(light[c] + share * (dark[c] - light[c]));
    return phrase("#%02x%02x%02x", channels[0], channels[1], channels[2]);
}

void shading_draw_key(FILE *out, double left, const char *measure, const char *least,
                      const char *most)
{
    svg_text(out, left, 16, "start", measure);
    const double x = left + svg_text_width(measure) + svg_text_width(least) + 24;
    svg_text(out, x - 5, 16, "end", least);
    for (int step = 0; step < KEY_STEPS; step++)
        fprintf(out, "<path d=\"M%.0f 10h%dv12h-%dz\" fill=\"%s\"/>", x + step * KEY_STEP_WIDTH,
                KEY_STEP_WIDTH, KEY_STEP_WIDTH, shade(step / (KEY_STEPS - 1.0)).text);
    svg_text(out, x + KEY_STEPS * KEY_STEP_WIDTH + 5, 16, "start", most);
}
