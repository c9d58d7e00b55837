/* The map is drawn once, for the first interval. Each interval then adds a frame, with one digit
 * for the state of each mark, from which the page's script restyles the marks. */
#include "report/page/instance_figures.h"

#include "base/array.h"
#include "io/text/json_write.h"
#include "report/figure/html.h"
#include "report/figure/map_layout.h"
#include "report/stats/service.h"
#include "report/stats/tally.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Together these keep the map under about 3 MB. */
enum {
    MOST_FRAMES = 500,
    MOST_POINT_MARKS = 15000,
    MOST_POINT_DIGITS = 1000000,
    MOST_SITE_MARKS = 3000,
    MOST_SITE_DIGITS = 400000,
    ALL_SITES_UP_TO = 300,
    MOST_NAMED_POINTS = 2000, /* named when the pointer rests on them */
    MOST_NAMED_SITES = 30,    /* open at once, and named beside their marks */
    MOST_LARGE_SITES = 50
};

enum { LOOK_ATTRIBUTES = 4 };
static const char *const attribute_names[LOOK_ATTRIBUTES] = {"fill", "stroke", "font-size", "r"};
struct look {
    const char *name, *attributes[LOOK_ATTRIBUTES];
};
static const struct look point_looks[POINT_STATES] = {
    {"Covered", {BLUE}}, {"Partly covered", {ORANGE}}, {"Not covered", {"#b8b8b8"}}};
static const struct look site_looks[] = {{"Closed site", {"none", "#444444", "0"}},
                                         {"Open site", {"black", "white", "12"}}};
#define SITE_SHAPE "m0-8l7 12.5h-14z"
#define SMALL_SITE_SHAPE "m0-4.5l4 7h-8z"

/* A point's digit is its state plus POINT_STATES times its size. */
enum size { SIZE_USUAL, SIZE_LIGHT, SIZE_HEAVY, SIZES };
static const double size_factors[SIZES] = {1, 0.55, 1.5};

struct map {
    FILE *out;
    const struct result_row *row;
    const struct instance *instance;
    int32_t frames;
    struct map_layout layout;
    struct shown_sites shown;
    struct arena arena;
    char *point_states, *site_states; /* of the frame at hand */
};

static enum size size_of(const struct map *map, int32_t interval, int32_t mark)
{
    if (map->layout.cell > 0)
        return SIZE_USUAL;
    const double weight = instance_weights(map->instance, interval)[mark];
    const double mean = map->row->results[interval].total_weight / map->instance->points;
    return weight < mean / 3 ? SIZE_LIGHT : weight > 3 * mean ? SIZE_HEAVY : SIZE_USUAL;
}

/* A mark takes the state of most of its demand. Points without weight still count, if barely. */
static bool compute_frame(struct map *map, int32_t interval)
{
    struct service service;
    if (!service_begin(&service, map->instance, map->row, interval, &map->arena))
        return false;
    double *demand = TAKE_ZEROS(&map->arena, double, (size_t)map->layout.marks *POINT_STATES);
    if (!demand)
        return false;
    const double *weights = instance_weights(map->instance, interval);
    for (int32_t point = 0; point < map->instance->points; point++)
        demand[map->layout.mark_of[point] * POINT_STATES + service_state(&service, point)] +=
            fmax(weights[point], 1e-300);
    for (int32_t mark = 0; mark < map->layout.marks; mark++, demand += POINT_STATES) {
        int most = 0;
        for (int state = 1; state < POINT_STATES; state++)
            most = demand[state] > demand[most] ? state : most;
        map->point_states[mark] = (char)('0' + most + POINT_STATES * size_of(map, interval, mark));
    }
    for (int32_t mark = 0; mark < map->shown.count; mark++)
        map->site_states[mark] = (char)('0' + service.open[map->shown.sites[mark]]);
    return true;
}

static struct phrase heading(const struct result_row *row, int32_t interval)
{
    const struct interval_result *result = &row->results[interval];
    const struct phrase plan =
        phrase("%s of the demand covered by %s",
               readable_percent(coverage_percent(result->value, result->total_weight)).text,
               readable_count(result->k, "site").text);
    return row->intervals == 1 ? plan
                               : phrase("Interval %d of %d, from %s to %s: %s", interval + 1,
                                        row->intervals, readable(row->times[interval]).text,
                                        readable(row->times[interval + 1]).text, plan.text);
}

static void write_look(FILE *out, const struct look *look)
{
    for (int a = 0; a < LOOK_ATTRIBUTES; a++)
        if (look->attributes[a])
            fprintf(out, " %s=\"%s\"", attribute_names[a], look->attributes[a]);
}

static void begin_layer(FILE *out, const char *attributes, const struct look *looks, int count)
{
    fprintf(out, "<g %s data-looks='", attributes);
    struct json_writer json = {.file = out};
    json_begin_array(&json, NULL);
    for (const struct look *look = looks; look < looks + count; look++) {
        json_begin_object(&json, NULL);
        for (int a = 0; a < LOOK_ATTRIBUTES; a++)
            if (look->attributes[a])
                json_text(&json, attribute_names[a], look->attributes[a]);
        json_end_object(&json);
    }
    json_end_array(&json);
    fputs("'>\n", out);
}

static void write_tip(FILE *out, const struct labels *ids, int32_t index)
{
    html_element(out, "title", "%s", readable_name(LABEL(ids, index), LONGEST_ID).text);
}

static void draw_cells(const struct map *map)
{
    const double side = map->layout.cell;
    begin_layer(map->out, "id=\"map-points\" shape-rendering=\"crispEdges\"", point_looks,
                POINT_STATES);
    for (int32_t mark = 0; mark < map->layout.marks; mark++) {
        const struct position centre = map->layout.centres[mark];
        fprintf(map->out, "<path d=\"M%.0f %.0fh%.0fv%.0fh%.0fz\"", centre.x - side / 2,
                centre.y - side / 2, side, side, -side);
        write_look(map->out, &point_looks[map->point_states[mark] - '0']);
        fputs("/>\n", map->out);
    }
    fputs("</g>\n", map->out);
}

static void draw_points(const struct map *map)
{
    const struct map_layout *layout = &map->layout;
    const double area = (layout->x.to - layout->x.from) * (layout->y.from - layout->y.to);
    const double radius = fmin(fmax(0.15 * sqrt(area / layout->marks), 1.8), 7);
    struct phrase radii[SIZES];
    struct look looks[SIZES * POINT_STATES];
    for (int digit = 0; digit < SIZES * POINT_STATES; digit++) {
        const int size = digit / POINT_STATES;
        radii[size] = phrase("%.1f", radius * size_factors[size]);
        looks[digit] = point_looks[digit % POINT_STATES];
        looks[digit].attributes[LOOK_ATTRIBUTES - 1] = radii[size].text;
    }
    FILE *out = map->out;
    begin_layer(out, "id=\"map-points\"", looks, COUNT_OF(looks));
    for (int32_t mark = 0; mark < layout->marks; mark++) {
        const struct position centre = layout->centres[mark];
        fprintf(out, "<circle cx=\"%.1f\" cy=\"%.1f\"", centre.x, centre.y);
        write_look(out, &looks[map->point_states[mark] - '0']);
        if (layout->marks > MOST_NAMED_POINTS) {
            fputs("/>\n", out);
            continue;
        }
        putc('>', out);
        write_tip(out, &map->instance->point_ids, mark);
        fputs("</circle>", out);
    }
    fputs("</g>\n", out);
}

static struct phrase site_label(const struct map *map, int32_t site)
{
    return readable_name(LABEL(&map->instance->site_ids, site), 16);
}

static bool labels_touch(const struct map *map, int32_t one, int32_t other)
{
    const struct position a = map_pixel(&map->layout, map->instance->geometry.sites[one]);
    const struct position b = map_pixel(&map->layout, map->instance->geometry.sites[other]);
    const double widths =
        svg_text_width(site_label(map, one).text) + svg_text_width(site_label(map, other).text);
    return fabs(a.y - b.y) < 15 && fabs(a.x - b.x) < widths / 2 + 4;
}

/* A site is named unless, in some interval, its name would touch that of an earlier open site. */
static bool has_room_for_label(const struct map *map, int32_t site)
{
    for (int32_t s = 0; s < map->frames; s++) {
        const struct interval_result *plan = &map->row->results[s];
        if (plan->k > MOST_NAMED_SITES)
            return false;
        int32_t place = 0;
        while (place < plan->k && plan->open[place] != site)
            place++;
        for (int32_t earlier = 0; place < plan->k && earlier < place; earlier++)
            if (labels_touch(map, plan->open[earlier], site))
                return false;
    }
    return true;
}

/* Among many sites, those that open must still stand out from the points beneath them. */
static bool is_drawn_large(const struct map *map, int32_t site)
{
    if (map->shown.count <= MOST_LARGE_SITES)
        return true;
    for (int32_t s = 0; map->shown.ever_open <= MOST_LARGE_SITES && s < map->row->intervals; s++)
        for (int32_t place = 0; place < map->row->results[s].k; place++)
            if (map->row->results[s].open[place] == site)
                return true;
    return false;
}

static void draw_sites(const struct map *map)
{
    const struct instance *instance = map->instance;
    FILE *out = map->out;
    begin_layer(out, "id=\"map-sites\" paint-order=\"stroke\" stroke-linejoin=\"round\"",
                site_looks, COUNT_OF(site_looks));
    for (int32_t mark = 0; mark < map->shown.count; mark++) {
        const int32_t site = map->shown.sites[mark];
        const struct position pixel = map_pixel(&map->layout, instance->geometry.sites[site]);
        fputs("<g", out);
        write_look(out, &site_looks[map->site_states[mark] - '0']);
        fprintf(out, "><path d=\"M%.1f %.1f%s\"/>", pixel.x, pixel.y,
                is_drawn_large(map, site) ? SITE_SHAPE : SMALL_SITE_SHAPE);
        write_tip(out, &instance->site_ids, site);
        if (map->shown.count <= ALL_SITES_UP_TO && has_room_for_label(map, site)) {
            fputs("<g stroke-width=\"3\" font-weight=\"bold\">", out);
            svg_text(out, pixel.x, pixel.y - 17, "middle", site_label(map, site).text);
            fputs("</g>", out);
        }
        fputs("</g>", out);
    }
    fputs("</g>\n", out);
}

static void draw_key(FILE *out, const struct look *look, const char *shape, double x, int line)
{
    const int y = MAP_TOP + 12 + 24 * line;
    fprintf(out, "<path d=\"M%.1f %d%s\"", x, y, shape);
    write_look(out, look);
    fputs("/>", out);
    svg_text(out, x + 15, y, "start", look->name);
}

static void draw_legend(const struct map *map, double x)
{
    int line = 0;
    for (; line < POINT_STATES; line++)
        draw_key(map->out, &point_looks[line],
                 map->layout.cell > 0 ? "m-6-6h12v12h-12z" : "m-6 0a6 6 0 1 0 12 0a6 6 0 1 0-12 0z",
                 x, line);
    for (int open = 1; open >= 0 && map->shown.count > 0; open--)
        draw_key(map->out, &site_looks[open], SITE_SHAPE, x, line++);
}

static struct phrase caption(const struct map *map)
{
    const struct shown_sites *shown = &map->shown;
    const char *sites = !map->instance->geometry.sites    ? " The sites have no coordinates."
                        : shown->ever_open > shown->count ? " There is room for only some sites."
                        : shown->count < map->row->sites  ? " Sites that never open are left out."
                        : shown->count > MOST_LARGE_SITES && shown->ever_open <= MOST_LARGE_SITES
                            ? " Small triangles are sites that never open."
                            : "";
    return phrase("A partly covered point has some degree from the open sites, but too little to "
                  "count.%s%s%s",
                  map->layout.cell > 0 ? " Each square shows the state of most of its demand."
                                       : " Small dots have under a third of the mean weight, and "
                                         "large ones over three times it.",
                  sites,
                  map->frames < map->row->intervals
                      ? phrase(" The map has the first %d intervals.", map->frames).text
                      : "");
}

static void draw_first_frame(const struct map *map)
{
    const struct axis *x = &map->layout.x, *y = &map->layout.y;
    FILE *out = map->out;
    figure_begin(out, "map", "Map", (int)fmax(x->to + 150, 700), (int)y->from + AXIS_HEIGHT);
    fprintf(out, "<text id=\"map-heading\" x=\"%.1f\" y=\"20\" font-size=\"14\">%s</text>\n",
            x->from, heading(map->row, 0).text);
    axis_draw_left(out, y, x->from, x->to);
    axis_draw_below(out, x, y->from, y->to);
    if (map->layout.cell > 0)
        draw_cells(map);
    else
        draw_points(map);
    draw_sites(map);
    draw_legend(map, x->to + 26);
    figure_end(out, caption(map).text);
}

static bool write_frames(struct map *map)
{
    fprintf(map->out,
            "<div class=\"stepper\"><button>Earlier</button><input type=\"range\" min=\"1\" "
            "max=\"%d\" value=\"1\" aria-label=\"Interval\"><button>Later</button></div>\n"
            "<script id=\"map-frames\" type=\"application/json\">",
            map->frames);
    struct json_writer json = {.file = map->out};
    json_begin_array(&json, NULL);
    for (int32_t s = 0; s < map->frames; s++) {
        if (!compute_frame(map, s))
            return false;
        json_begin_object(&json, NULL);
        json_text(&json, "heading", heading(map->row, s).text);
        json_text(&json, "points", map->point_states);
        json_text(&json, "sites", map->site_states);
        json_end_object(&json);
    }
    json_end_array(&json);
    fputs("</script>\n", map->out);
    return true;
}

static bool prepare(struct map *map)
{
    if (!map_lay(&map->layout, map->instance,
                 MIN(MOST_POINT_MARKS, MOST_POINT_DIGITS / map->frames)))
        return false;
    if (map->instance->geometry.sites &&
        !choose_sites(&map->shown, map->row, ALL_SITES_UP_TO,
                      MIN(MOST_SITE_MARKS, MOST_SITE_DIGITS / map->frames)))
        return false;
    map->point_states = array_new((size_t)map->layout.marks + 1, 1);
    map->site_states = array_new((size_t)map->shown.count + 1, 1);
    return map->point_states && map->site_states && compute_frame(map, 0);
}

bool map_draw(FILE *out, const struct result_row *row, const struct instance *instance)
{
    struct map map = {out, row, instance, .frames = MIN(row->intervals, MOST_FRAMES)};
    bool whole = prepare(&map);
    if (whole)
        draw_first_frame(&map);
    whole = whole && (map.frames == 1 || write_frames(&map));
    map_layout_free(&map.layout);
    arena_free(&map.arena);
    free(map.shown.sites);
    free(map.point_states);
    free(map.site_states);
    return whole;
}
