/* Which columns of a file of points or sites hold the coordinates, and of what kind they are. */
#include "io/table/places/places.h"

#include "io/text/numeral.h"
#include "io/text/wkt.h"

#include <math.h>
#include <string.h>

/* --metric goes before what the names say. */
static enum metric metric_of(const struct sheet *sheet, bool are_angles)
{
    const char *stated = sheet->options->metric;
    return (stated ? strcmp(stated, "earth") == 0 : are_angles) ? METRIC_EARTH : METRIC_PLANE;
}

/* The first column of points, or else of other shapes. Those are refused when they are read, unless
 * they would serve only a map. */
static void find_geometry(struct places *places)
{
    const struct sheet *sheet = &places->sheet;
    const int last = pair_table_path(sheet->options) ? WKT_POINT : WKT_SHAPE;
    for (int kind = last; kind >= WKT_POINT; kind--)
        for (int32_t column = sheet->columns - 1; column >= 0; column--)
            if (sheet->facts[column].geometry == kind)
                places->x_column = places->y_column = column;
}

static const char NAMES_WANTED[] =
    "--coordinates takes two columns, as in x,y or lon,lat, or one of WKT points";

static bool are_angles(const char *longitude, const char *latitude)
{
    return (name_mentions(longitude, ROLE_LONGITUDE) && name_mentions(latitude, ROLE_LATITUDE)) ||
           names_pair_as_angles(longitude, latitude);
}

static bool exceeds_latitude(struct sheet *sheet, int32_t column)
{
    for (sheet_rewind(sheet); sheet_next(sheet);)
        if (fabs(numeral_read(sheet_cell(sheet, column)).value) > 90)
            return true;
    return false;
}

/* The names decide which is which, unless the one named latitude cannot be that. */
static void take_named_columns(struct places *places, const char *first, const char *second)
{
    struct sheet *sheet = &places->sheet;
    const bool in_order = are_angles(first, second);
    const bool swapped =
        !in_order && (are_angles(second, first) || name_mentions(first, ROLE_LATITUDE) ||
                      (name_mentions(first, ROLE_Y) && name_mentions(second, ROLE_X)));
    places->metric = metric_of(sheet, in_order || are_angles(second, first));
    if (swapped && !(places->metric == METRIC_EARTH && exceeds_latitude(sheet, places->x_column))) {
        const int32_t y_column = places->x_column;
        places->x_column = places->y_column;
        places->y_column = y_column;
    }
}

static dmclp_status find_named_coordinates(struct places *places)
{
    struct sheet *sheet = &places->sheet;
    struct csv_record *names = &sheet->list;
    const struct table_options *options = sheet->options;
    TRY(csv_record_of_option(names, "--coordinates", options->coordinates, sheet->error));
    if (names->count < 1 || names->count > 2)
        return error_set(sheet->error, DMCLP_E_INPUT, NAMES_WANTED);
    const char *first = names->cells[0], *second = names->cells[names->count - 1];
    TRY(sheet_find(sheet, first, &places->x_column));
    TRY(sheet_find(sheet, second, &places->y_column));
    /* Of two files, one may have the usual names. */
    if (places->x_column == NO_COLUMN && places->y_column == NO_COLUMN && options->points &&
        options->sites)
        return DMCLP_OK;
    TRY(sheet_need(sheet, "--coordinates", first, &places->x_column));
    TRY(sheet_need(sheet, "--coordinates", second, &places->y_column));
    places->has_named_coordinates = true;
    take_named_columns(places, first, second);
    return places_have_geometry(places) && sheet->facts[places->x_column].geometry == WKT_NONE
               ? error_set(sheet->error, DMCLP_E_INPUT, NAMES_WANTED)
               : DMCLP_OK;
}

/* Looks for the angles inside longer names, and takes them if there is only one pair. */
static void find_angles_within(const struct sheet *sheet, int32_t *longitude, int32_t *latitude)
{
    int32_t pairs = 0;
    for (int32_t y = 0; y < sheet->candidates; y++)
        for (int32_t x = 0; strcasestr(sheet_heading(sheet, y), "lat") && x < sheet->candidates;
             x++)
            if (x != y && are_angles(sheet_heading(sheet, x), sheet_heading(sheet, y))) {
                *longitude = x;
                *latitude = y;
                pairs++;
            }
    if (pairs != 1)
        *longitude = *latitude = NO_COLUMN;
}

static dmclp_status find_usual_coordinates(struct places *places)
{
    const struct sheet *sheet = &places->sheet;
    const struct table_options *options = sheet->options;
    int32_t x, y, longitude, latitude;
    TRY(sheet_find_role(sheet, ROLE_X, "--coordinates", &x));
    TRY(sheet_find_role(sheet, ROLE_Y, "--coordinates", &y));
    TRY(sheet_find_role(sheet, ROLE_LONGITUDE, "--coordinates", &longitude));
    TRY(sheet_find_role(sheet, ROLE_LATITUDE, "--coordinates", &latitude));
    const bool plane = x != NO_COLUMN && y != NO_COLUMN;
    if (!plane && (longitude == NO_COLUMN || latitude == NO_COLUMN))
        find_angles_within(sheet, &longitude, &latitude);
    const bool earth = longitude != NO_COLUMN && latitude != NO_COLUMN;
    if (plane && earth && !options->metric && !pair_table_path(options))
        return sheet_error(sheet,
                           "there are coordinates in %s, %s and in %s, %s; choose with --metric "
                           "plane or --metric earth, or with --coordinates",
                           sheet_name(sheet, x).text, sheet_name(sheet, y).text,
                           sheet_name(sheet, longitude).text, sheet_name(sheet, latitude).text);
    const bool angles = earth && (!plane || metric_of(sheet, true) == METRIC_EARTH);
    if (plane || earth) {
        places->x_column = angles ? longitude : x;
        places->y_column = angles ? latitude : y;
    } else
        find_geometry(places);
    if (places->x_column != NO_COLUMN)
        places->metric = metric_of(sheet, angles);
    else if (!pair_table_path(options))
        return sheet_error(sheet,
                           "found no coordinates x,y or lon,lat among the columns %s; name them "
                           "with --coordinates, or give --distances",
                           sheet_names(sheet).text);
    return DMCLP_OK;
}

dmclp_status places_choose_coordinates(struct places *places)
{
    if (places->sheet.options->coordinates)
        TRY(find_named_coordinates(places));
    if (!places->has_named_coordinates)
        TRY(find_usual_coordinates(places));
    if (places->metric == METRIC_NONE)
        return DMCLP_OK;
    places->sheet.content[places->x_column] = places->sheet.content[places->y_column] =
        places->metric == METRIC_EARTH ? CONTENT_SMALL_NUMBERS : CONTENT_NUMBERS;
    for (int32_t column = 0; column < places->sheet.columns; column++)
        if (name_rank_among(sheet_heading(&places->sheet, column), "srid epsg crs wkid") >= 0)
            places->srid_column = column;
    return DMCLP_OK;
}
