#include "io/table/map.h"

#include "base/array.h"
#include "base/number.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

struct box {
    struct position low, high;
};

static struct box box_around(const struct position *positions, int32_t count, struct box box)
{
    for (const struct position *at = positions; at < positions + count; at++)
        box = (struct box){{MIN(box.low.x, at->x), MIN(box.low.y, at->y)},
                           {MAX(box.high.x, at->x), MAX(box.high.y, at->y)}};
    return box;
}

static struct box box_of(const struct position *positions, int32_t count)
{
    return box_around(positions, count, (struct box){positions[0], positions[0]});
}

static double gap_between(struct box a, struct box b)
{
    return hypot(fmax(0, fmax(a.low.x - b.high.x, b.low.x - a.high.x)),
                 fmax(0, fmax(a.low.y - b.high.y, b.low.y - a.high.y)));
}

/* Within 90 degrees a swap shows only between the two files: they lie far apart, and would lie
 * together if one were mirrored. */
static dmclp_status check_swap(const struct table_reading *reading, const struct instance *instance,
                               double radius)
{
    enum { FAR_FACTOR = 10 };
    const struct geometry *geometry = &instance->geometry;
    const struct box sites = box_of(geometry->sites, instance->sites);
    const struct box points = box_of(geometry->points, instance->points);
    const struct box mirrored = {{sites.low.y, sites.low.x}, {sites.high.y, sites.high.x}};
    const double reach = radius / geometry->earth_radius * 180 / M_PI;
    if (gap_between(sites, points) <= fmax(1, FAR_FACTOR * (reach + gap_between(mirrored, points))))
        return DMCLP_OK;
    const struct table_options *options = reading->options;
    struct error doubt;
    error_write(&doubt,
                "the sites of %s lie far from the points of %s, but among them once latitude and "
                "longitude are swapped",
                options->sites, options->points);
    if (!options->coordinates)
        return error_set(reading->error, DMCLP_E_INPUT,
                         "%s; exchange the two names in one file's header, or confirm the columns "
                         "with --coordinates LON,LAT",
                         doubt.message);
    notify(reading->listener, NOTICE_WARNING, "%s", doubt.message);
    return DMCLP_OK;
}

static struct box box_of_all(const struct instance *instance)
{
    const struct geometry *geometry = &instance->geometry;
    return box_around(geometry->sites, instance->sites, box_of(geometry->points, instance->points));
}

static double diagonal(struct box box)
{
    return hypot(box.high.x - box.low.x, box.high.y - box.low.y);
}

/* Cover may well fade over the whole map, but hardly over ten times that. */
static void warn_of_wide_radius(const struct table_reading *reading,
                                const struct instance *instance, struct radii radii)
{
    const struct box box = box_of_all(instance);
    const bool could_be_earth = box.low.x >= -180 && box.high.x <= 360 && box.low.y >= -180 &&
                                box.high.y <= 180 && !reading->options->metric;
    const bool inner = radii.inner > diagonal(box);
    if (inner || radii.outer > 10 * diagonal(box))
        notify(reading->listener, NOTICE_WARNING,
               "the %s %s exceeds the whole map, so every site %s every point%s",
               inner ? "radius" : "outer radius",
               number_text(inner ? radii.inner : radii.outer).text, inner ? "covers" : "reaches",
               could_be_earth
                   ? "; if the coordinates are longitude and latitude, give --metric earth"
                   : "; is it in the unit of the coordinates?");
}

/* A radius in kilometres, miles or degrees is a small number, and a speck on the map. */
static void warn_of_narrow_radius(const struct table_reading *reading,
                                  const struct instance *instance, double radius)
{
    const double across =
        diagonal(box_of_all(instance)) * M_PI / 180 * instance->geometry.earth_radius;
    if (radius > 0 && radius < fmin(100, across / 1000) && !reading->options->earth_radius)
        notify(reading->listener, NOTICE_WARNING,
               "sites reach only %s metres; with longitude and latitude, give radii in metres",
               number_text(radius).text);
}

/* A radius or a threshold, as its option gave it. */
static struct error limit_text(const struct table_settings *settings, const char *column,
                               double radius)
{
    struct error text;
    if (column)
        error_write(&text, "each site's %s", quoted(column).text);
    else
        error_write(&text, "%s",
                    number_text(settings->measure == MEASURE_SIGNALS ? 0 - radius : radius).text);
    return text;
}

static void tell_metric(const struct table_reading *reading, const struct table_settings *settings,
                        enum metric metric)
{
    const bool from_map = settings->measure == MEASURE_COORDINATES;
    const bool signals = settings->measure == MEASURE_SIGNALS;
    struct error measure = {"as in the table, in its unit"}, fading = {""};
    if (from_map && metric == METRIC_EARTH)
        error_write(&measure, "metric earth (haversine, earth radius %s), in metres",
                    number_text(settings->earth_radius).text);
    else if (from_map)
        error_write(&measure, "metric plane (straight lines), in the unit of the coordinates");
    if (settings->radii.outer > settings->radii.inner || settings->outer_radius_column)
        error_write(
            &fading, ", falling to 0 at %s",
            limit_text(settings, settings->outer_radius_column, settings->radii.outer).message);
    notify(reading->listener, NOTICE_INFO, "%s: %s; full cover %s to %s%s",
           signals ? "signals" : "distances", measure.message, signals ? "down" : "up",
           limit_text(settings, settings->radius_column, settings->radii.inner).message,
           fading.message);
    if (reading->options->earth_radius && !(from_map && metric == METRIC_EARTH))
        notify(reading->listener, NOTICE_WARNING,
               "--earth-radius is not used, as it needs the metric earth");
}

bool sites_are_points(const struct instance *instance)
{
    bool same = instance->sites == instance->points;
    for (int32_t site = 0; same && site < instance->sites; site++)
        same = strcmp(LABEL(&instance->site_ids, site), LABEL(&instance->point_ids, site)) == 0;
    return same;
}

static bool may_be_angles(struct box box)
{
    return box.low.x >= -180 && box.high.x <= 360 && box.low.y >= -90 && box.high.y <= 90;
}

/* WKT does not say what its numbers are. The other file may, or numbers too large for degrees. */
static dmclp_status settle_metric(struct places *places, const struct places *other)
{
    if (!places->lacks_metric || !places->positions ||
        !may_be_angles(box_of(places->positions, places->count)))
        return DMCLP_OK;
    if (other->positions && other->metric == METRIC_EARTH)
        places->metric = METRIC_EARTH;
    else if (!has_pair_table(places->sheet.reading->options))
        return sheet_error(&places->sheet,
                           "the points in column %s may be longitudes and latitudes; if they are, "
                           "give --metric earth, and otherwise --metric plane",
                           sheet_name(&places->sheet, places->x_column).text);
    return DMCLP_OK;
}

dmclp_status map_settle_metrics(struct places *sites, struct places *points)
{
    TRY(settle_metric(sites, points));
    return settle_metric(points, sites);
}

static dmclp_status check_files_agree(const struct table_reading *reading, struct places *sites,
                                      const struct places *points)
{
    const struct table_options *options = reading->options;
    if (options->coordinates && !sites->has_named_coordinates && !points->has_named_coordinates)
        return error_set(reading->error, DMCLP_E_INPUT,
                         "--coordinates %s: neither %s nor %s has these columns",
                         quoted(options->coordinates).text, options->points, options->sites);
    if (!sites->positions || !points->positions || sites->metric == points->metric)
        return DMCLP_OK;
    if (!has_pair_table(options))
        return error_set(reading->error, DMCLP_E_INPUT,
                         "%s has longitudes and latitudes, but %s has plane coordinates; convert "
                         "one, or give --metric if they are the same kind",
                         sites->metric == METRIC_EARTH ? options->sites : options->points,
                         sites->metric == METRIC_EARTH ? options->points : options->sites);
    notify(reading->listener, NOTICE_WARNING,
           "the sites will not be on the map, as their coordinates are of another kind");
    free(sites->positions);
    sites->positions = NULL;
    return DMCLP_OK;
}

dmclp_status map_fill(const struct table_reading *reading, const struct table_settings *settings,
                      struct places *sites, struct places *points, struct instance *instance)
{
    const struct table_options *options = reading->options;
    struct geometry *geometry = &instance->geometry;
    TRY(check_files_agree(reading, sites, points));
    *geometry = (struct geometry){points->positions ? points->metric : sites->metric,
                                  settings->earth_radius, sites->positions, points->positions};
    sites->positions = points->positions = NULL;
    if (!options->sites && geometry->points && sites_are_points(instance)) {
        geometry->sites = array_new(instance->sites, sizeof *geometry->sites);
        if (!geometry->sites)
            return error_memory(reading->error);
        memcpy(geometry->sites, geometry->points, instance->sites * sizeof *geometry->sites);
    }
    if (!options->degrees)
        tell_metric(reading, settings, geometry->metric);
    if (has_pair_table(options) || !geometry->sites || !geometry->points)
        return DMCLP_OK;
    if (geometry->metric != METRIC_EARTH) {
        warn_of_wide_radius(reading, instance, settings->radii);
        return DMCLP_OK;
    }
    const double reach = fmax(settings->radii.inner, settings->radii.outer);
    warn_of_narrow_radius(reading, instance, reach);
    return check_swap(reading, instance, reach);
}
