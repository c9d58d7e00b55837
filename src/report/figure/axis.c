#include "report/figure/axis.h"

#include "base/array.h"
#include "base/number.h"
#include "report/figure/html.h"
#include "report/stats/readable.h"

#include <math.h>

enum { TICK_SPACING = 70, TICK_LENGTH = 5, LONGEST_NAME = 24, LINE_HEIGHT = 13 };

static double scaled(const struct axis *axis, double value)
{
    return axis->logarithmic ? log10(value) : value;
}

bool axis_shows(const struct axis *axis, double value)
{
    return isfinite(scaled(axis, value));
}

void axis_include(struct axis *axis, double value)
{
    if (axis_shows(axis, value))
        sample_add(&axis->seen, scaled(axis, value));
}

/* 1, 2 or 5 times a power of ten. */
static double round_step(double rough)
{
    const double power = pow(10, floor(log10(rough))), lead = rough / power;
    return power * (lead > 7 ? 10 : lead > 3 ? 5 : lead > 1.4 ? 2 : 1);
}

void axis_lay(struct axis *axis, double from, double to)
{
    for (int32_t t = 0; t < axis->tick_count; t++)
        axis_include(axis, axis->ticks[t].at);
    double low = axis->seen.least, high = axis->seen.most;
    if (high - low <= 1e-12 * fabs(high) + 1e-300) {
        const double room = MAX(fabs(high) / 10, high == 0 || axis->whole ? 1 : 1e-300);
        low -= low == 0 && !axis->ticks ? 0 : room;
        high += room;
    }
    axis->step = round_step((high - low) * TICK_SPACING / MAX(fabs(to - from), 2 * TICK_SPACING));
    if (axis->whole || axis->logarithmic)
        axis->step = MAX(axis->step, 1);
    if (!axis->tight) {
        const double pad = (high - low) * MAX(0.04, 0.4 / MAX(axis->tick_count, 1));
        low = axis->ticks ? low - pad : floor(low / axis->step + 1e-9) * axis->step;
        high = axis->ticks ? high + pad : ceil(high / axis->step - 1e-9) * axis->step;
    }
    axis->low = low;
    axis->high = high;
    axis->from = from;
    axis->to = to;
}

double axis_place(const struct axis *axis, double value)
{
    const double share = (scaled(axis, value) - axis->low) / (axis->high - axis->low);
    return axis->from + (axis->to - axis->from) * fmin(fmax(share, 0), 1);
}

/* With as many digits as tell it from its neighbours. */
static struct phrase tick_name(double at, double step)
{
    if (at != 0 && fabs(at) < 1e-4 && step > 1e-8)
        return phrase("%.*f", (int)ceil(-log10(step) - 1e-9), at);
    if (fabs(at) < 1e5 * step || (step >= 1 && fabs(at) < 1e16))
        return readable(at);
    return phrase("%.*g", (int)ceil(log10(fabs(at) / step)) + 1, at);
}

/* Gives the ticks in turn, from index 0. A short logarithmic axis has them at 1, 2 and 5. */
static bool tick_at(const struct axis *axis, int32_t index, double *at, struct phrase *name)
{
    if (axis->ticks) {
        if (index < axis->tick_count) {
            *at = axis->ticks[index].at;
            *name = readable_name(axis->ticks[index].name, LONGEST_NAME);
        }
        return index < axis->tick_count;
    }
    static const double leads[] = {1, 2, 5};
    const int32_t parts = axis->logarithmic && axis->high - axis->low <= 2 ? 3 : 1;
    const int32_t steps = index / parts;
    const double position = (ceil(axis->low / axis->step - 1e-9) + steps) * axis->step;
    *at = axis->logarithmic ? leads[index % parts] * pow(10, position) : position;
    *name = tick_name(axis->is_longitude ? remainder(*at, 360) : *at,
                      axis->logarithmic ? *at : axis->step);
    return scaled(axis, *at) <= axis->high + 1e-9 * axis->step;
}

double axis_margin(const struct axis *axis)
{
    double widest = 0, at;
    struct phrase name;
    for (int32_t t = 0; tick_at(axis, t, &at, &name); t++)
        widest = fmax(widest, svg_text_width(name.text));
    return widest + 42;
}

static void draw_tick(FILE *out, bool vertical, double along, double across, double grid_end,
                      double at)
{
    const char direction = vertical ? 'H' : 'V';
    const struct phrase start =
        phrase("M%.1f %.1f", vertical ? across : along, vertical ? along : across);
    fprintf(out, "<path d=\"%s%c%.1f\" stroke=\"" PALE "\"/>", start.text, direction, grid_end);
    fprintf(out, "<path d=\"%s%c%.1f\" stroke=\"" GREY "\" data-%c-tick=\"%s\"/>", start.text,
            direction, across + (vertical ? -TICK_LENGTH : TICK_LENGTH), vertical ? 'y' : 'x',
            number_text(at).text);
}

/* A tick whose name would touch the last one's is left out. */
static void draw_ticks(FILE *out, const struct axis *axis, bool vertical, double across,
                       double grid_end)
{
    double last = INFINITY, last_size = 0, at;
    struct phrase name;
    for (int32_t t = 0; tick_at(axis, t, &at, &name); t++) {
        const double along = axis_place(axis, at);
        const double size = vertical ? LINE_HEIGHT : svg_text_width(name.text) + 8;
        if (fabs(along - last) < (size + last_size) / 2)
            continue;
        last = along;
        last_size = size;
        draw_tick(out, vertical, along, across, grid_end, at);
        if (vertical)
            svg_text(out, across - TICK_LENGTH - 4, along, "end", name.text);
        else
            svg_text(out, along, across + TICK_LENGTH + 10, "middle", name.text);
    }
}

void axes_draw(FILE *out, const struct axis *x, const struct axis *y, enum grid grid)
{
    const double left = x->from, bottom = fmax(y->from, y->to);
    draw_ticks(out, y, true, left, grid == NO_GRID ? left : x->to);
    fprintf(out, "<path d=\"M%.1f %.1fV%.1f\" stroke=\"" GREY "\"/>\n", left, y->from, y->to);
    fprintf(out, "<g transform=\"translate(%.1f %.1f) rotate(-90)\">", left - axis_margin(y) + 14,
            (y->from + y->to) / 2);
    svg_text(out, 0, 0, "middle", y->label);
    fputs("</g>\n", out);

    draw_ticks(out, x, false, bottom, grid == FULL_GRID ? y->to : bottom);
    fprintf(out, "<path d=\"M%.1f %.1fH%.1f\" stroke=\"" GREY "\"/>\n", left, bottom, x->to);
    svg_text(out, (left + x->to) / 2, bottom + AXIS_HEIGHT - 12, "middle", x->label);
}

struct axis axis_of_lines(const char *label, const struct tick *ticks, int32_t count, double from,
                          double to)
{
    struct axis axis = {label, .tight = true, .ticks = ticks, .tick_count = count};
    axis_include(&axis, -0.5);
    axis_include(&axis, count - 0.5);
    axis_lay(&axis, from, to);
    return axis;
}

struct axis axis_of_times(const double *times, int32_t intervals)
{
    struct axis axis = {"Time (in the unit of the switching times)", .tight = true, .whole = true};
    for (int32_t s = 0; s <= intervals; s++) {
        axis_include(&axis, times[s]);
        axis.whole &= times[s] == floor(times[s]);
    }
    return axis;
}
