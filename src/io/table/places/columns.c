/* Which columns of a file of points or sites hold what; the weights and radii are chosen here. */
#include "io/table/places/places.h"

#include "base/array.h"
#include "io/table/sheet/limits.h"

#include <fnmatch.h>
#include <string.h>

static bool is_spare(const struct places *places, int32_t column)
{
    return column != places->id_column && column != places->x_column &&
           column != places->y_column && column != places->radius_column &&
           column != places->outer_radius_column && *places->sheet.header.cells[column];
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
        return column != NO_COLUMN && is_spare(places, column) ? add_weight(places, column)
                                                               : DMCLP_OK;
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

static dmclp_status choose_radius(struct places *places, const char *option, const char *name,
                                  int32_t *column)
{
    struct sheet *sheet = &places->sheet;
    if (!name || !places_serve(places))
        return DMCLP_OK;
    TRY(sheet_find(sheet, name, column));
    if (*column == NO_COLUMN)
        return sheet_error(sheet, "%s %s must be a number with no unit, or one of the columns %s",
                           option, quoted(name).text, sheet_names(sheet).text);
    sheet->content[*column] = CONTENT_NUMBERS;
    return DMCLP_OK;
}

static dmclp_status choose_all(struct places *places)
{
    const struct table_settings *settings = places->settings;
    TRY(places_choose_coordinates(places));
    TRY(places_choose_id(places));
    TRY(choose_radius(places, "--radius", settings->radius_column, &places->radius_column));
    TRY(choose_radius(places, "--outer-radius", settings->outer_radius_column,
                      &places->outer_radius_column));
    return places->kind == PLACE_POINT ? choose_weights(places) : DMCLP_OK;
}

dmclp_status places_choose_columns(struct places *places)
{
    struct sheet *sheet = &places->sheet;
    places->id_column = places->x_column = places->y_column = NO_COLUMN;
    places->radius_column = places->outer_radius_column = NO_COLUMN;
    const dmclp_status status = choose_all(places);
    /* Years or hours are names too, where an option picks them. */
    const bool has_names =
        status == DMCLP_OK && (places->weight_count > 0 || places->has_named_coordinates ||
                               (places->id_column != NO_COLUMN && sheet->columns > 1));
    if (!has_names && sheet_lacks_header(sheet))
        return has_pair_table(sheet->reading->options)
                   ? sheet_ask_for_header(sheet, "id,weight", "ids", place_id_option(places->kind))
                   : sheet_ask_for_header(sheet, sheet->columns > 2 ? "id,x,y" : "x,y",
                                          "coordinates", "--coordinates");
    TRY(status);
    places_infer_id(places);
    if (places->kind == PLACE_SITE)
        return DMCLP_OK;
    if (places->weight_count == 0)
        tell_unit_weights(places);
    warn_of_interval_column(places);
    return DMCLP_OK;
}
