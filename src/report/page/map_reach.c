/* The area around each open site on the map. */
#include "report/page/instance_figures.h"

#include "base/array.h"

#include <math.h>
#include <stdlib.h>

/* An outline joins the points that lie farthest in each of so many directions. */
enum { DIRECTIONS = 24 };

struct outline {
    struct position corners[DIRECTIONS];
    bool has_points;
};

struct site_outlines {
    struct outline full, fading;
};

enum reach_shape map_reach_shape(const struct instance *instance)
{
    if (!instance->geometry.sites)
        return REACH_NOT_DRAWN;
    if (instance->reach.measure == MEASURE_COORDINATES)
        return REACH_CIRCLE;
    return instance->matrix_count == 1 ? REACH_OUTLINE : REACH_NOT_DRAWN;
}

static void widen(struct outline *outline, const struct position *directions, struct position pixel)
{
    for (int at = 0; at < DIRECTIONS; at++) {
        struct position *corner = &outline->corners[at];
        if (!outline->has_points ||
            (pixel.x - corner->x) * directions[at].x + (pixel.y - corner->y) * directions[at].y > 0)
            *corner = pixel;
    }
    outline->has_points = true;
}

/* `mark_after` has, per site that opens, its mark + 1. */
static void find_outlines(const struct site_marks *marks, const int32_t *mark_after,
                          struct site_outlines *outlines)
{
    const struct instance *instance = marks->instance;
    struct position directions[DIRECTIONS];
    for (int at = 0; at < DIRECTIONS; at++)
        directions[at] =
            (struct position){cos(2 * M_PI * at / DIRECTIONS), sin(2 * M_PI * at / DIRECTIONS)};
    for (int32_t mark = 0; mark < marks->shown.count; mark++)
        widen(&outlines[mark].full, directions,
              map_pixel(marks->layout, instance->geometry.sites[marks->shown.sites[mark]]));
    for (int32_t point = 0; point < instance->points; point++) {
        const struct row row = matrix_point(instance_matrix(instance, 0), point);
        for (const struct entry *entry = row.entries; entry < row.entries + row.count; entry++) {
            if (mark_after[entry->site] == 0)
                continue;
            struct site_outlines *own = &outlines[mark_after[entry->site] - 1];
            widen(is_covered(entry->degree) ? &own->full : &own->fading, directions,
                  map_pixel(marks->layout, instance->geometry.points[point]));
        }
    }
    for (struct site_outlines *own = outlines; own < outlines + marks->shown.count; own++)
        for (int at = 0; own->fading.has_points && at < DIRECTIONS; at++)
            widen(&own->fading, directions, own->full.corners[at]);
}

static void draw_outline(FILE *out, const struct outline *outline, const char *look)
{
    if (!outline->has_points)
        return;
    fputs("<polygon points=\"", out);
    for (const struct position *at = outline->corners; at < outline->corners + DIRECTIONS; at++)
        if (at == outline->corners || at->x != at[-1].x || at->y != at[-1].y)
            fprintf(out, "%.0f,%.0f ", at->x, at->y);
    fprintf(out, "\" %s/>", look);
}

static void draw_circle(FILE *out, const struct site_marks *marks, int32_t site, double radius,
                        const char *look)
{
    enum { MOST_PIXELS = 10000 };
    const struct position position = marks->instance->geometry.sites[site];
    const struct position centre = map_pixel(marks->layout, position);
    const struct position scale = map_scale(marks->layout, position.y);
    fprintf(out, "<ellipse cx=\"%.1f\" cy=\"%.1f\" rx=\"%.1f\" ry=\"%.1f\" %s/>", centre.x,
            centre.y, fmin(radius * scale.x, MOST_PIXELS), fmin(radius * scale.y, MOST_PIXELS),
            look);
}

static void draw_site(FILE *out, const struct site_marks *marks, int32_t site,
                      const struct site_outlines *outlines)
{
    const struct radii radii = reach_of_site(&marks->instance->reach, site);
    if (outlines) {
        draw_outline(out, &outlines->fading, FADING_REACH_LOOK);
        draw_outline(out, &outlines->full, FULL_REACH_LOOK);
        return;
    }
    if (radii.outer > radii.inner)
        draw_circle(out, marks, site, radii.outer, FADING_REACH_LOOK);
    draw_circle(out, marks, site, radii.inner, FULL_REACH_LOOK);
}

bool map_draw_reach(FILE *out, const struct site_marks *marks, int32_t interval)
{
    const bool outlined = map_reach_shape(marks->instance) == REACH_OUTLINE;
    int32_t *mark_after = array_new(marks->instance->sites, sizeof *mark_after);
    struct site_outlines *outlines = array_new(outlined ? marks->shown.count : 0, sizeof *outlines);
    const bool fits = mark_after && outlines;
    for (int32_t mark = 0; fits && mark < marks->shown.count; mark++)
        if (site_ever_opens(marks->row, marks->shown.sites[mark]))
            mark_after[marks->shown.sites[mark]] = mark + 1;
    if (fits && outlined)
        find_outlines(marks, mark_after, outlines);
    for (int32_t mark = 0; fits && mark < marks->shown.count; mark++) {
        const int32_t site = marks->shown.sites[mark];
        fprintf(out, "<g display=\"%s\">",
                site_is_open(marks->row, interval, site) ? "inline" : "none");
        if (mark_after[site] > 0)
            draw_site(out, marks, site, outlined ? &outlines[mark] : NULL);
        fputs("</g>", out);
    }
    free(mark_after);
    free(outlines);
    return fits;
}
