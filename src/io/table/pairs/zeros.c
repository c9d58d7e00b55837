/* Pairs at distance 0: those that a routing tool left out, and those that it wrote for no route. */
#include "io/table/pairs/pairs.h"

#include "base/array.h"
#include "base/number.h"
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

/* Marks the pairs of a place with itself that the table has, and fills in those that are blank. */
static void find_self_pairs(struct pairs *pairs, const int32_t *own_point, int32_t sites,
                            double value, bool *listed)
{
    for (struct table_pair *pair = pairs->list; pair < pairs->list + pairs->count; pair++)
        if (own_point[site_of(pairs, pair)] == point_of(pairs, pair)) {
            listed[(size_t)pair->interval * sites + site_of(pairs, pair)] = true;
            pair->value = isinf(pair->value) ? value : pair->value;
        }
}

static dmclp_status add_missing(struct pairs *pairs, const struct instance *instance,
                                int32_t *own_point, bool *listed)
{
    const int32_t sites = instance->sites;
    int32_t places = 0;
    for (int32_t site = 0; site < sites; site++) {
        own_point[site] = labels_resolve(&instance->point_ids, instance->points,
                                         LABEL(&instance->site_ids, site));
        places += own_point[site] >= 0;
    }
    struct table_pair pair = {.value = pairs_are_degrees(pairs) ? 1 : 0};
    find_self_pairs(pairs, own_point, sites, pair.value, listed);
    for (; pair.interval < pairs_intervals(pairs, instance); pair.interval++)
        for (int32_t site = 0; site < sites; site++) {
            pair.ids[pairs->site_end] = site;
            pair.ids[!pairs->site_end] = own_point[site];
            if (own_point[site] >= 0 && !listed[(size_t)pair.interval * sites + site])
                TRY(pairs_append(pairs, pair));
        }
    notify(pairs->sheet.reading->listener, places > 0 ? NOTICE_INFO : NOTICE_WARNING,
           "%s: --self-pairs finds a point with the same id for %d of the %d sites",
           pairs->sheet.path, places, sites);
    return DMCLP_OK;
}

dmclp_status pairs_add_self_pairs(struct pairs *pairs, const struct instance *instance)
{
    int32_t *own_point = array_new(instance->sites, sizeof *own_point);
    bool *listed = array_new(instance->sites, pairs_intervals(pairs, instance) * sizeof *listed);
    const dmclp_status status = own_point && listed
                                    ? add_missing(pairs, instance, own_point, listed)
                                    : error_memory(pairs->sheet.reading->error);
    free(own_point);
    free(listed);
    return status;
}

struct zero_count {
    int64_t zeros, listed;
};

/* A few places may share one spot, but hardly a quarter of all that a place is paired with. Sets
 * `*warned` if it names some. */
static dmclp_status doubt_places(const struct pairs *pairs, const struct instance *instance,
                                 bool sites, bool *warned)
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
    *warned = names.count > 0;
    if (*warned)
        notify(pairs->sheet.reading->listener, NOTICE_WARNING,
               "%s: the %s%s %s %s at distance 0 from many of the %s; if 0 stands for no route, "
               "leave those cells empty or write NA",
               pairs->sheet.path, sites ? "site" : "point", plural(names.count),
               listing_text(&names), names.count == 1 ? "is" : "are", sites ? "points" : "sites");
    return DMCLP_OK;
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

static void warn_of_pairs(const struct pairs *pairs, const struct instance *instance,
                          const struct table_pair *first, size_t count, const char *doubt)
{
    if (count > 0)
        notify(pairs->sheet.reading->listener, NOTICE_WARNING,
               "%s:%d: site %s and point %s have the %s %s, %s (%zu such pair%s); if that stands "
               "for no value, leave those cells empty or write NA",
               pairs->sheet.path, first->line,
               quoted(LABEL(&instance->site_ids, site_of(pairs, first))).text,
               quoted(LABEL(&instance->point_ids, point_of(pairs, first))).text, pairs_noun(pairs),
               number_text(pair_as_written(pairs, first->value)).text, doubt, count,
               plural((int64_t)count));
}

static void doubt_by_map(const struct pairs *pairs, const struct instance *instance)
{
    const double scale = table_scale(pairs, &instance->geometry);
    const struct table_pair *first = NULL;
    size_t count = 0;
    for (const struct table_pair *pair = pairs->list; pair < pairs->list + pairs->count; pair++)
        if (pair->value == 0 &&
            scale * straight_line(pairs, &instance->geometry, pair) >
                reach_of_site(&instance->reach, site_of(pairs, pair)).inner &&
            count++ == 0)
            first = pair;
    warn_of_pairs(pairs, instance, first, count, "though they lie far apart");
}

/* A threshold far below 0 is in dBm, where no receiver sees 0. Devices write that, 99 or 2147483647
 * for no reading. */
static void doubt_signals(const struct pairs *pairs, const struct instance *instance)
{
    enum { HIGHEST_DBM_THRESHOLD = -30 };
    const struct table_pair *first = NULL;
    size_t count = 0;
    if (pair_as_written(pairs, instance->reach.radii.inner) > HIGHEST_DBM_THRESHOLD)
        return;
    for (const struct table_pair *pair = pairs->list; pair < pairs->list + pairs->count; pair++)
        if (pair_as_written(pairs, pair->value) >= 0 && count++ == 0)
            first = pair;
    warn_of_pairs(pairs, instance, first, count, "which is far above the threshold");
}

dmclp_status pairs_doubt_zeros(const struct pairs *pairs, const struct instance *instance)
{
    if (pairs->settings->measure == MEASURE_SIGNALS)
        doubt_signals(pairs, instance);
    bool has_zero = false, warned;
    for (size_t at = 0; !has_zero && at < pairs->count; at++)
        has_zero = pairs->list[at].value == 0;
    if (pairs->settings->measure != MEASURE_DISTANCES || !has_zero)
        return DMCLP_OK;
    TRY(doubt_places(pairs, instance, true, &warned));
    if (!warned)
        TRY(doubt_places(pairs, instance, false, &warned));
    if (!warned && instance->geometry.sites && instance->geometry.points)
        doubt_by_map(pairs, instance);
    return DMCLP_OK;
}
