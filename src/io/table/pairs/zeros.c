/* Pairs at distance 0: those that a routing tool left out, and those that it wrote for no route. */
#include "io/table/pairs/pairs.h"

#include "base/array.h"
#include "io/text/numeral.h"
#include "model/spatial.h"

#include <stdlib.h>

static int32_t site_of(const struct pairs *pairs, const struct table_pair *pair)
{
    return pair->ids[pairs->site_end];
}

static int32_t point_of(const struct pairs *pairs, const struct table_pair *pair)
{
    return pair->ids[!pairs->site_end];
}

struct self_pairs {
    int32_t *own_point;        /* per site, or -1 */
    bool *listed;              /* per interval and site */
    int32_t places;            /* the sites that are points */
    bool has_value, has_cover; /* of some such pair */
};

static dmclp_status add_missing(struct pairs *pairs, const struct instance *instance,
                                const struct self_pairs *self)
{
    const int32_t sites = instance->sites;
    struct table_pair pair = {.value = pairs_are_degrees(pairs) ? 1 : 0};
    for (; pair.interval < pairs_intervals(pairs, instance); pair.interval++)
        for (int32_t site = 0; site < sites; site++) {
            pair.ids[pairs->site_end] = site;
            pair.ids[!pairs->site_end] = self->own_point[site];
            if (self->own_point[site] >= 0 && !self->listed[(size_t)pair.interval * sites + site])
                TRY(pairs_append(pairs, pair));
        }
    notify(pairs->sheet.reading->listener, self->places > 0 ? NOTICE_INFO : NOTICE_WARNING,
           "%s: --self-pairs finds a point with the same id for %d of the %d sites",
           pairs->sheet.path, self->places, sites);
    return DMCLP_OK;
}

/* Sites and points that both count from 1 share their ids by chance. A sparse table of such may
 * well have no pair of equal numbers, unless it is one from and to the same places. */
static bool may_share_ids_by_chance(const struct pairs *pairs, const struct instance *instance)
{
    enum { SURE_PAIRS = 5 }; /* where so many are expected, there are none in 1 table of 150 */
    const double count = (double)pairs->count / pairs_intervals(pairs, instance);
    const bool names_sites =
        name_role(sheet_heading(&pairs->sheet, pairs->id_columns[END_FROM])) == ROLE_SITE;
    return is_numeral(LABEL(&instance->site_ids, 0)) &&
           (names_sites || instance->sites < instance->points) &&
           count < SURE_PAIRS * (double)instance->points &&
           (instance->points < 3 || count < instance->sites * (instance->points - 1.0));
}

/* Routing tools often leave out the trip from a place to itself. */
static dmclp_status doubt_missing(const struct pairs *pairs, const struct instance *instance,
                                  const struct self_pairs *self)
{
    static const char doubt[] = "the sites have the ids of points, but no site covers its own "
                                "point; if it should, give --self-pairs";
    const struct table_reading *reading = pairs->sheet.reading;
    if (self->has_cover || reading_trusts(reading, "pairs"))
        return DMCLP_OK;
    if (!self->has_value && !may_share_ids_by_chance(pairs, instance))
        return reading_doubt(reading, "pairs", "%s: %s", pairs->sheet.path, doubt);
    notify(reading->listener, NOTICE_WARNING, "%s: %s", pairs->sheet.path, doubt);
    return DMCLP_OK;
}

static dmclp_status settle(struct pairs *pairs, const struct instance *instance,
                           struct self_pairs *self)
{
    const bool adds = pairs->sheet.reading->options->self_pairs != NULL;
    for (int32_t site = 0; site < instance->sites; site++) {
        self->own_point[site] = labels_resolve(&instance->point_ids, instance->points,
                                               LABEL(&instance->site_ids, site));
        self->places += self->own_point[site] >= 0;
    }
    if (!adds && (self->places < instance->sites || pairs->settings->measure == MEASURE_SIGNALS))
        return DMCLP_OK;
    for (struct table_pair *pair = pairs->list; pair < pairs->list + pairs->count; pair++) {
        const int32_t site = site_of(pairs, pair);
        if (self->own_point[site] != point_of(pairs, pair))
            continue;
        self->listed[(size_t)pair->interval * instance->sites + site] = true;
        self->has_value |= isfinite(pair->value);
        self->has_cover |=
            pair_degree(pairs, reach_of_site(&instance->reach, site), pair->value) > 0;
        if (adds && isinf(pair->value))
            pair->value = pairs_are_degrees(pairs) ? 1 : 0;
    }
    return adds ? add_missing(pairs, instance, self) : doubt_missing(pairs, instance, self);
}

dmclp_status pairs_settle_self_pairs(struct pairs *pairs, const struct instance *instance)
{
    struct self_pairs self = {
        .own_point = array_new(instance->sites, sizeof(int32_t)),
        .listed = array_new(instance->sites, pairs_intervals(pairs, instance) * sizeof(bool))};
    const dmclp_status status = self.own_point && self.listed
                                    ? settle(pairs, instance, &self)
                                    : error_memory(pairs->sheet.reading->error);
    free(self.own_point);
    free(self.listed);
    return status;
}

#define ZERO_REMEDY "; if 0 stands for no route, give --no-value 0"

struct zero_count {
    int64_t zeros, listed;
};

/* A few places may share one spot, but hardly a quarter of all that a place is paired with. */
static dmclp_status doubt_places(const struct pairs *pairs, const struct instance *instance,
                                 bool sites)
{
    const int end = sites ? pairs->site_end : !pairs->site_end;
    const int32_t count = sites ? instance->sites : instance->points;
    struct zero_count *counts = array_new(count, sizeof *counts);
    if (!counts)
        return error_memory(pairs->sheet.reading->error);
    for (const struct table_pair *pair = pairs->list; pair < pairs->list + pairs->count; pair++) {
        counts[pair->ids[end]].zeros += pair->value == 0;
        counts[pair->ids[end]].listed++;
    }
    struct listing names = {0};
    for (int32_t place = 0; place < count; place++) {
        const int64_t listed =
            pairs->is_matrix ? pairs->ends[!end].ids.count : counts[place].listed;
        if (counts[place].zeros > pairs_intervals(pairs, instance) &&
            4 * counts[place].zeros >= listed)
            listing_add(&names, LABEL(sites ? &instance->site_ids : &instance->point_ids, place));
    }
    free(counts);
    if (names.count == 0)
        return DMCLP_OK;
    return reading_doubt(pairs->sheet.reading, "zeros",
                         "%s: the %s%s %s %s at distance 0 from many of the %s" ZERO_REMEDY,
                         pairs->sheet.path, sites ? "site" : "point", plural(names.count),
                         listing_text(&names), names.count == 1 ? "is" : "are",
                         sites ? "points" : "sites");
}

static double straight_line(const struct pairs *pairs, const struct geometry *geometry,
                            const struct table_pair *pair)
{
    return spatial_distance(geometry, geometry->sites[site_of(pairs, pair)],
                            geometry->points[point_of(pairs, pair)]);
}

/* The table's distance for a unit of straight line, from a sample of its pairs; or NaN. */
static double table_scale(const struct pairs *pairs, const struct geometry *geometry)
{
    enum { SAMPLE_PAIRS = 1000 };
    double in_table = 0, on_map = 0;
    for (size_t at = 0; at < pairs->count; at += 1 + pairs->count / SAMPLE_PAIRS)
        if (pairs->list[at].value > 0 && isfinite(pairs->list[at].value)) {
            in_table += pairs->list[at].value;
            on_map += straight_line(pairs, geometry, &pairs->list[at]);
        }
    return on_map > 0 ? in_table / on_map : NAN;
}

static dmclp_status doubt_by_map(const struct pairs *pairs, const struct instance *instance)
{
    const double scale = table_scale(pairs, &instance->geometry);
    for (const struct table_pair *pair = pairs->list; pair < pairs->list + pairs->count; pair++)
        if (pair->value == 0 && scale * straight_line(pairs, &instance->geometry, pair) >
                                    reach_of_site(&instance->reach, site_of(pairs, pair)).inner)
            return reading_doubt(pairs->sheet.reading, "zeros",
                                 "%s:%d: site %s and point %s are at distance 0, though they lie "
                                 "far apart" ZERO_REMEDY,
                                 pairs->sheet.path, pair->line,
                                 quoted(LABEL(&instance->site_ids, site_of(pairs, pair))).text,
                                 quoted(LABEL(&instance->point_ids, point_of(pairs, pair))).text);
    return DMCLP_OK;
}

dmclp_status pairs_doubt_zeros(const struct pairs *pairs, const struct instance *instance)
{
    bool has_zero = false;
    for (size_t at = 0; !has_zero && at < pairs->count; at++)
        has_zero = pairs->list[at].value == 0;
    if (pairs->settings->measure != MEASURE_DISTANCES || !has_zero)
        return DMCLP_OK;
    TRY(doubt_places(pairs, instance, true));
    TRY(doubt_places(pairs, instance, false));
    return instance->geometry.sites && instance->geometry.points ? doubt_by_map(pairs, instance)
                                                                 : DMCLP_OK;
}
