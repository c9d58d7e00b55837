/* Checks that the coordinates of the points and the sites make one map, on which the radius makes
 * sense. */
#include "io/table/places/places.h"

#include "base/array.h"
#include "base/number.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

struct box {
    struct position low, high;
};

static struct box box_of(const struct position *positions, int32_t count)
{
    struct box box = {positions[0], positions[0]};
    for (const struct position *at = positions; at < positions + count; at++)
        box = (struct box){{MIN(box.low.x, at->x), MIN(box.low.y, at->y)},
                           {MAX(box.high.x, at->x), MAX(box.high.y, at->y)}};
    return box;
}

static double gap_between(struct box a, struct box b)
{
    return hypot(fmax(0, fmax(a.low.x - b.high.x, b.low.x - a.high.x)),
                 fmax(0, fmax(a.low.y - b.high.y, b.low.y - a.high.y)));
}

/* Within 90 degrees a swap shows only between the two files: they lie far apart, and would lie
 * together if one were mirrored. The reach is in degrees. */
static dmclp_status check_swap(const struct sheet *sheet, struct box sites, struct box points,
                               double reach)
{
    enum { FAR_FACTOR = 10 };
    const struct box mirrored = {{sites.low.y, sites.low.x}, {sites.high.y, sites.high.x}};
    if (gap_between(sites, points) <= fmax(1, FAR_FACTOR * (reach + gap_between(mirrored, points))))
        return DMCLP_OK;
    return sheet_doubt(
        sheet, 0, "map",
        "the sites of %s lie far from these points, but among them once latitude and longitude "
        "are swapped; exchange the two names in one file's header",
        sheet->options->sites);
}

static double diagonal(struct box box)
{
    return hypot(box.high.x - box.low.x, box.high.y - box.low.y);
}

static bool may_be_angles(struct box box, double most_y)
{
    return box.low.x >= -180 && box.high.x <= 360 && box.low.y >= -most_y && box.high.y <= most_y;
}

/* Whether some of the first points have more than so many decimals. */
static bool has_decimals(const struct instance *instance, int decimals)
{
    for (int32_t point = 0; point < MIN(instance->points, SAMPLE_ROWS); point++) {
        const struct position at = instance->geometry.points[point];
        if (fmax(fabs(remainder(at.x * pow(10, decimals), 1)),
                 fabs(remainder(at.y * pow(10, decimals), 1))) > 1e-6)
            return true;
    }
    return false;
}

/* Degrees show as fine fractions in a patch well away from 0, 0, or by a radius in metres that
 * dwarfs them. Drawn and made-up maps mostly begin near 0, 0. */
static bool looks_like_angles(const struct instance *instance, struct box box, double radius)
{
    enum { REMOTE_DEGREES = 4, LEAST_METRES = 100 };
    const double across = diagonal(box), gap = gap_between(box, (struct box){{0, 0}, {0, 0}});
    const bool is_remote = gap > REMOTE_DEGREES, has_fractions = has_decimals(instance, 0);
    if (radius > across)
        return radius >= LEAST_METRES ? is_remote || has_fractions : is_remote && has_fractions;
    return is_remote && gap > across && has_decimals(instance, 2);
}

/* Cover may well fade over the whole map, but hardly over ten times that. */
static dmclp_status doubt_plane(const struct sheet *sheet, const struct instance *instance,
                                struct box box, struct radii radii, bool is_stated)
{
    const double reach = radii_extent(radii), across = diagonal(box);
    const bool is_small = may_be_angles(box, 180);
    if (!is_stated && across > 0 && is_small &&
        (looks_like_angles(instance, box, reach) || sheet->options->earth_radius))
        return sheet_error(sheet,
                           "the coordinates look like longitudes and latitudes in degrees; if "
                           "they are, give --metric earth, and otherwise --metric plane");
    if (!is_small && across > 0 && reach > 10 * across)
        return sheet_doubt(
            sheet, 0, "radius",
            "the radius %s is over ten times the whole map; give it in the unit of the coordinates",
            number_text(reach).text);
    if (radii.inner > across || reach > 10 * across)
        notify(sheet->listener, NOTICE_WARNING,
               "the radius %s exceeds the whole map, so every site reaches every point",
               number_text(reach).text);
    return DMCLP_OK;
}

/* A radius in kilometres, miles or degrees is a small number, and a speck on the map. */
static dmclp_status doubt_narrow_radius(const struct sheet *sheet, double across, double radius)
{
    if (radius == 0 || sheet->options->earth_radius ||
        (radius >= fmin(100, across / 1000) && radius >= fmin(20, across / 100)))
        return DMCLP_OK;
    return sheet_doubt(
        sheet, 0, "radius",
        "sites reach only %s metres; with longitude and latitude, give radii in metres",
        number_text(radius).text);
}

/* A radius or a threshold, as its option gave it. */
static struct error limit_text(bool is_signal, const char *column, double radius)
{
    struct error text;
    if (column)
        error_write(&text, "each site's %s", quoted(column).text);
    else
        error_write(&text, "%s", number_text(is_signal ? 0 - radius : radius).text);
    return text;
}

static void tell_metric(const struct sheet *sheet, const struct table_settings *settings,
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
            limit_text(signals, settings->outer_radius_column, settings->radii.outer).message);
    notify(sheet->listener, NOTICE_INFO, "%s: %s; full cover %s to %s%s",
           signals ? "signals" : "distances", measure.message, signals ? "down" : "up",
           limit_text(signals, settings->radius_column, settings->radii.inner).message,
           fading.message);
    if (sheet->options->earth_radius && !(from_map && metric == METRIC_EARTH))
        notify(sheet->listener, NOTICE_WARNING,
               "--earth-radius is not used, as it needs the metric earth");
}

bool sites_are_points(const struct instance *instance)
{
    bool same = instance->sites == instance->points;
    for (int32_t site = 0; same && site < instance->sites; site++)
        same = strcmp(LABEL(&instance->site_ids, site), LABEL(&instance->point_ids, site)) == 0;
    return same;
}

/* Mercator and plate carrée stretch distances: their metres are true only at the equator. Any other
 * projection may be in feet, as the US State Plane systems are. Under an unknown code, numbers that
 * fit are degrees, since a projection keeps its region far from 0, 0. */
enum system { SYSTEM_UNKNOWN, SYSTEM_PROJECTED, SYSTEM_IN_METRES, SYSTEM_STRETCHED };

static enum system system_of(long srid)
{
    static const long stretched[] = {3395,  3785,  3832,  3857,   4087,   4088,
                                     32662, 41001, 54004, 102100, 102113, 900913};
    /* The first and last codes of the UTM zones on each common datum, and then national grids. */
    static const long in_metres[][2] = {
        {32601, 32660}, {32701, 32760}, {25828, 25838}, {23028, 23038}, {26701, 26722},
        {26901, 26923}, {6328, 6348},   {28348, 28358}, {7846, 7859},   {31965, 31985},
        {2056, 2056},   {2154, 2154},   {2157, 2157},   {2180, 2180},   {2193, 2193},
        {3006, 3018},   {3035, 3035},   {3067, 3067},   {5070, 5070},   {6669, 6687},
        {21781, 21781}, {27700, 27700}, {28992, 28992}, {31370, 31370}, {31466, 31469}};
    for (size_t at = 0; at < COUNT_OF(stretched); at++)
        if (srid == stretched[at])
            return SYSTEM_STRETCHED;
    for (size_t at = 0; at < COUNT_OF(in_metres); at++)
        if (srid >= in_metres[at][0] && srid <= in_metres[at][1])
            return SYSTEM_IN_METRES;
    /* EPSG keeps these codes for projections. */
    return (srid >= 2000 && srid < 3800) || (srid >= 20100 && srid < 33000) ? SYSTEM_PROJECTED
                                                                            : SYSTEM_UNKNOWN;
}

/* Names such as lon say what the numbers are, and so does an SRID. Bare WKT does not, but the other
 * file may, or numbers too large for degrees. */
static dmclp_status settle_metric(struct places *places, const struct places *other)
{
    const struct sheet *sheet = &places->sheet;
    if (!places->positions || sheet->options->metric)
        return DMCLP_OK;
    const bool is_needed = !pair_table_path(sheet->options);
    if (is_needed && system_of(places->srid) == SYSTEM_STRETCHED)
        return sheet_error(
            sheet,
            "SRID %ld is a Mercator or another world projection, which stretches distances; "
            "convert the coordinates to longitude and latitude, as with ST_Transform(geom, 4326), "
            "or give --metric plane to measure on that map",
            places->srid);
    if (places->metric == METRIC_EARTH || (!places->srid && !places_have_geometry(places)) ||
        system_of(places->srid) != SYSTEM_UNKNOWN)
        return DMCLP_OK;
    if (!may_be_angles(box_of(places->positions, places->count), 90))
        return is_needed && places->srid > 4000 && places->srid < 4400
                   ? sheet_error(sheet,
                                 "SRID %ld is longitude and then latitude, but the coordinates are "
                                 "not; exchange them, or for projected ones give --metric plane",
                                 places->srid)
                   : DMCLP_OK;
    if (places->srid || (other->positions && other->metric == METRIC_EARTH))
        places->metric = METRIC_EARTH;
    else if (is_needed)
        return sheet_error(sheet,
                           "the points in column %s may be longitudes and latitudes; if they are, "
                           "give --metric earth, and otherwise --metric plane",
                           sheet_name(sheet, places->x_column).text);
    return DMCLP_OK;
}

/* All coordinates that state a unit must state the same, and angles must be degrees. */
static dmclp_status check_units(const struct places *sites, struct places *points)
{
    const char *stated = NULL;
    for (int at = 0; at < 4; at++) {
        const struct places *places = at < 2 ? points : sites;
        if (!places->positions)
            continue;
        const char *name =
            sheet_heading(&places->sheet, at % 2 ? places->y_column : places->x_column);
        const struct heading_unit unit = name_unit(name);
        if (unit.base == UNIT_NONE)
            continue;
        if (stated && name_unit(stated).size != unit.size)
            TRY(sheet_doubt(&places->sheet, 0, "units",
                            "the coordinates in %s have another unit than those in %s; convert one",
                            quoted(name).text, quoted(stated).text));
        if ((unit.base == UNIT_DEGREES && unit.size == 1) != (places->metric == METRIC_EARTH))
            TRY(sheet_doubt(&places->sheet, 0, "units",
                            "the unit of column %s does not suit the metric; --metric earth "
                            "is for degrees, and --metric plane for lengths",
                            quoted(name).text));
        stated = name;
        points->states_unit = true;
    }
    return DMCLP_OK;
}

dmclp_status map_settle_metrics(struct places *sites, struct places *points)
{
    /* The file that states its system goes first. */
    struct places *first = sites->srid ? sites : points, *second = sites->srid ? points : sites;
    TRY(settle_metric(first, second));
    TRY(settle_metric(second, first));
    if (!points->positions || pair_table_path(points->sheet.options))
        return DMCLP_OK;
    if (sites->srid && points->srid && sites->srid != points->srid)
        TRY(sheet_doubt(&points->sheet, 0, "map",
                        "it has SRID %ld, but %s has SRID %ld; convert one, as with ST_Transform",
                        points->srid, sites->sheet.path, sites->srid));
    return check_units(sites, points);
}

static bool may_be_in_feet(const struct places *places)
{
    return !pair_table_path(places->sheet.options) &&
           (places->srid || places->srid_column != NO_COLUMN) &&
           system_of(places->srid) != SYSTEM_IN_METRES;
}

/* The factor from a column's unit to that of the distances. Where those state none, they are
 * almost surely in metres if the radius is, unless their coordinate system leaves room for feet. */
static dmclp_status find_scale(const struct sheet *sheet, int32_t column, const char *measure,
                               bool may_be_feet, double *scale)
{
    *scale = 1;
    const char *name = column == NO_COLUMN ? "" : sheet_heading(sheet, column);
    const struct heading_unit own = name_unit(name), wanted = name_unit(measure);
    const bool means_least =
        name_ends_with(name, "min") && !strpbrk(name, "([") && wanted.base != UNIT_SECONDS;
    if (own.base == UNIT_NONE || means_least ||
        (wanted.base == UNIT_NONE && own.base == UNIT_METRES && own.size == 1 && !may_be_feet))
        return DMCLP_OK;
    if (own.base != wanted.base)
        return sheet_doubt(
            sheet, 0, "units",
            "column %s states a unit, which the distances in %s may not have; convert the "
            "radii, or state a unit that suits them in the heading of the distances or coordinates",
            quoted(name).text, quoted(measure).text);
    *scale = own.size / wanted.size;
    if (*scale != 1)
        sheet_note(sheet, "column %s is converted to the unit of the distances, %s",
                   quoted(name).text, quoted(measure).text);
    return DMCLP_OK;
}

/* 4.35 * 100 falls just short of 435, and a point at that distance must stay covered. */
static double scaled(double radius, double scale)
{
    const double product = radius * scale, rounded = round(product * 1e6) / 1e6;
    return scale != 1 && fabs(rounded - product) < 1e-14 * product ? rounded : product;
}

dmclp_status map_convert_radii(struct places *sites, const struct places *points,
                               const char *measure, struct radii *widest)
{
    const struct sheet *sheet = &sites->sheet;
    const bool may_be_feet = may_be_in_feet(sites) || may_be_in_feet(points);
    if (!measure) {
        const char *own = sheet_heading(sheet, sites->x_column);
        measure = sites->metric == METRIC_EARTH ? "metres"
                  : name_unit(own).base != UNIT_NONE
                      ? own
                      : sheet_heading(&points->sheet, points->x_column);
    }
    double inner, outer;
    TRY(find_scale(sheet, sites->radius_column, measure, may_be_feet, &inner));
    TRY(find_scale(sheet, sites->outer_radius_column, measure, may_be_feet, &outer));
    for (int32_t site = 0; site < sites->count; site++) {
        struct radii *radii = &sites->radii[site];
        *radii = (struct radii){scaled(radii->inner, inner), scaled(radii->outer, outer)};
        const bool is_finite = isfinite(radii_extent(*radii));
        if (!is_finite || (sheet->options->outer_radius && radii->outer < radii->inner))
            return line_error(sheet, sites->lines[site],
                              "the outer radius %s must be %sat least the radius %s",
                              number_text(radii->outer).text, is_finite ? "" : "finite, and ",
                              number_text(radii->inner).text);
        *widest =
            (struct radii){MAX(widest->inner, radii->inner), MAX(widest->outer, radii->outer)};
    }
    return DMCLP_OK;
}

static dmclp_status check_files_agree(struct places *sites, const struct places *points)
{
    const struct sheet *sheet = &points->sheet;
    const struct table_options *options = sheet->options;
    if (options->coordinates && !sites->has_named_coordinates && !points->has_named_coordinates)
        return error_set(sheet->error, DMCLP_E_INPUT,
                         "--coordinates %s: neither %s nor %s has these columns",
                         quoted(options->coordinates).text, options->points, options->sites);
    if (!sites->positions || !points->positions || sites->metric == points->metric)
        return DMCLP_OK;
    if (!pair_table_path(options))
        return error_set(sheet->error, DMCLP_E_INPUT,
                         "%s has longitudes and latitudes, but %s has plane coordinates; convert "
                         "one, or give --metric if they are the same kind",
                         sites->metric == METRIC_EARTH ? options->sites : options->points,
                         sites->metric == METRIC_EARTH ? options->points : options->sites);
    notify(sheet->listener, NOTICE_WARNING,
           "the sites will not be on the map, as their coordinates are of another kind");
    free(sites->positions);
    sites->positions = NULL;
    return DMCLP_OK;
}

dmclp_status map_fill(struct places *sites, struct places *points, struct instance *instance)
{
    const struct sheet *sheet = &points->sheet;
    const struct table_settings *settings = points->settings;
    const struct table_options *options = sheet->options;
    struct geometry *geometry = &instance->geometry;
    TRY(check_files_agree(sites, points));
    *geometry = (struct geometry){points->positions ? points->metric : sites->metric,
                                  settings->earth_radius, sites->positions, points->positions};
    sites->positions = points->positions = NULL;
    if (!options->sites && geometry->points && sites_are_points(instance)) {
        geometry->sites = array_new(instance->sites, sizeof *geometry->sites);
        if (!geometry->sites)
            return error_memory(sheet->error);
        memcpy(geometry->sites, geometry->points, instance->sites * sizeof *geometry->sites);
    }
    if (!options->degrees)
        tell_metric(sheet, settings, geometry->metric);
    if (pair_table_path(options) || !geometry->sites || !geometry->points)
        return DMCLP_OK;
    const struct box of_sites = box_of(geometry->sites, instance->sites);
    const struct box of_points = box_of(geometry->points, instance->points);
    const struct box map =
        box_of((struct position[]){of_sites.low, of_sites.high, of_points.low, of_points.high}, 4);
    if (geometry->metric != METRIC_EARTH)
        return doubt_plane(sheet, instance, map, settings->radii,
                           options->metric || points->srid || points->states_unit);
    const double reach = radii_extent(settings->radii);
    TRY(doubt_narrow_radius(sheet, diagonal(map) * M_PI / 180 * geometry->earth_radius, reach));
    return check_swap(sheet, of_sites, of_points, reach / geometry->earth_radius * 180 / M_PI);
}
