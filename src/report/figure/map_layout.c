#include "report/figure/map_layout.h"

#include "report/figure/html.h"
#include "report/stats/readable.h"

#include <math.h>

enum { MOST_WIDTH = 800, MOST_HEIGHT = 740, LEAST_SIDE = 300 };

static const double radian = M_PI / 180;

/* The mean direction, so that a region across the 180th meridian stays in one piece. */
static double middle_longitude(const struct position *points, int32_t count)
{
    double east = 0, north = 0;
    for (int32_t point = 0; point < count; point += 1 + count / 10000) {
        east += sin(points[point].x * radian);
        north += cos(points[point].x * radian);
    }
    return atan2(east, north) / radian;
}

static double unwrapped(const struct map_layout *layout, double x)
{
    const double middle = layout->middle_longitude;
    return layout->on_earth ? middle + remainder(x - middle, 360) : x;
}

static void include_all(struct map_layout *layout, const struct position *positions, int32_t count)
{
    for (int32_t at = 0; positions && at < count; at++) {
        axis_include(&layout->x, unwrapped(layout, positions[at].x));
        axis_include(&layout->y, positions[at].y);
    }
}

/* Widens an axis around its middle to the given scale, and returns its length in pixels. */
static double fit(struct axis *axis, double pixels_per_unit)
{
    const double span = axis->seen.most - axis->seen.least, middle = axis->seen.least + span / 2;
    const double length = fmax(round(span * pixels_per_unit) + 30, LEAST_SIDE);
    axis_include(axis, middle - length / pixels_per_unit / 2);
    axis_include(axis, middle + length / pixels_per_unit / 2);
    return length;
}

/* On the earth this is the equirectangular projection, true at the middle latitude. */
static void lay_axes(struct map_layout *layout)
{
    struct axis *x = &layout->x, *y = &layout->y;
    const double latitude = (y->seen.least + y->seen.most) / 2;
    const double squeeze = layout->on_earth ? fmax(cos(latitude * radian), 0.05) : 1;
    const double units_per_pixel =
        fmax((x->seen.most - x->seen.least) * squeeze / (MOST_WIDTH - 30),
             (y->seen.most - y->seen.least) / (MOST_HEIGHT - 30));
    const double scale = isnormal(units_per_pixel) ? 1 / units_per_pixel : LEAST_SIDE;
    const double width = fit(x, scale * squeeze), height = fit(y, scale);
    axis_lay(y, MAP_TOP + height, MAP_TOP);
    axis_lay(x, axis_margin(y), axis_margin(y) + width);
}

struct position map_pixel(const struct map_layout *layout, struct position position)
{
    return (struct position){axis_place(&layout->x, unwrapped(layout, position.x)),
                             axis_place(&layout->y, position.y)};
}

struct position map_scale(const struct map_layout *layout, double y)
{
    const struct axis *across = &layout->x, *up = &layout->y;
    const double per_degree = layout->on_earth ? layout->earth_radius * radian : 1;
    const double squeeze = layout->on_earth ? fmax(cos(y * radian), 0.01) : 1;
    return (struct position){(across->to - across->from) / (across->high - across->low) /
                                 (per_degree * squeeze),
                             (up->from - up->to) / (up->high - up->low) / per_degree};
}

void map_draw_scale_bar(FILE *out, const struct map_layout *layout, struct position start)
{
    enum { MOST_PIXELS = 120 };
    const double scale = map_scale(layout, (layout->y.low + layout->y.high) / 2).x;
    const double most = MOST_PIXELS / scale, power = pow(10, floor(log10(most)));
    const double length = power * (most >= 5 * power ? 5 : most >= 2 * power ? 2 : 1);
    if (!isnormal(length))
        return;
    const bool in_kilometres = layout->on_earth && length >= 1000;
    fprintf(out,
            "<g id=\"scale-bar\"><path d=\"M%.1f %.1fv6h%.1fv-6\" fill=\"none\" stroke=\"" INK
            "\" stroke-width=\"1.5\"/>",
            start.x, start.y, length * scale);
    svg_text(out, start.x, start.y + 17, "start",
             phrase("%s%s", readable(in_kilometres ? length / 1000 : length).text,
                    in_kilometres      ? " km"
                    : layout->on_earth ? " m"
                                       : " in x and y")
                 .text);
    fputs("</g>\n", out);
}

/* Only the cells that hold a point become marks. */
static bool pool_into_cells(struct map_layout *layout, const struct instance *instance,
                            int32_t most_marks, struct arena *arena)
{
    const double left = layout->x.from, width = layout->x.to - left;
    const double height = layout->y.from - MAP_TOP, side = ceil(sqrt(width * height / most_marks));
    const size_t columns = (size_t)(width / side) + 1,
                 cells = columns * (size_t)(height / side + 1);
    int32_t *mark_after = TAKE_ZEROS(arena, int32_t, cells); /* its mark + 1, or 0 */
    layout->centres = TAKE(arena, struct position, cells);
    layout->cell = side;
    for (int32_t point = 0; !arena->failed && point < instance->points; point++) {
        const struct position pixel = map_pixel(layout, instance->geometry.points[point]);
        const double column = floor((pixel.x - left) / side),
                     line = floor((pixel.y - MAP_TOP) / side);
        int32_t *after = &mark_after[(size_t)line * columns + (size_t)column];
        if (*after == 0) {
            layout->centres[layout->marks] =
                (struct position){left + (column + 0.5) * side, MAP_TOP + (line + 0.5) * side};
            *after = ++layout->marks;
        }
        layout->mark_of[point] = *after - 1;
    }
    return !arena->failed;
}

bool map_lay(struct map_layout *layout, const struct instance *instance, int32_t most_marks,
             struct arena *arena)
{
    const struct geometry *geometry = &instance->geometry;
    const bool on_earth = geometry->metric == METRIC_EARTH;
    *layout = (struct map_layout){
        .x = {on_earth ? "Longitude (degrees)" : "x (in the input's unit)", .tight = true,
              .is_longitude = on_earth},
        .y = {on_earth ? "Latitude (degrees)" : "y (in the input's unit)", .tight = true},
        .middle_longitude = on_earth ? middle_longitude(geometry->points, instance->points) : 0,
        .on_earth = on_earth,
        .earth_radius = geometry->earth_radius,
        .mark_of = TAKE(arena, int32_t, instance->points)};
    if (!layout->mark_of)
        return false;
    include_all(layout, geometry->points, instance->points);
    include_all(layout, geometry->sites, instance->sites);
    lay_axes(layout);
    if (instance->points > most_marks)
        return pool_into_cells(layout, instance, most_marks, arena);
    layout->marks = instance->points;
    layout->centres = TAKE(arena, struct position, layout->marks);
    for (int32_t point = 0; layout->centres && point < instance->points; point++) {
        layout->mark_of[point] = point;
        layout->centres[point] = map_pixel(layout, geometry->points[point]);
    }
    return layout->centres != NULL;
}
