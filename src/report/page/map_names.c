/* Each site's name takes the first free place around its mark. */
#include "report/page/instance_figures.h"

#include "base/array.h"
#include "report/figure/html.h"

#include <math.h>

enum { MOST_OPEN_AT_ONCE = 40, MOST_NAMED_SITES = 300, NAME_HEIGHT = 14, MARK_SIZE = 14 };

struct pixel_box {
    struct position middle;
    double width, height;
};

struct phrase map_site_name(const struct instance *instance, int32_t site)
{
    return readable_name(LABEL(&instance->site_ids, site), 16);
}

static bool boxes_touch(struct pixel_box a, struct pixel_box b)
{
    return 2 * fabs(a.middle.x - b.middle.x) < a.width + b.width &&
           2 * fabs(a.middle.y - b.middle.y) < a.height + b.height;
}

static struct pixel_box mark_box(const struct map *map, int32_t mark)
{
    const struct position site = map->instance->geometry.sites[map->shown.sites[mark]];
    return (struct pixel_box){map_pixel(&map->layout, site), MARK_SIZE, MARK_SIZE};
}

static struct pixel_box name_box(const struct map *map, int32_t mark, struct position middle)
{
    const double width = svg_text_width(map_site_name(map->instance, map->shown.sites[mark]).text);
    return (struct pixel_box){middle, width + 2, NAME_HEIGHT};
}

/* Flags the other marks that are open together with this one. Returns whether it ever is open. */
static bool find_company(const struct map *map, int32_t mark, bool *company)
{
    bool opens = false;
    for (int32_t other = 0; other < map->shown.count; other++)
        company[other] = false;
    for (int32_t s = 0; s < map->frames; s++) {
        if (!site_is_open(map->row, s, map->shown.sites[mark]))
            continue;
        opens = true;
        for (int32_t other = 0; other < map->shown.count; other++)
            company[other] |= other != mark && site_is_open(map->row, s, map->shown.sites[other]);
    }
    return opens;
}

static bool is_free(const struct map *map, const bool *company, struct pixel_box box)
{
    const struct axis *x = &map->layout.x, *y = &map->layout.y;
    if (box.middle.x - box.width / 2 < x->from || box.middle.x + box.width / 2 > x->to ||
        box.middle.y - box.height / 2 < y->to || box.middle.y + box.height / 2 > y->from)
        return false;
    for (int32_t other = 0; other < map->shown.count; other++)
        if (company[other] && (boxes_touch(box, mark_box(map, other)) ||
                               boxes_touch(box, name_box(map, other, map->name_places[other]))))
            return false;
    return true;
}

static struct position find_place(const struct map *map, int32_t mark, const bool *company)
{
    static const struct position sides[] = {{0, -1},   {1, 0},     {-1, 0},  {0, 1},
                                            {1, -0.7}, {-1, -0.7}, {1, 0.7}, {-1, 0.7}};
    const struct position site = mark_box(map, mark).middle;
    struct pixel_box box = name_box(map, mark, site);
    for (const struct position *side = sides; side < sides + COUNT_OF(sides); side++) {
        box.middle = (struct position){site.x + side->x * (box.width + MARK_SIZE) / 2,
                                       site.y + side->y * (NAME_HEIGHT + MARK_SIZE + 2) / 2};
        if (is_free(map, company, box))
            return box.middle;
    }
    return (struct position){NAN, NAN};
}

void map_place_names(struct map *map)
{
    bool has_room = map->shown.count <= MOST_NAMED_SITES;
    for (int32_t s = 0; s < map->frames; s++)
        has_room &= map->row->results[s].k <= MOST_OPEN_AT_ONCE;
    for (int32_t mark = 0; mark < map->shown.count; mark++)
        map->name_places[mark] = (struct position){NAN, NAN};
    bool company[MOST_NAMED_SITES];
    for (int32_t mark = 0; has_room && mark < map->shown.count; mark++)
        if (find_company(map, mark, company))
            map->name_places[mark] = find_place(map, mark, company);
}
