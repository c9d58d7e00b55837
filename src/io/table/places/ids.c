/* Which column of a file of points or sites holds the ids. */
#include "io/table/places/places.h"

#include "base/array.h"
#include "io/text/numeral.h"

#include <math.h>
#include <string.h>

/* The name of the id column that an option gives, or NULL. */
static const char *stated_name(const struct places *places)
{
    const struct table_options *options = places->sheet.reading->options;
    if (places->kind == PLACE_SITE)
        return options->site_id;
    return options->point_id || options->sites ? options->point_id : options->site_id;
}

static bool is_geometry(const struct places *places, int32_t column)
{
    return column == places->x_column && column == places->y_column;
}

static bool can_be_id(struct places *places, int32_t column)
{
    return column != NO_COLUMN && !is_geometry(places, column) &&
           sheet_tells_rows_apart(&places->sheet, column);
}

/* A column such as "name", or the unnamed first one that pandas and R write, holds the ids only if
 * its cells can tell the rows apart. */
dmclp_status places_choose_id(struct places *places)
{
    struct sheet *sheet = &places->sheet;
    const bool sites = places->kind == PLACE_SITE;
    const char *option = place_id_option(places->kind);
    int32_t *column = &places->id_column;
    if (sheet_is_declined(sheet, stated_name(places)))
        return DMCLP_OK;
    if (stated_name(places))
        return sheet_need(sheet, option, stated_name(places), column);
    TRY(sheet_find_role(sheet, ROLE_ID, option, column));
    if (*column == NO_COLUMN)
        TRY(sheet_find_role(sheet, sites ? ROLE_SITE : ROLE_POINT, option, column));
    if (*column != NO_COLUMN && !is_geometry(places, *column))
        return DMCLP_OK;
    const enum role weak_roles[] = {ROLE_NAME, sites ? ROLE_POINT : ROLE_SITE};
    for (size_t role = 0; role < COUNT_OF(weak_roles); role++) {
        TRY(sheet_find_role(sheet, weak_roles[role], option, column));
        if (can_be_id(places, *column))
            return DMCLP_OK;
    }
    const char *first = sheet->header.cells[0];
    const bool may_be_index = *first == '\0' || sheet->columns == 1;
    *column =
        may_be_index && name_role(first) == ROLE_COUNT && can_be_id(places, 0) ? 0 : NO_COLUMN;
    return DMCLP_OK;
}

static bool has_fractions(struct sheet *sheet, int32_t column)
{
    bool has = false;
    for (int row = 0; row < SAMPLE_ROWS && sheet_next(sheet); row++) {
        const struct numeral numeral = numeral_read(sheet_cell(sheet, column));
        has |= numeral.kind >= NUMERAL_SURE && numeral.value != floor(numeral.value);
    }
    sheet_rewind(sheet);
    return has;
}

/* Programs add such a column, to number the rows. */
static bool numbers_rows(struct sheet *sheet, int32_t column)
{
    const char *name = sheet->header.cells[column];
    return *name ? name_rank_among(name, "fid objectid oid ogcfid rowid") >= 0
                 : sheet_looks_numeric(sheet, column, false);
}

static bool is_unused(const struct places *places, int32_t column)
{
    return sheet_is_unused(&places->sheet, column) && column != places->id_column;
}

/* The first column with the strongest sign, up to `weakest`, that tells the rows apart. */
static int32_t find_by_sign(struct places *places, enum id_sign weakest)
{
    struct sheet *sheet = &places->sheet;
    for (enum id_sign sign = SIGN_ID; sign <= weakest; sign++)
        for (int32_t column = 0; column < MIN(sheet->columns, MOST_CANDIDATES); column++)
            if (is_unused(places, column) && name_id_sign(sheet->header.cells[column]) == sign &&
                !numbers_rows(sheet, column) &&
                (sign == SIGN_ID || !has_fractions(sheet, column)) && can_be_id(places, column))
                return column;
    return NO_COLUMN;
}

static int32_t find_row_numbers(struct places *places)
{
    for (int32_t column = 0; column < MIN(places->sheet.columns, MOST_CANDIDATES); column++)
        if (is_unused(places, column) && numbers_rows(&places->sheet, column) &&
            can_be_id(places, column))
            return column;
    return NO_COLUMN;
}

/* A column "facility" may say what kind each is. One with "id" in its name must hold ids. */
static bool holds_kinds(struct places *places, int32_t column)
{
    const char *name = places->sheet.header.cells[column];
    return name_role(name) != ROLE_NAME && *name && !strcasestr(name, "id") &&
           !can_be_id(places, column);
}

/* Call once the other columns have their uses. */
void places_infer_id(struct places *places)
{
    struct sheet *sheet = &places->sheet;
    const int32_t chosen = places->id_column;
    if (stated_name(places))
        return;
    const bool is_row_number = chosen != NO_COLUMN && numbers_rows(sheet, chosen);
    if (chosen != NO_COLUMN && !is_row_number && !holds_kinds(places, chosen))
        return;
    int32_t column = find_by_sign(places, is_row_number ? SIGN_PLACE : SIGN_NAME);
    places->counts_rows = column == NO_COLUMN;
    if (column != NO_COLUMN || chosen == NO_COLUMN)
        places->id_column = column != NO_COLUMN ? column : find_row_numbers(places);
}
