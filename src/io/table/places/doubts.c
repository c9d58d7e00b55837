/* Files of places that read well, and yet may mean something else. */
#include "io/table/places/places.h"

#include "base/array.h"
#include "base/unicode.h"

#include <math.h>
#include <string.h>

/* Its first value shows that, and may be money or a share. A name such as zip_code rules a column
 * out, but one such as number does not. */
static bool holds_amounts(const struct places *places, int32_t attribute)
{
    const char *name = LABEL(&places->attributes.names, attribute), *cell = "";
    const int32_t column = places->attribute_columns[attribute];
    for (int32_t place = 0; !*cell && place < places->count; place++)
        cell = places_cell(places, place, attribute);
    cell += strspn(cell, "$€£ ");
    const size_t digits = strspn(cell, "0123456789., ");
    return sheet_is_unused(&places->sheet, column) && name_role(name) > ROLE_LATITUDE &&
           name_role(name) != ROLE_INTERVAL &&
           (name_id_sign(name) == SIGN_NONE || name_ends_with(name, "num number no nr")) &&
           (sheet_looks_numeric(&places->sheet, column, false) ||
            (digits > 0 && !cell[digits + strspn(cell + digits, "%€")]));
}

/* Whether the column varies, and is named interval, or gives the first place another time later. */
static bool holds_intervals(const struct places *places, int32_t attribute, const char *name)
{
    const struct position *at = places->positions;
    const bool is_named = name_role(name) == ROLE_INTERVAL;
    const bool may_hold = is_named || (at && (name_is_time(name) || names_alike(name, "time")));
    for (int32_t place = 1; may_hold && place < places->count; place++)
        if ((is_named || (at[place].x == at->x && at[place].y == at->y)) &&
            strcmp(places_cell(places, 0, attribute), places_cell(places, place, attribute)) != 0)
            return true;
    return false;
}

/* A row's number in a result or an option could be taken for the number in a row's first cell. */
static bool starts_with_other_numbers(const struct places *places)
{
    const struct sheet *sheet = &places->sheet;
    return places->counts_rows && places->id_column == NO_COLUMN && sheet_is_unused(sheet, 0) &&
           holds_amounts(places, 0) && name_role(sheet_heading(sheet, 0)) == ROLE_COUNT &&
           !sheet->facts[0].has_fractions && !places_repeat_ids(places, 0) &&
           places_differ_in(places, 0);
}

dmclp_status places_doubt_columns(const struct places *places)
{
    const struct sheet *sheet = &places->sheet;
    const bool lacks_weights =
        places->kind == PLACE_POINT && places->weight_count == 0 && !sheet->options->weight;
    struct listing amounts = {0};
    for (int32_t at = 0; at < places->attributes.names.count; at++) {
        const int32_t column = places->attribute_columns[at];
        const char *name = sheet_heading(sheet, column);
        if (sheet_is_unused(sheet, column) && holds_intervals(places, at, name))
            TRY(sheet_doubt(
                sheet, 0, "columns",
                "column %s seems to give each row's interval, but a row is a %s in all "
                "intervals; give each place one row, with a column of weights for each interval",
                quoted(name).text, places->noun));
        if (lacks_weights && holds_amounts(places, at))
            listing_add(&amounts, name);
    }
    if (places_serve(places) && starts_with_other_numbers(places))
        return sheet_error(sheet,
                           "column %s may hold the sites' ids; give it to --site-id, or give "
                           "--site-id none to name them by row number",
                           sheet_name(sheet, 0).text);
    if (amounts.count > 0)
        return sheet_error(sheet,
                           "no column is named weight, but %s could hold the weights; choose with "
                           "--weight, or give --weight none for weight 1 throughout",
                           listing_text(&amounts));
    return DMCLP_OK;
}

/* On the earth 0, 0 lies in the open sea, five degrees from land. A projection puts it hundreds of
 * kilometres outside its region. */
static bool origin_is_remote(const struct places *places)
{
    enum { REMOTE_DEGREES = 4, REMOTE_UNITS = 10000, REMOTE_SPREADS = 2 };
    double nearest = INFINITY, farthest = 0;
    for (int32_t row = 0; row < places->count; row++) {
        const struct position at = places->positions[row];
        const double length = MAX(fabs(at.x), fabs(at.y));
        if (length > 0 && !isnan(at.x + at.y)) {
            nearest = MIN(nearest, length);
            farthest = MAX(farthest, length);
        }
    }
    if (places->metric == METRIC_EARTH ||
        (places_have_geometry(places) && farthest <= 360 && !places->sheet.options->metric))
        return farthest > 0 && nearest > REMOTE_DEGREES;
    return nearest > REMOTE_UNITS && nearest < farthest &&
           nearest > REMOTE_SPREADS * (farthest - nearest);
}

/* Beside a pair table, such a place spoils only the map. */
dmclp_status places_doubt_origin(struct places *places)
{
    const struct sheet *sheet = &places->sheet;
    struct listing names = {0};
    for (int32_t row = 0; places->positions && row < places->count; row++)
        if (is_at_origin(places->positions[row]))
            listing_add(&names, LABEL(&places->ids, row));
    if (names.count == 0 || pair_table_path(sheet->options) || !origin_is_remote(places))
        return DMCLP_OK;
    places->skips_origin = sheet->options->skip_incomplete != NULL;
    if (places->skips_origin)
        return DMCLP_OK;
    return sheet_doubt(
        sheet, 0, "origin",
        "%s%s %s %s at 0, 0, far from all others, where tools put what they could not "
        "locate; correct the coordinates, or drop such rows with --skip-incomplete",
        places->noun, plural(names.count), listing_text(&names), names.count == 1 ? "lies" : "lie");
}

dmclp_status places_require_where(const struct places *places, uint8_t *site_rules)
{
    const struct sheet *sheet = &places->sheet;
    const char *value = strchr(sheet->options->require_where, '=') + 1;
    struct listing others = {0};
    int32_t near = -1;
    bool finds_one = false;
    for (int32_t site = 0; site < places->count; site++) {
        const char *cell = LABEL(&places->rule_cells, site);
        char seen[MOST_TABLE_ID_BYTES];
        text_as_seen(cell, seen, sizeof seen);
        if (strcmp(cell, value) == 0 || strcmp(seen, value) == 0) {
            site_rules[site] = SITE_REQUIRED;
            finds_one = true;
        } else if (near < 0 && are_spelled_alike(cell, value))
            near = site;
        if (!strstr(others.text, quoted(cell).text) && others.count == others.shown)
            listing_add(&others, cell);
    }
    if (!finds_one)
        return sheet_error(
            sheet, "--require-where finds no row with %s in column %s, which holds cells like %s",
            quoted(value).text, sheet_name(sheet, places->rule_column).text, others.text);
    return near < 0
               ? DMCLP_OK
               : sheet_doubt(sheet, places->lines[near], "ids",
                             "--require-where takes %s, but would leave out %s; write them alike",
                             quoted(value).text, quoted(LABEL(&places->rule_cells, near)).text);
}
