/* Which columns of a file of points or sites hold what. */
#include "io/table/places/places.h"

#include <stdlib.h>
#include <string.h>

/* Programs add such a column, to number the rows. */
static bool numbers_rows(const struct sheet *sheet, int32_t column)
{
    const char *name = sheet_heading(sheet, column);
    return *name ? name_rank_among(name, "fid objectid oid ogcfid rowid") >= 0
                 : sheet_looks_numeric(sheet, column, false);
}

/* How strongly a column suggests ids, from most to least. Before these come name, label, code and
 * geoid. */
enum { RANK_OTHER_KIND = 4, RANK_FIRST, RANK_SIGN, RANK_ROW_NUMBERS = RANK_SIGN + SIGN_NAME };
enum { RANK_NAME = RANK_ROW_NUMBERS + 1, NO_RANK };

static int id_rank(const struct places *places, int32_t column, bool by_sign_only)
{
    const struct sheet *sheet = &places->sheet;
    const char *name = sheet_heading(sheet, column);
    const enum role role = name_role(name);
    const enum id_sign sign = name_id_sign(name);
    if (sheet->content[column] != CONTENT_UNUSED)
        return NO_RANK;
    if (numbers_rows(sheet, column))
        return by_sign_only || (column > 0 && !*name) ? NO_RANK : RANK_ROW_NUMBERS;
    if (!by_sign_only && role == ROLE_NAME)
        return name_rank_among(name, role_spellings[ROLE_NAME]);
    if (!by_sign_only && (role == ROLE_SITE || role == ROLE_POINT))
        return RANK_OTHER_KIND;
    if (column == 0 && role == ROLE_COUNT && (!*name || sheet->columns == 1))
        return RANK_FIRST;
    if (sign == SIGN_NONE || (sign != SIGN_ID && sheet->facts[column].has_fractions))
        return NO_RANK;
    return sign == SIGN_NAME ? RANK_NAME : RANK_SIGN + (int)sign;
}

/* A column with "id" in its name must hold ids. One such as "facility" may say what kind each is,
 * and then gives way. Any other counts only if it tells the rows apart. */
static dmclp_status infer_id(struct places *places)
{
    struct sheet *sheet = &places->sheet;
    const char *option = places->id_option;
    int32_t named;
    TRY(sheet_find_role(sheet, ROLE_ID, option, &named));
    if (named == NO_COLUMN)
        TRY(sheet_find_role(sheet, places->kind == PLACE_SITE ? ROLE_SITE : ROLE_POINT, option,
                            &named));
    places->id_column = named = named == places->x_column ? NO_COLUMN : named;
    if (named != NO_COLUMN &&
        (strcasestr(sheet_heading(sheet, named), "id") || sheet_tells_rows_apart(sheet, named)))
        return DMCLP_OK;
    for (int rank = 0; rank < NO_RANK; rank++)
        for (int32_t column = 0; column < sheet->candidates; column++)
            if (id_rank(places, column, named != NO_COLUMN) == rank &&
                sheet_tells_rows_apart(sheet, column)) {
                places->id_column = column;
                places->counts_rows = rank == RANK_ROW_NUMBERS;
                return DMCLP_OK;
            }
    places->counts_rows = true;
    return DMCLP_OK;
}

static dmclp_status choose_radius(struct sheet *sheet, const char *option, const char *name,
                                  int32_t *column)
{
    if (!name)
        return DMCLP_OK;
    TRY(sheet_find(sheet, name, column));
    if (*column == NO_COLUMN)
        return sheet_error(sheet, "%s %s must be a number with no unit, or one of the columns %s",
                           option, quoted(name).text, sheet_names(sheet).text);
    sheet->content[*column] = CONTENT_NUMBERS;
    return DMCLP_OK;
}

static dmclp_status choose_rule(struct sheet *sheet, const char *condition, int32_t *column)
{
    if (!strchr(condition, '='))
        return error_set(sheet->error, DMCLP_E_INPUT,
                         "--require-where %s must have the form COL=VALUE", quoted(condition).text);
    char *name = strndup(condition, strcspn(condition, "="));
    const dmclp_status status =
        name ? sheet_need(sheet, "--require-where", name, column) : error_memory(sheet->error);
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
            return error_memory(sheet->error);
    }
    return DMCLP_OK;
}

/* The ids are inferred last, from the columns that have no other use. */
static dmclp_status choose_all(struct places *places)
{
    struct sheet *sheet = &places->sheet;
    const struct table_settings *settings = places->settings;
    const struct table_options *options = sheet->options;
    const bool takes_site_id =
        places->kind == PLACE_SITE || (!options->point_id && !options->sites);
    const char *id = takes_site_id ? options->site_id : options->point_id;
    TRY(places_choose_coordinates(places));
    if (id && (strcmp(id, "none") != 0 || sheet_has(sheet, id)))
        TRY(sheet_need(sheet, places->id_option, id, &places->id_column));
    sheet_use(sheet, places->id_column);
    if (places_serve(places)) {
        TRY(choose_radius(sheet, "--radius", settings->radius_column, &places->radius_column));
        TRY(choose_radius(sheet, "--outer-radius", settings->outer_radius_column,
                          &places->outer_radius_column));
        if (options->require_where)
            TRY(choose_rule(sheet, options->require_where, &places->rule_column));
    }
    if (places->kind == PLACE_POINT)
        TRY(places_choose_weights(places));
    return id ? DMCLP_OK : infer_id(places);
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
    if (!has_names && pair_table_path(sheet->options))
        TRY(sheet_check_header(sheet, "id,weight", "ids", places->id_option));
    else if (!has_names)
        TRY(sheet_check_header(sheet, sheet->columns > 2 ? "id,x,y" : "x,y", "coordinates",
                               "--coordinates"));
    TRY(status);
    sheet_use(sheet, places->id_column);
    TRY(choose_attributes(places));
    sheet_use(sheet, places->rule_column);
    sheet_use(sheet, places->srid_column);
    const bool has_radii = places_have_radii(places);
    return has_radii || !pair_table_path(sheet->options) ? sheet_doubt_units(sheet, has_radii)
                                                         : DMCLP_OK;
}
