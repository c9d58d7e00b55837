/* The map is drawn once, for the busiest interval. Each interval then adds a frame, with one letter
 * for the state of each mark, from which the page's script restyles the marks. */
#include "report/page/instance_figures.h"

#include "base/array.h"
#include "io/text/json_write.h"
#include "model/moves.h"
#include "report/figure/html.h"

#include <math.h>

/* Together these keep the map under about 3 MB. */
enum {
    MOST_FRAMES = 500,
    MOST_POINT_MARKS = 15000,
    MOST_POINT_LETTERS = 1000000,
    MOST_SITE_MARKS = 3000,
    MOST_SITE_LETTERS = 400000,
    ALL_SITES_UP_TO = 300,
    MOST_NAMED_POINTS = 2000, /* named when the pointer rests on them */
    MOST_LARGE_SITES = 50,
    MOST_ARROWS = 3000
};

enum { LOOK_FILL, LOOK_STROKE, LOOK_FONT, LOOK_RADIUS, LOOK_DISPLAY, LOOK_ATTRIBUTES };
static const char *const attribute_names[LOOK_ATTRIBUTES] = {"fill", "stroke", "font-size", "r",
                                                             "display"};
struct look {
    const char *name, *attributes[LOOK_ATTRIBUTES];
};

/* What is left to do has the strongest colour. The three also differ in lightness. */
static const struct look point_looks[POINT_STATES] = {{"Covered", {"#7fb2d4", "white"}},
                                                      {"Partly covered", {"#ffd34d", "#8a6d00"}},
                                                      {"Not covered", {"#d1350b", "white"}}};
/* Where a group's degrees vary, the three states are ranges of how often a point is covered. */
static const double MOSTLY = 0.9, MORE_OFTEN_THAN_NOT = 0.5;
static const char *const share_names[POINT_STATES] = {"Covered \u2265 90%", "Covered \u2265 50%",
                                                      "Covered < 50%"};
static const struct look site_looks[] = {{"Closed site", {"none", "#6b6b6b", "0"}},
                                         {"Open site", {"black", "white", "12"}}};
static const struct look reach_looks[] = {{"", {[LOOK_DISPLAY] = "none"}},
                                          {"", {[LOOK_DISPLAY] = "inline"}}};
#define SITE_SHAPE "m0-8l7 12.5h-14z"
#define SMALL_SITE_SHAPE "m0-4.5l4 7h-8z"

/* A point's look is its state plus POINT_STATES times its size. Each size has twice the area of the
 * one before. */
enum { USUAL_SIZE = 3, SIZES = 8 };

static enum point_state state_of(const struct map *map, const struct service *service,
                                 int32_t point)
{
    if (!map->shows_shares)
        return service_state(service, point);
    const double share = service_figures(service, point).covered;
    return share >= MOSTLY                ? POINT_COVERED
           : share >= MORE_OFTEN_THAN_NOT ? POINT_PARTIAL
                                          : POINT_UNCOVERED;
}

static int size_of(const struct map *map, const struct service *service, int32_t mark)
{
    if (map->layout.cell > 0)
        return 0;
    const double weight = service_weight(service, mark);
    const double mean = service->plan->total_weight / map->instance->points;
    return weight > 0 ? (int)fmax(0, fmin(USUAL_SIZE + round(log2(weight / mean)), SIZES - 1)) : 0;
}

/* A mark takes the state of most of its demand. Points without weight still count, if barely. */
static bool compute_frame(struct map *map, int32_t interval)
{
    struct service service;
    if (!service_begin(&service, map->reading, map->row, interval))
        return false;
    double *demand =
        TAKE_ZEROS(&map->reading->scratch, double, (size_t)map->layout.marks *POINT_STATES);
    if (!demand)
        return false;
    for (int32_t point = 0; point < map->instance->points; point++)
        demand[map->layout.mark_of[point] * POINT_STATES + state_of(map, &service, point)] +=
            fmax(service_weight(&service, point), 1e-300);
    for (int32_t mark = 0; mark < map->layout.marks; mark++, demand += POINT_STATES) {
        int most = 0;
        for (int state = 1; state < POINT_STATES; state++)
            most = demand[state] > demand[most] ? state : most;
        map->point_states[mark] = (char)('A' + most + POINT_STATES * size_of(map, &service, mark));
    }
    for (int32_t mark = 0; mark < map->shown.count; mark++)
        map->site_states[mark] = (char)('A' + service.open[map->shown.sites[mark]]);
    return true;
}

static struct phrase heading(const struct map *map, int32_t interval)
{
    const struct result_row *row = map->row;
    const struct interval_result *result = &row->results[interval];
    const struct labels *names = &map->instance->interval_names;
    const struct phrase plan =
        phrase("%s of the demand covered by %s",
               readable_percent(percent(result->value, result->total_weight, 100)).text,
               readable_count(result->k, "site").text);
    if (row->intervals == 1)
        return plan;
    return phrase("Interval %s%s, from %s to %s: %s", readable_interval(names, interval).text,
                  names->count > 0 ? "" : phrase(" of %d", row->intervals).text,
                  readable(row->times[interval]).text, readable(row->times[interval + 1]).text,
                  plan.text);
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
    begin_layer(map->out, "id=\"map-points\" shape-rendering=\"crispEdges\" stroke-width=\"0\"",
                point_looks, POINT_STATES);
    for (int32_t mark = 0; mark < map->layout.marks; mark++) {
        const struct position centre = map->layout.centres[mark];
        fprintf(map->out, "<path d=\"M%.0f %.0fh%.0fv%.0fh%.0fz\"", centre.x - side / 2,
                centre.y - side / 2, side, side, -side);
        write_look(map->out, &point_looks[map->point_states[mark] - 'A']);
        fputs("/>\n", map->out);
    }
    fputs("</g>\n", map->out);
}

static void draw_points(const struct map *map)
{
    const struct map_layout *layout = &map->layout;
    const double area = (layout->x.to - layout->x.from) * (layout->y.from - layout->y.to);
    const double radius = fmin(fmax(0.13 * sqrt(area / layout->marks), 1.8), 6);
    struct phrase radii[SIZES];
    struct look looks[SIZES * POINT_STATES];
    for (int look = 0; look < SIZES * POINT_STATES; look++) {
        const int size = look / POINT_STATES;
        radii[size] = phrase("%.1f", fmax(radius * exp2((size - USUAL_SIZE) / 2.0), 1.3));
        looks[look] = point_looks[look % POINT_STATES];
        looks[look].attributes[LOOK_RADIUS] = radii[size].text;
    }
    FILE *out = map->out;
    begin_layer(out, "id=\"map-points\" stroke-width=\"0.5\" fill-opacity=\"0.85\"", looks,
                COUNT_OF(looks));
    for (int32_t mark = 0; mark < layout->marks; mark++) {
        const struct position centre = layout->centres[mark];
        fprintf(out, "<circle cx=\"%.1f\" cy=\"%.1f\"", centre.x, centre.y);
        write_look(out, &looks[map->point_states[mark] - 'A']);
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

/* Among many sites only the open ones are large. The large triangle then has no outline, and so
 * vanishes when the site closes and loses its fill. */
static void draw_triangle(const struct map *map, int32_t site)
{
    const struct position pixel = map_pixel(&map->layout, map->instance->geometry.sites[site]);
    const bool many = map->shown.count > MOST_LARGE_SITES;
    fprintf(map->out, "<path d=\"M%.1f %.1f%s\"/>", pixel.x, pixel.y,
            many ? SMALL_SITE_SHAPE : SITE_SHAPE);
    if (many && site_ever_opens(map->row, site))
        fprintf(map->out, "<path d=\"M%.1f %.1f" SITE_SHAPE "\" stroke=\"none\"/>", pixel.x,
                pixel.y);
}

static bool draw_reach(const struct map *map)
{
    const struct axis *x = &map->layout.x, *y = &map->layout.y;
    if (map_reach_shape(map->instance) == REACH_NOT_DRAWN)
        return true;
    fprintf(map->out,
            "<clipPath id=\"map-frame\"><path d=\"M%.1f %.1fH%.1fV%.1fH%.1fz\"/></clipPath>\n",
            x->from, y->from, x->to, y->to, x->from);
    begin_layer(map->out,
                "id=\"map-reach\" clip-path=\"url(#map-frame)\" stroke-linejoin=\"round\"",
                reach_looks, COUNT_OF(reach_looks));
    const bool whole = map_draw_reach(map);
    fputs("</g>\n", map->out);
    return whole;
}

static void draw_sites(const struct map *map)
{
    const struct instance *instance = map->instance;
    FILE *out = map->out;
    begin_layer(out, "id=\"map-sites\" paint-order=\"stroke\" stroke-linejoin=\"round\"",
                site_looks, COUNT_OF(site_looks));
    for (int32_t mark = 0; mark < map->shown.count; mark++) {
        const int32_t site = map->shown.sites[mark];
        fputs("<g", out);
        write_look(out, &site_looks[map->site_states[mark] - 'A']);
        putc('>', out);
        draw_triangle(map, site);
        write_tip(out, &instance->site_ids, site);
        const struct position place = map->name_places[mark];
        if (!isnan(place.x)) {
            fputs("<g stroke-width=\"3\" font-weight=\"bold\">", out);
            svg_text(out, place.x, place.y, "middle", map_site_name(instance, site).text);
            fputs("</g>", out);
        }
        fputs("</g>", out);
    }
    fputs("</g>\n", out);
}

static bool has_moves(const struct map *map)
{
    const int64_t moves = map->row->totals.moves;
    return map->instance->geometry.sites && moves > 0 && moves <= MOST_ARROWS;
}

/* A group of arrows for each frame, hidden but for the opening one. */
static bool draw_moves(const struct map *map)
{
    const struct position *places = map->instance->geometry.sites;
    int32_t count = 0;
    fputs("<g id=\"map-moves\" " MOVE_LOOK " stroke-width=\"2\">\n", map->out);
    for (int32_t s = 0; s < map->frames && count >= 0; s++) {
        struct relocation *moves;
        arena_reset(&map->reading->scratch);
        count =
            relocations_into(map->instance, map->row->results, s, &map->reading->scratch, &moves);
        fprintf(map->out, "<g display=\"%s\">", s == map->opening_frame ? "inline" : "none");
        for (int32_t n = 0; n < count; n++)
            draw_arrow(map->out, map_pixel(&map->layout, places[moves[n].from]),
                       map_pixel(&map->layout, places[moves[n].to]), 12);
        fputs("</g>\n", map->out);
    }
    fputs("</g>\n", map->out);
    return count >= 0;
}

#define DOT_KEY "m-6 0a6 6 0 1 0 12 0a6 6 0 1 0-12 0z"
#define REACH_KEY "m-9 0a9 9 0 1 0 18 0a9 9 0 1 0-18 0z"
enum { KEY_HEIGHT = 24 };

/* Moves `at` down to the next key. `attributes` are those that a look cannot have. */
static void draw_key(FILE *out, const struct look *look, const char *shape, const char *attributes,
                     struct position *at)
{
    fprintf(out, "<path d=\"M%.1f %.1f%s\"%s", at->x, at->y, shape, attributes);
    write_look(out, look);
    fputs("/>", out);
    svg_text(out, at->x + 15, at->y, "start", look->name);
    at->y += KEY_HEIGHT;
}

static void draw_legend(const struct map *map, double x, bool is_fuzzy)
{
    FILE *out = map->out;
    struct position at = {x, MAP_TOP + KEY_HEIGHT / 2.0};
    for (int state = POINT_STATES - 1; state >= 0; state--) {
        struct look look = point_looks[state];
        look.name = map->shows_shares ? share_names[state] : look.name;
        if (state != POINT_PARTIAL || is_fuzzy || map->shows_shares)
            draw_key(out, &look, map->layout.cell > 0 ? "m-6-6h12v12h-12z" : DOT_KEY, "", &at);
    }
    for (int open = 1; open >= 0 && map->shown.count > 0; open--)
        if (open || map->shown.count > map->row->results[0].k || map->frames > 1)
            draw_key(out, &site_looks[open], SITE_SHAPE, "", &at);
    if (map_reach_shape(map->instance) != REACH_NOT_DRAWN) {
        draw_key(out, &(struct look){.name = is_fuzzy ? "Full reach" : "Reach"}, REACH_KEY,
                 " " FULL_REACH_LOOK, &at);
        if (is_fuzzy)
            draw_key(out, &(struct look){.name = "Partial reach"}, REACH_KEY, " " FADING_REACH_LOOK,
                     &at);
    }
    if (has_moves(map))
        draw_key(out, &(struct look){.name = "Latest move"}, "m-9 0h18l-6-4m6 4l-6 4",
                 " " MOVE_LOOK, &at);
    map_draw_scale_bar(out, &map->layout, (struct position){x - 9, at.y});
}

static struct phrase caption(const struct map *map, bool is_fuzzy)
{
    const struct shown_sites *shown = &map->shown;
    const char *sites = !map->instance->geometry.sites    ? " The sites have no coordinates."
                        : shown->ever_open > shown->count ? " There is room for only some sites."
                        : shown->count < map->row->sites  ? " Sites that never open are left out."
                                                          : "";
    const struct phrase frames =
        map->frames < map->row->intervals
            ? phrase(" The map has the first %d intervals, and opens on the busiest.", map->frames)
            : phrase("%s", map->frames > 1 ? " The map opens on the busiest interval." : "");
    return phrase(
        "%s%s%s%s%s%s",
        map->layout.cell > 0 ? "Each square shows the state of most of its demand."
                             : "A dot's area follows its share of the demand.",
        map->shows_shares
            ? " The colour says how often a point is covered in the scenarios, by weight."
        : is_fuzzy
            ? " A partly covered point has some degree from the open sites, but too little to "
              "count."
            : "",
        map_reach_shape(map->instance) == REACH_OUTLINE
            ? " An outline surrounds the points that its site reaches, and may hold others."
            : "",
        sites, frames.text,
        map->row->totals.moves > MOST_ARROWS
            ? " The moves are too many to draw; --csv moves lists them."
            : "");
}

static bool draw_opening_frame(const struct map *map)
{
    const struct axis *x = &map->layout.x, *y = &map->layout.y;
    FILE *out = map->out;
    figure_begin(out, "map", "Map", (int)fmax(x->to + 150, 700), (int)y->from + AXIS_HEIGHT);
    fprintf(out, "<text id=\"map-heading\" x=\"%.1f\" y=\"20\" font-size=\"14\">", x->from);
    html_text(out, heading(map, map->opening_frame).text);
    fputs("</text>\n", out);
    axes_draw(out, x, y, FULL_GRID);
    /* Squares leave no gaps through which a reach would show. */
    if (map->layout.cell > 0)
        draw_cells(map);
    bool whole = draw_reach(map);
    bool is_fuzzy = false;
    for (int32_t m = 0; !is_fuzzy && m < map->instance->matrix_count; m++)
        is_fuzzy = matrix_has_degree_below(&map->instance->matrices[m], COVER_THRESHOLD);
    if (map->layout.cell == 0)
        draw_points(map);
    draw_sites(map);
    if (has_moves(map))
        whole &= draw_moves(map);
    draw_legend(map, x->to + 26, is_fuzzy);
    figure_end(out, caption(map, is_fuzzy).text);
    return whole;
}

static bool write_frames(struct map *map)
{
    fprintf(map->out,
            "<div class=\"stepper\"><button>Earlier</button><input type=\"range\" min=\"1\" "
            "max=\"%d\" value=\"%d\" autocomplete=\"off\" "
            "aria-label=\"Interval\"><button>Later</button></div>\n"
            "<script id=\"map-frames\" type=\"application/json\">",
            map->frames, map->opening_frame + 1);
    struct json_writer json = {.file = map->out};
    json_begin_array(&json, NULL);
    for (int32_t s = 0; s < map->frames; s++) {
        if (!compute_frame(map, s))
            return false;
        json_begin_object(&json, NULL);
        json_text(&json, "heading", heading(map, s).text);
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
    struct arena *arena = &map->reading->memory;
    if (!map_lay(&map->layout, map->instance,
                 MIN(MOST_POINT_MARKS, MOST_POINT_LETTERS / map->frames), arena))
        return false;
    if (map->instance->geometry.sites)
        choose_sites(&map->shown, map->row, ALL_SITES_UP_TO,
                     MIN(MOST_SITE_MARKS, MOST_SITE_LETTERS / map->frames), arena);
    map->point_states = TAKE_ZEROS(arena, char, (size_t)map->layout.marks + 1);
    map->site_states = TAKE_ZEROS(arena, char, (size_t)map->shown.count + 1);
    map->name_places = TAKE(arena, struct position, map->shown.count);
    if (arena->failed)
        return false;
    map_place_names(map);
    const struct interval_result *results = map->row->results;
    for (int32_t s = 1; s < map->frames; s++)
        if (results[s].total_weight > results[map->opening_frame].total_weight)
            map->opening_frame = s;
    return compute_frame(map, map->opening_frame);
}

bool map_draw(FILE *out, const struct result_row *row, struct reading *reading)
{
    struct map map = {out,
                      row,
                      reading->instance,
                      reading,
                      reading->group && reading->group->degrees_vary,
                      .frames = MIN(row->intervals, MOST_FRAMES)};
    return prepare(&map) && draw_opening_frame(&map) && (map.frames == 1 || write_frames(&map));
}
