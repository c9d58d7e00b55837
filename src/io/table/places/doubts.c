/* Files of places that read well, and yet may mean something else. */
#include "io/table/places/places.h"

#include "base/array.h"
#include "base/number.h"

#include <math.h>
#include <string.h>

/* A name such as zip_code rules a column out, but one such as number does not. */
static bool holds_amounts(struct sheet *sheet, int32_t column)
{
    const char *name = sheet_heading(sheet, column);
    return sheet_is_unused(sheet, column) && name_role(name) > ROLE_LATITUDE &&
           name_role(name) != ROLE_INTERVAL &&
           (name_id_sign(name) == SIGN_NONE || name_ends_with(name, "num number no nr")) &&
           sheet_looks_numeric(sheet, column, false);
}

/* Whether the column gives the first place another time in a later row. */
static bool repeats_first_place(struct places *places, int32_t column)
{
    const struct position *at = places->positions;
    const struct attributes *attributes = &places->attributes;
    const int32_t time = labels_find(&attributes->names, sheet_heading(&places->sheet, column));
    for (int32_t place = 1; at && time >= 0 && place < places->count; place++)
        if (at[place].x == at->x && at[place].y == at->y &&
            strcmp(LABEL(&attributes->cells, time),
                   LABEL(&attributes->cells, place * attributes->names.count + time)) != 0)
            return true;
    return false;
}

/* A row's number in a result or an option could be taken for the number in a row's first cell. */
static bool starts_with_other_numbers(struct places *places)
{
    struct sheet *sheet = &places->sheet;
    if (!places->counts_rows || places->id_column != NO_COLUMN || !holds_amounts(sheet, 0) ||
        name_role(sheet_heading(sheet, 0)) != ROLE_COUNT)
        return false;
    bool differs = false, are_whole = true;
    for (int64_t row = 1, number = 0; are_whole && sheet_next(sheet); row++) {
        are_whole = parse_whole(sheet_cell(sheet, 0), &number);
        differs |= number != row;
    }
    return sheet_tells_rows_apart(sheet, 0) && are_whole && differs;
}

dmclp_status places_doubt_columns(struct places *places)
{
    struct sheet *sheet = &places->sheet;
    if (!places_are_given(places))
        return DMCLP_OK;
    const bool lacks_weights = places->kind == PLACE_POINT && places->weight_count == 0 &&
                               !sheet->reading->options->weight;
    struct listing amounts = {0};
    for (int32_t column = 0; column < MIN(sheet->columns, MOST_CANDIDATES); column++) {
        const char *name = sheet_heading(sheet, column);
        if (sheet_is_unused(sheet, column) &&
            (name_role(name) == ROLE_INTERVAL ? sheet_count_values(sheet, column, 2) > 1
                                              : (name_is_time(name) || names_alike(name, "time")) &&
                                                    repeats_first_place(places, column)))
            TRY(reading_doubt(
                sheet->reading, "columns",
                "%s: column %s seems to give each row's interval, but a row is a %s in all "
                "intervals; give each place one row, with a column of weights for each interval",
                sheet->path, quoted(name).text, place_noun(places->kind)));
        if (lacks_weights && holds_amounts(sheet, column))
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

static bool is_at_origin(struct position position)
{
    return position.x == 0 && position.y == 0;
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
    if (places->metric == METRIC_EARTH || (places_have_geometry(places) && farthest <= 360 &&
                                           !places->sheet.reading->options->metric))
        return farthest > 0 && nearest > REMOTE_DEGREES;
    return nearest > REMOTE_UNITS && nearest < farthest &&
           nearest > REMOTE_SPREADS * (farthest - nearest);
}

/* Beside a pair table, such a place spoils only the map. */
dmclp_status places_doubt_origin(struct places *places)
{
    const struct table_reading *reading = places->sheet.reading;
    struct listing names = {0};
    for (int32_t row = 0; places->positions && row < places->count; row++)
        if (is_at_origin(places->positions[row]))
            listing_add(&names, LABEL(&places->ids, row));
    if (names.count == 0 || has_pair_table(reading->options) || !origin_is_remote(places))
        return DMCLP_OK;
    if (!places->is_skipped)
        return reading_doubt(
            reading, "origin",
            "%s: %s%s %s %s at 0, 0, far from all others, where tools put what they could not "
            "locate; correct the coordinates, or drop such rows with --skip-incomplete",
            places->sheet.path, place_noun(places->kind), plural(names.count), listing_text(&names),
            names.count == 1 ? "lies" : "lie");
    for (int32_t row = 0; row < places->count; row++)
        places->is_skipped[row] |= is_at_origin(places->positions[row]);
    return DMCLP_OK;
}
