/* Which columns of a file of points or sites hold what. */
#include "io/table/places/places.h"

#include "base/array.h"

#include <stdlib.h>
#include <string.h>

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

static dmclp_status choose_rule(struct places *places)
{
    struct sheet *sheet = &places->sheet;
    const char *condition = sheet->reading->options->require_where;
    if (!condition || !places_serve(places))
        return DMCLP_OK;
    if (!strchr(condition, '='))
        return error_set(sheet->reading->error, DMCLP_E_INPUT,
                         "--require-where %s must have the form COL=VALUE", quoted(condition).text);
    char *name = strndup(condition, strcspn(condition, "="));
    const dmclp_status status =
        name ? sheet_need(sheet, "--require-where", name, &places->rule_column)
             : error_memory(sheet->reading->error);
    free(name);
    return status;
}

/* All but ids, coordinates and weights. A radius is kept, since no other output shows it. */
static dmclp_status choose_attributes(struct places *places)
{
    const struct sheet *sheet = &places->sheet;
    struct labels *names = &places->attributes.names;
    for (int32_t column = 0; column < sheet->columns && names->count < MOST_CANDIDATES; column++) {
        const char *name = sheet_heading(sheet, column);
        if (labels_find(names, name) >= 0 ||
            !(sheet_is_unused(sheet, column) || column == places->radius_column ||
              column == places->outer_radius_column))
            continue;
        places->attribute_columns[names->count] = column;
        if (!labels_add(names, name))
            return error_memory(sheet->reading->error);
    }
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
    TRY(choose_rule(places));
    return places->kind == PLACE_POINT ? places_choose_weights(places) : DMCLP_OK;
}

dmclp_status places_choose_columns(struct places *places)
{
    struct sheet *sheet = &places->sheet;
    places->id_column = places->x_column = places->y_column = places->srid_column = NO_COLUMN;
    places->radius_column = places->outer_radius_column = places->rule_column = NO_COLUMN;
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
    sheet_use(sheet, places->id_column);
    TRY(choose_attributes(places));
    sheet_use(sheet, places->rule_column);
    sheet_use(sheet, places->srid_column);
    return DMCLP_OK;
}
