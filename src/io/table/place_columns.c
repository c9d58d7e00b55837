/* Which columns of a file of points or sites hold the ids, the coordinates and the weights. */
#include "io/table/places.h"

#include "base/array.h"
#include "io/table/limits.h"

#include <fnmatch.h>
#include <string.h>

static bool can_be_id(struct sheet *sheet, int32_t column)
{
    struct labels seen = {0};
    bool distinct = true;
    while (distinct && sheet_next(sheet))
        distinct = *sheet_cell(sheet, column) && labels_append(&seen, sheet_cell(sheet, column));
    int32_t repeat;
    distinct = distinct && labels_index(&seen, &repeat) && repeat < 0;
    labels_free(&seen);
    sheet_rewind(sheet);
    return distinct;
}

/* A column such as "name", or the unnamed first one that pandas and R write, holds the ids only if
 * its cells can tell the rows apart. */
static dmclp_status choose_id(struct places *places)
{
    struct sheet *sheet = &places->sheet;
    const struct table_options *options = sheet->reading->options;
    const bool sites = places->kind == PLACE_SITE;
    const char *option = place_id_option(places->kind);
    const char *name = sites ? options->site_id : options->point_id;
    if (!sites && !name && !options->sites)
        name = options->site_id;
    int32_t *column = &places->id_column;
    if (name)
        return sheet_need(sheet, option, name, column);
    TRY(sheet_find_role(sheet, ROLE_ID, option, column));
    if (*column == NO_COLUMN)
        TRY(sheet_find_role(sheet, sites ? ROLE_SITE : ROLE_POINT, option, column));
    if (*column != NO_COLUMN)
        return DMCLP_OK;
    const enum role weak_roles[] = {ROLE_NAME, sites ? ROLE_POINT : ROLE_SITE};
    for (size_t role = 0; role < COUNT_OF(weak_roles); role++) {
        TRY(sheet_find_role(sheet, weak_roles[role], option, column));
        if (*column != NO_COLUMN && can_be_id(sheet, *column))
            return DMCLP_OK;
    }
    const char *first = sheet->header.cells[0];
    const bool may_be_index = *first == '\0' || sheet->columns == 1;
    *column = may_be_index && name_role(first) == ROLE_COUNT && can_be_id(sheet, 0) ? 0 : NO_COLUMN;
    return DMCLP_OK;
}

static enum metric stated_metric(const struct table_options *options)
{
    if (!options->metric)
        return METRIC_NONE;
    return strcmp(options->metric, "earth") == 0 ? METRIC_EARTH : METRIC_PLANE;
}

static bool is_angle(const char *name)
{
    return name_mentions(name, ROLE_LONGITUDE) || name_mentions(name, ROLE_LATITUDE);
}

static dmclp_status find_named_coordinates(struct places *places, struct csv_record *names)
{
    const struct sheet *sheet = &places->sheet;
    const struct table_reading *reading = sheet->reading;
    TRY(csv_record_of_option(names, "--coordinates", reading->options->coordinates,
                             reading->error));
    if (names->count != 2 || strcmp(names->cells[0], names->cells[1]) == 0)
        return error_set(reading->error, DMCLP_E_INPUT,
                         "--coordinates takes two columns, as in x,y or lon,lat");
    TRY(sheet_find(sheet, names->cells[0], &places->x_column));
    TRY(sheet_find(sheet, names->cells[1], &places->y_column));
    /* Of two files, one may have the usual names. */
    if (places->x_column == NO_COLUMN && places->y_column == NO_COLUMN &&
        reading->options->points && reading->options->sites)
        return DMCLP_OK;
    TRY(sheet_need(sheet, "--coordinates", names->cells[0], &places->x_column));
    TRY(sheet_need(sheet, "--coordinates", names->cells[1], &places->y_column));
    places->has_named_coordinates = true;
    places->metric =
        is_angle(names->cells[0]) && is_angle(names->cells[1]) ? METRIC_EARTH : METRIC_PLANE;
    if (name_mentions(names->cells[0], ROLE_LATITUDE) ||
        (name_mentions(names->cells[0], ROLE_Y) && stated_metric(reading->options) == METRIC_EARTH))
        notify(reading->listener, NOTICE_WARNING,
               "%s: --coordinates takes the longitude first, so %s is read as the longitude; if it "
               "is the latitude, exchange the two",
               sheet->path, quoted(names->cells[0]).text);
    return DMCLP_OK;
}

/* The only column whose name mentions the role, or NO_COLUMN. */
static int32_t sole_mention(const struct sheet *sheet, enum role role)
{
    int32_t found = NO_COLUMN, count = 0;
    for (int32_t column = 0; column < sheet->columns; column++)
        if (name_mentions(sheet->header.cells[column], role)) {
            found = column;
            count++;
        }
    return count == 1 ? found : NO_COLUMN;
}

static dmclp_status find_usual_coordinates(struct places *places)
{
    const struct sheet *sheet = &places->sheet;
    const struct table_options *options = sheet->reading->options;
    int32_t x, y, longitude, latitude;
    TRY(sheet_find_role(sheet, ROLE_X, "--coordinates", &x));
    TRY(sheet_find_role(sheet, ROLE_Y, "--coordinates", &y));
    TRY(sheet_find_role(sheet, ROLE_LONGITUDE, "--coordinates", &longitude));
    TRY(sheet_find_role(sheet, ROLE_LATITUDE, "--coordinates", &latitude));
    const bool plane = x != NO_COLUMN && y != NO_COLUMN;
    if (!plane && (longitude == NO_COLUMN || latitude == NO_COLUMN)) {
        longitude = sole_mention(sheet, ROLE_LONGITUDE);
        latitude = sole_mention(sheet, ROLE_LATITUDE);
    }
    const bool earth = longitude != NO_COLUMN && latitude != NO_COLUMN && longitude != latitude;
    if (plane && earth && !options->metric && !has_pair_table(options))
        return sheet_error(sheet,
                           "there are coordinates in %s, %s and in %s, %s; choose with --metric "
                           "plane or --metric earth, or with --coordinates",
                           sheet_name(sheet, x).text, sheet_name(sheet, y).text,
                           sheet_name(sheet, longitude).text, sheet_name(sheet, latitude).text);
    if (!plane && !earth && !has_pair_table(options))
        return sheet_error(sheet,
                           "found no coordinates x,y or lon,lat among the columns %s; name them "
                           "with --coordinates, or give --distances",
                           sheet_names(sheet).text);
    if (plane || earth) {
        const bool angles = earth && !(plane && stated_metric(options) == METRIC_PLANE);
        places->x_column = angles ? longitude : x;
        places->y_column = angles ? latitude : y;
        places->metric = angles ? METRIC_EARTH : METRIC_PLANE;
    }
    return DMCLP_OK;
}

static dmclp_status choose_coordinates(struct places *places)
{
    const struct table_options *options = places->sheet.reading->options;
    places->x_column = places->y_column = NO_COLUMN;
    if (options->coordinates) {
        struct csv_record names = {0};
        const dmclp_status status = find_named_coordinates(places, &names);
        csv_record_free(&names);
        TRY(status);
    }
    if (!places->has_named_coordinates)
        TRY(find_usual_coordinates(places));
    if (places->metric == METRIC_NONE)
        return DMCLP_OK;
    if (options->metric)
        places->metric = stated_metric(options);
    places->sheet.content[places->x_column] = places->sheet.content[places->y_column] =
        places->metric == METRIC_EARTH ? CONTENT_SMALL_NUMBERS : CONTENT_NUMBERS;
    return DMCLP_OK;
}

static bool is_spare(const struct places *places, int32_t column)
{
    return column != places->id_column && column != places->x_column &&
           column != places->y_column && *places->sheet.header.cells[column];
}

static dmclp_status add_weight(struct places *places, int32_t column)
{
    if (places->weight_count == MOST_INTERVALS)
        return sheet_error(&places->sheet, "--weight gives more than the limit of %d intervals",
                           MOST_INTERVALS);
    if (!ARRAY_RESERVE(places->weight_columns, places->column_capacity, places->weight_count + 1))
        return error_memory(places->sheet.reading->error);
    places->weight_columns[places->weight_count++] = column;
    places->sheet.content[column] = CONTENT_NUMBERS;
    return DMCLP_OK;
}

/* A column's own name goes before a pattern. */
static dmclp_status add_weights_named(struct places *places, const char *name)
{
    const struct sheet *sheet = &places->sheet;
    bool is_pattern = strpbrk(name, "*?[") != NULL;
    for (int32_t column = 0; is_pattern && column < sheet->columns; column++)
        is_pattern = strcmp(sheet->header.cells[column], name) != 0;
    if (!is_pattern) {
        int32_t column;
        TRY(sheet_need(sheet, "--weight", name, &column));
        return add_weight(places, column);
    }
    const int32_t before = places->weight_count;
    for (int32_t column = 0; column < sheet->columns; column++)
        if (is_spare(places, column) &&
            fnmatch(name, sheet->header.cells[column], FNM_CASEFOLD) == 0)
            TRY(add_weight(places, column));
    if (places->weight_count == before)
        return sheet_error(sheet, "--weight %s matches none of the columns %s", quoted(name).text,
                           sheet_names(sheet).text);
    return DMCLP_OK;
}

static void tell_unit_weights(struct places *places)
{
    struct sheet *sheet = &places->sheet;
    struct listing candidates = {0};
    for (int32_t column = 0; column < MIN(sheet->columns, MOST_CANDIDATES); column++)
        if (is_spare(places, column) && name_role(sheet->header.cells[column]) > ROLE_LATITUDE &&
            sheet_looks_numeric(sheet, column, false))
            listing_add(&candidates, sheet->header.cells[column]);
    if (candidates.count > 0)
        notify(sheet->reading->listener, NOTICE_WARNING,
               "%s: no column is named weight, so every point has weight 1; --weight could take %s",
               sheet->path, listing_text(&candidates));
}

static dmclp_status choose_weights(struct places *places)
{
    const struct table_reading *reading = places->sheet.reading;
    if (!reading->options->weight) {
        int32_t column;
        TRY(sheet_find_role(&places->sheet, ROLE_WEIGHT, "--weight", &column));
        if (column != NO_COLUMN && is_spare(places, column))
            return add_weight(places, column);
        tell_unit_weights(places);
        return DMCLP_OK;
    }
    struct csv_record names = {0};
    dmclp_status status =
        csv_record_of_option(&names, "--weight", reading->options->weight, reading->error);
    if (status == DMCLP_OK && names.count == 0)
        status = error_set(reading->error, DMCLP_E_INPUT, "--weight needs a column's name");
    for (int32_t at = 0; status == DMCLP_OK && at < names.count; at++)
        status = add_weights_named(places, names.cells[at]);
    csv_record_free(&names);
    return status;
}

static void warn_of_interval_column(const struct places *places)
{
    const struct sheet *sheet = &places->sheet;
    for (int32_t column = 0; column < sheet->columns; column++)
        if (is_spare(places, column) && sheet->content[column] == CONTENT_OTHER &&
            name_role(sheet->header.cells[column]) == ROLE_INTERVAL)
            notify(sheet->reading->listener, NOTICE_WARNING,
                   "%s: column %s is not used, and each row is a point of its own; for weights by "
                   "interval, give each interval a column and name those with --weight",
                   sheet->path, sheet_name(sheet, column).text);
}

dmclp_status places_choose_columns(struct places *places)
{
    TRY(choose_id(places));
    TRY(choose_coordinates(places));
    if (places->kind == PLACE_SITE)
        return DMCLP_OK;
    TRY(choose_weights(places));
    warn_of_interval_column(places);
    return DMCLP_OK;
}
