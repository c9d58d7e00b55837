/* The area around each open site on the map. */
#include "report/page/instance_figures.h"

#include "base/array.h"

#include <math.h>
#include <stdlib.h>

/* The corners of many outlines are rounded to whole pixels, which keeps the page small. */
enum { MOST_FINE_OUTLINES = 300 };

/* A convex hull, as its two sides from left to right: Andrew's monotone chains. */
struct outline {
    struct chain {
        struct position *corners;
        size_t count, capacity;
    } sides[2];
};

/* A point, or else a site that opens. */
struct placed {
    struct position pixel;
    int32_t point, site; /* one is -1 */
};

struct site_outlines {
    struct outline full, fading; /* the second holds the first */
    bool fades;
};

enum reach_shape map_reach_shape(const struct instance *instance)
{
    if (!instance->geometry.sites)
        return REACH_NOT_DRAWN;
    if (instance->reach.measure == MEASURE_COORDINATES)
        return REACH_CIRCLE;
    return instance->matrix_count == 1 ? REACH_OUTLINE : REACH_NOT_DRAWN;
}

static double turn(struct position a, struct position b, struct position c)
{
    return (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
}

/* Pixels must come from left to right. False means out of memory. */
static bool widen(struct outline *outline, struct position pixel)
{
    for (int side = 0; side < 2; side++) {
        struct chain *chain = &outline->sides[side];
        while (chain->count >= 2 &&
               (side ? -1 : 1) * turn(chain->corners[chain->count - 2],
                                      chain->corners[chain->count - 1], pixel) <=
                   0)
            chain->count--;
        if (!ARRAY_RESERVE(chain->corners, chain->capacity, chain->count + 1))
            return false;
        chain->corners[chain->count++] = pixel;
    }
    return true;
}

static int from_left(const void *one, const void *other)
{
    const struct position a = ((const struct placed *)one)->pixel,
                          b = ((const struct placed *)other)->pixel;
    return a.x != b.x ? (a.x > b.x) - (a.x < b.x) : (a.y > b.y) - (a.y < b.y);
}

static struct position rounded_pixel(const struct map *map, struct position position)
{
    const double steps = map->shown.count <= MOST_FINE_OUTLINES ? 10 : 1;
    const struct position pixel = map_pixel(&map->layout, position);
    return (struct position){round(pixel.x * steps) / steps, round(pixel.y * steps) / steps};
}

/* `mark_after` has, per site that opens, its mark + 1. A site lies within its own outlines. */
static bool find_outlines(const struct map *map, const int32_t *mark_after,
                          struct site_outlines *outlines)
{
    const struct instance *instance = map->instance;
    const size_t count = (size_t)instance->points + map->shown.count;
    struct placed *places = TAKE(&map->reading->memory, struct placed, count), *next = places;
    if (!places)
        return false;
    for (int32_t point = 0; point < instance->points; point++)
        *next++ = (struct placed){rounded_pixel(map, instance->geometry.points[point]), point, -1};
    for (const int32_t *site = map->shown.sites; next < places + count; site++)
        *next++ = (struct placed){rounded_pixel(map, instance->geometry.sites[*site]), -1, *site};
    qsort(places, count, sizeof *places, from_left);
    bool fits = true;
    for (const struct placed *place = places; fits && place < places + count; place++) {
        const struct entry itself = {place->site, DEGREE_FULL};
        const struct row row = place->point < 0
                                   ? (struct row){&itself, 1}
                                   : matrix_point(instance_matrix(instance, 0), place->point);
        for (const struct entry *entry = row.entries; entry < row.entries + row.count; entry++) {
            if (mark_after[entry->site] == 0)
                continue;
            struct site_outlines *own = &outlines[mark_after[entry->site] - 1];
            own->fades |= !is_covered(entry->degree);
            fits &= widen(&own->fading, place->pixel) &&
                    (!is_covered(entry->degree) || widen(&own->full, place->pixel));
        }
    }
    return fits;
}

/* The sides share their ends. */
static void draw_outline(FILE *out, const struct outline *outline, const char *look)
{
    const struct chain *there = &outline->sides[0], *back = &outline->sides[1];
    fputs("<polygon points=\"", out);
    for (size_t at = 0; at < there->count; at++)
        fprintf(out, "%g,%g ", there->corners[at].x, there->corners[at].y);
    for (size_t at = back->count; at > 2; at--)
        fprintf(out, "%g,%g ", back->corners[at - 2].x, back->corners[at - 2].y);
    fprintf(out, "\" %s/>", look);
}

static void draw_circle(FILE *out, const struct map *map, int32_t site, double radius,
                        const char *look)
{
    enum { MOST_PIXELS = 10000 };
    const struct position position = map->instance->geometry.sites[site];
    const struct position centre = map_pixel(&map->layout, position);
    const struct position scale = map_scale(&map->layout, position.y);
    fprintf(out, "<ellipse cx=\"%.1f\" cy=\"%.1f\" rx=\"%.1f\" ry=\"%.1f\" %s/>", centre.x,
            centre.y, fmin(radius * scale.x, MOST_PIXELS), fmin(radius * scale.y, MOST_PIXELS),
            look);
}

static void draw_site(FILE *out, const struct map *map, int32_t site,
                      const struct site_outlines *outlines)
{
    const struct radii radii = reach_of_site(&map->instance->reach, site);
    if (outlines) {
        if (outlines->fades)
            draw_outline(out, &outlines->fading, FADING_REACH_LOOK);
        draw_outline(out, &outlines->full, FULL_REACH_LOOK);
        return;
    }
    if (radii.outer > radii.inner)
        draw_circle(out, map, site, radii.outer, FADING_REACH_LOOK);
    draw_circle(out, map, site, radii.inner, FULL_REACH_LOOK);
}

bool map_draw_reach(const struct map *map)
{
    FILE *out = map->out;
    struct arena *arena = &map->reading->memory;
    const bool outlined = map_reach_shape(map->instance) == REACH_OUTLINE;
    int32_t *mark_after = TAKE_ZEROS(arena, int32_t, map->instance->sites);
    struct site_outlines *outlines = TAKE_ZEROS(arena, struct site_outlines, map->shown.count);
    if (arena->failed)
        return false;
    for (int32_t mark = 0; mark < map->shown.count; mark++)
        if (site_ever_opens(map->row, map->shown.sites[mark]))
            mark_after[map->shown.sites[mark]] = mark + 1;
    const bool fits = !outlined || find_outlines(map, mark_after, outlines);
    for (int32_t mark = 0; fits && mark < map->shown.count; mark++) {
        const int32_t site = map->shown.sites[mark];
        fprintf(out, "<g display=\"%s\">",
                site_is_open(map->row, map->opening_frame, site) ? "inline" : "none");
        if (mark_after[site] > 0)
            draw_site(out, map, site, outlined ? &outlines[mark] : NULL);
        fputs("</g>", out);
    }
    for (int32_t mark = 0; mark < map->shown.count; mark++)
        for (int side = 0; side < 2; side++) {
            free(outlines[mark].full.sides[side].corners);
            free(outlines[mark].fading.sides[side].corners);
        }
    return fits;
}
