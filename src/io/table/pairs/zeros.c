/* Pairs at distance 0: those that a routing tool left out, and those that it wrote for no route. */
#include "io/table/pairs/pairs.h"

#include "base/array.h"
#include "io/text/numeral.h"
#include "model/spatial.h"

#include <stdlib.h>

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

/* Routing tools often leave out the trip from a place to itself. `own` is each site's point. */
static dmclp_status doubt_missing(const struct pairs *pairs, const struct instance *instance,
                                  const int32_t *own)
{
    static const char doubt[] = "the sites have the ids of points, but no site covers its own "
                                "point; if it should, give --self-pairs";
    bool has_value = false;
    for (const struct table_pair *pair = pairs->list; pair < pairs->list + pairs->count; pair++) {
        if (own[pair->site] != pair->point)
            continue;
        if (pair_degree(pairs, reach_of_site(&instance->reach, pair->site), pair->value) > 0)
            return DMCLP_OK;
        has_value |= isfinite(pair->value);
    }
    if (sheet_trusts(&pairs->sheet, "pairs") ||
        (!has_value && !may_share_ids_by_chance(pairs, instance)))
        return sheet_doubt(&pairs->sheet, 0, "pairs", doubt);
    sheet_tell(&pairs->sheet, 0, NOTICE_WARNING, doubt);
    return DMCLP_OK;
}

/* A table from and to the same places may give each distance once, as a triangle. Its pairs are
 * then just half of all, or all run one way. */
static dmclp_status doubt_half(const struct pairs *pairs, const struct instance *instance,
                               const int32_t *own)
{
    enum { SURE_PAIRS = 20 };
    const int64_t places = instance->points;
    int64_t by_way[3] = {0}; /* to an earlier point, to the site's own, and to a later one */
    for (const struct table_pair *pair = pairs->list; pair < pairs->list + pairs->count; pair++) {
        const int32_t from = own[pair->site], to = pair->point;
        by_way[(to >= from) + (to > from)] += isfinite(pair->value) != 0;
    }
    const int64_t cells = pairs->is_matrix ? instance->sites * places : (int64_t)pairs->count;
    const bool is_half =
        2 * (cells - (int64_t)pairs->no_routes - by_way[1]) == places * (places - 1);
    const bool is_triangle = MIN(by_way[0], by_way[2]) == 0
                                 ? is_half || by_way[0] + by_way[2] >= SURE_PAIRS
                                 : is_half && places > 3;
    if (!is_triangle || places < 3 || instance->sites < places - 1 || by_way[0] == by_way[2])
        return DMCLP_OK;
    return sheet_doubt(&pairs->sheet, 0, "pairs",
                       "each distance seems to be given in one direction only, which leaves the "
                       "way back out of reach; give both");
}

static dmclp_status add_missing(struct pairs *pairs, const struct instance *instance,
                                const int32_t *own)
{
    struct table_pair added = {.line = ADDED_LINE, .value = pairs_are_degrees(pairs) ? 1 : 0};
    for (struct table_pair *pair = pairs->list; pair < pairs->list + pairs->count; pair++)
        if (own[pair->site] == pair->point && isinf(pair->value))
            pair->value = added.value;
    for (; added.interval < pairs_intervals(pairs, instance); added.interval++)
        for (added.site = 0; added.site < instance->sites; added.site++) {
            added.point = own[added.site];
            if (added.point >= 0)
                TRY(pairs_append(pairs, added));
        }
    return DMCLP_OK;
}

static dmclp_status settle_self_pairs(struct pairs *pairs, const struct instance *instance)
{
    int32_t *own = array_new(instance->sites, sizeof *own), found = 0;
    if (!own)
        return error_memory(pairs->sheet.error);
    for (int32_t site = 0; site < instance->sites; site++) {
        own[site] = labels_resolve(&instance->point_ids, instance->points,
                                   LABEL(&instance->site_ids, site));
        found += own[site] >= 0;
    }
    const bool is_square =
        found == instance->sites && pairs->settings->measure == MEASURE_DISTANCES;
    dmclp_status status = is_square ? doubt_half(pairs, instance, own) : DMCLP_OK;
    if (status == DMCLP_OK && pairs->sheet.options->self_pairs) {
        sheet_tell(&pairs->sheet, 0, found > 0 ? NOTICE_INFO : NOTICE_WARNING,
                   "--self-pairs finds a point with the same id for %d of the %d sites", found,
                   instance->sites);
        status = add_missing(pairs, instance, own);
    } else if (status == DMCLP_OK && found == instance->sites &&
               pairs->settings->measure != MEASURE_SIGNALS)
        status = doubt_missing(pairs, instance, own);
    free(own);
    return status;
}

#define ZERO_REMEDY "; if 0 stands for no route, give --no-value 0"

/* A few places may share one spot, but hardly a quarter of all that a place is paired with. */
static dmclp_status doubt_places(const struct pairs *pairs, const struct instance *instance,
                                 bool sites)
{
    const int end = sites ? pairs->site_end : !pairs->site_end;
    const int32_t count = sites ? instance->sites : instance->points;
    struct {
        int64_t zeros, listed;
    } *counts = array_new(count, sizeof *counts);
    if (!counts)
        return error_memory(pairs->sheet.error);
    for (const struct table_pair *pair = pairs->list; pair < pairs->list + pairs->count; pair++) {
        counts[sites ? pair->site : pair->point].zeros += pair->value == 0;
        counts[sites ? pair->site : pair->point].listed++;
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
    return sheet_doubt(&pairs->sheet, 0, "zeros",
                       "the %s%s %s %s at distance 0 from many of the %s" ZERO_REMEDY,
                       sites ? "site" : "point", plural(names.count), listing_text(&names),
                       names.count == 1 ? "is" : "are", sites ? "points" : "sites");
}

static double straight_line(const struct geometry *geometry, const struct table_pair *pair)
{
    return spatial_distance(geometry, geometry->sites[pair->site], geometry->points[pair->point]);
}

/* The table's distance for a unit of straight line, from a sample of its pairs; or NaN. */
static double table_scale(const struct pairs *pairs, const struct geometry *geometry)
{
    enum { SAMPLE_PAIRS = 1000 };
    double in_table = 0, on_map = 0;
    for (size_t at = 0; at < pairs->count; at += 1 + pairs->count / SAMPLE_PAIRS)
        if (pairs->list[at].value > 0 && isfinite(pairs->list[at].value)) {
            in_table += pairs->list[at].value;
            on_map += straight_line(geometry, &pairs->list[at]);
        }
    return on_map > 0 ? in_table / on_map : NAN;
}

static dmclp_status doubt_by_map(const struct pairs *pairs, const struct instance *instance)
{
    const double scale = table_scale(pairs, &instance->geometry);
    for (const struct table_pair *pair = pairs->list; pair < pairs->list + pairs->count; pair++)
        if (pair->value == 0 && scale * straight_line(&instance->geometry, pair) >
                                    reach_of_site(&instance->reach, pair->site).inner)
            return sheet_doubt(&pairs->sheet, pair->line, "zeros",
                               "site %s and point %s are at distance 0, though they lie "
                               "far apart" ZERO_REMEDY,
                               quoted(LABEL(&instance->site_ids, pair->site)).text,
                               quoted(LABEL(&instance->point_ids, pair->point)).text);
    return DMCLP_OK;
}

dmclp_status pairs_settle_zeros(struct pairs *pairs, const struct instance *instance)
{
    bool has_zero = false;
    for (size_t at = 0; !has_zero && at < pairs->count; at++)
        has_zero = pairs->list[at].value == 0;
    if (has_zero && pairs->settings->measure == MEASURE_DISTANCES) {
        TRY(doubt_places(pairs, instance, true));
        TRY(doubt_places(pairs, instance, false));
        if (instance->geometry.sites && instance->geometry.points)
            TRY(doubt_by_map(pairs, instance));
    }
    return settle_self_pairs(pairs, instance);
}
