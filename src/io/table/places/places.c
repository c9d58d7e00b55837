#include "io/table/places/places.h"

#include "base/array.h"
#include "io/text/numeral.h"
#include "io/text/wkt.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Weights between two looks at the memory at hand, and about what a place and a kept cell take. */
enum { ROWS_PER_CHECK = 1 << 17, BYTES_PER_PLACE = 64, BYTES_PER_CELL = 16 };

bool places_differ_in(const struct places *places, int32_t attribute)
{
    struct labels seen = {0};
    bool differ = true;
    for (int32_t place = 0; differ && place < places->count; place++) {
        const char *cell = places_cell(places, place, attribute);
        differ = *cell && labels_find(&seen, cell) < 0 && labels_add(&seen, cell);
    }
    labels_free(&seen);
    return differ;
}

bool places_repeat_ids(const struct places *places, int32_t attribute)
{
    for (int32_t place = 0; place < places->count; place++)
        if (strcmp(places_cell(places, place, attribute), LABEL(&places->ids, place)) != 0)
            return false;
    return true;
}

static dmclp_status report_repeat(const struct places *places, int32_t repeat)
{
    const struct labels *names = &places->attributes.names;
    const char *id = LABEL(&places->ids, repeat);
    struct listing others = {0};
    for (int32_t at = 0; at < names->count; at++)
        if (name_role(LABEL(names, at)) != ROLE_INTERVAL && places_differ_in(places, at))
            listing_add(&others, LABEL(names, at));
    return line_error(&places->sheet, places->lines[repeat],
                      "the id %s is also on line %d; make the ids distinct, or choose "
                      "another column with %s%s%s",
                      quoted(id).text, places->lines[labels_find(&places->ids, id)],
                      places->id_option, others.count > 0 ? ", such as " : "",
                      others.count > 0 ? listing_text(&others) : "");
}

static dmclp_status index_ids(struct places *places)
{
    const struct labels *looks = &places->looks;
    int32_t repeat;
    if (!labels_index(&places->skipped_ids, &repeat) || !labels_index(&places->ids, &repeat) ||
        !looks_gather(&places->looks, &places->ids))
        return error_memory(places->sheet.error);
    if (repeat >= 0)
        return report_repeat(places, repeat);
    for (int32_t place = 0; place < looks->count; place++) {
        const int32_t first = labels_find(looks, LABEL(looks, place));
        if (first != place)
            return sheet_doubt(
                &places->sheet, places->lines[place], "ids",
                "the id %s differs from that on line %d only in a space or an invisible "
                "character; remove one, or make the ids distinct",
                quoted(LABEL(&places->ids, place)).text, places->lines[first]);
    }
    return DMCLP_OK;
}

static bool lacks_cell(const struct places *places, int32_t column)
{
    const char *cell = column == NO_COLUMN ? "0" : sheet_cell(&places->sheet, column);
    return numeral_read(cell).kind == NUMERAL_MISSING || wkt_read(cell).kind == WKT_EMPTY;
}

/* Beside a pair table, coordinates are not needed. */
static bool is_incomplete(const struct places *places)
{
    bool lacks = lacks_cell(places, places->radius_column) ||
                 lacks_cell(places, places->outer_radius_column);
    for (int32_t s = 0; s < places->weight_count; s++)
        lacks |= lacks_cell(places, places->weight_columns[s]);
    return lacks ||
           (!pair_table_path(places->sheet.options) &&
            (lacks_cell(places, places->x_column) || lacks_cell(places, places->y_column)));
}

static dmclp_status check_angles(struct places *places, struct position position)
{
    struct sheet *sheet = &places->sheet;
    const char *x = sheet->header.cells[places->x_column];
    const char *y = sheet->header.cells[places->y_column];
    if (fabs(position.y) <= 90 && position.x >= -180 && position.x <= 360)
        return DMCLP_OK;
    if (places_have_geometry(places))
        return row_error(sheet,
                         "%s is not a longitude and then a latitude, in degrees; for projected "
                         "coordinates give --metric plane",
                         quoted(sheet_cell(sheet, places->x_column)).text);
    if (fabs(position.x) <= 90 && fabs(position.y) <= 360)
        return row_error(sheet,
                         "the latitude %s in column %s is beyond 90 degrees; if latitude and "
                         "longitude are swapped, give --coordinates %.64s,%.64s",
                         quoted(sheet_cell(sheet, places->y_column)).text, quoted(y).text, y, x);
    return row_error(sheet,
                     "%s, %s is not a longitude and a latitude in degrees; for projected "
                     "coordinates give --metric plane",
                     quoted(sheet_cell(sheet, places->x_column)).text,
                     quoted(sheet_cell(sheet, places->y_column)).text);
}

static dmclp_status meet_srid(struct places *places, long srid)
{
    if (srid != 0 && places->srid != 0 && srid != places->srid)
        return row_error(
            &places->sheet,
            "the coordinate system is %ld here, but %ld above; convert all rows to one", srid,
            places->srid);
    places->srid = srid != 0 ? srid : places->srid;
    return DMCLP_OK;
}

static dmclp_status read_geometry(struct places *places, struct position *position)
{
    struct sheet *sheet = &places->sheet;
    const int32_t column = places->x_column;
    const char *cell = sheet_cell(sheet, column);
    const struct wkt wkt = wkt_read(cell);
    if (wkt.kind == WKT_SHAPE)
        return row_error(sheet,
                         "%s in column %s is a shape, and not one point; take the centres, as with "
                         "\"ogr2ogr -f CSV -lco GEOMETRY=AS_WKT -dialect sqlite -sql 'SELECT "
                         "ST_Centroid(geometry), * FROM layer' table.csv SOURCE\"",
                         quoted(cell).text, sheet_name(sheet, column).text);
    if (wkt.kind == WKT_NONE && numeral_read(cell).kind != NUMERAL_MISSING)
        return row_error(sheet, "%s in column %s must be a point, such as POINT (5.1 52)",
                         quoted(cell).text, sheet_name(sheet, column).text);
    if (wkt.kind == WKT_POINT)
        *position = (struct position){wkt.x, wkt.y};
    return meet_srid(places, wkt.srid);
}

static dmclp_status read_position(struct places *places, struct position *position)
{
    struct sheet *sheet = &places->sheet;
    if (places->srid_column != NO_COLUMN) {
        const char *cell = sheet_cell(sheet, places->srid_column);
        const long srid = strtol(strrchr(cell, ':') ? strrchr(cell, ':') + 1 : cell, NULL, 10);
        if (srid == 0 && numeral_read(cell).kind == NUMERAL_TEXT &&
            places->metric == METRIC_PLANE && !sheet->options->metric)
            return row_error(sheet,
                             "the coordinate system %s is no EPSG code; give its code, or --metric "
                             "plane or --metric earth",
                             quoted(cell).text);
        TRY(meet_srid(places, srid));
    }
    if (places_have_geometry(places))
        TRY(read_geometry(places, position));
    else {
        TRY(cell_number(sheet, places->x_column, &position->x));
        TRY(cell_number(sheet, places->y_column, &position->y));
    }
    if (!isnan(position->x) && !isnan(position->y))
        return places->metric == METRIC_EARTH ? check_angles(places, *position) : DMCLP_OK;
    return row_error(
        sheet, "the coordinate in column %s is missing; fill it in%s",
        sheet_name(sheet, isnan(position->x) ? places->x_column : places->y_column).text,
        pair_table_path(sheet->options) ? "" : ", or drop such rows with --skip-incomplete");
}

static dmclp_status read_or_drop_position(struct places *places)
{
    const struct sheet *sheet = &places->sheet;
    places->positions[places->count] = (struct position){NAN, NAN};
    const dmclp_status status = read_position(places, &places->positions[places->count]);
    if (status != DMCLP_E_INPUT || !pair_table_path(sheet->options))
        return status;
    notify(sheet->listener, NOTICE_WARNING, "there will be no map, because of %s",
           sheet->error->message);
    free(places->positions);
    places->positions = NULL;
    places->metric = METRIC_NONE;
    return DMCLP_OK;
}

/* A weight or a radius. */
static dmclp_status read_amount(struct places *places, const char *noun, int32_t column,
                                double *amount)
{
    struct sheet *sheet = &places->sheet;
    TRY(cell_number(sheet, column, amount));
    if (*amount >= 0)
        return DMCLP_OK;
    return row_error(sheet, "the %s %s in column %s must be a number, 0 or more%s", noun,
                     quoted(sheet_cell(sheet, column)).text, sheet_name(sheet, column).text,
                     isnan(*amount) ? "; --skip-incomplete drops rows without one" : "");
}

/* Now and then, estimates from the rows so far what the rest will take. The rows' text goes as
 * their cells are kept, unless --skip-incomplete may have to read it again. */
static dmclp_status tend_memory(struct places *places)
{
    struct sheet *sheet = &places->sheet;
    const int32_t rows_per_check = MAX(ROWS_PER_CHECK / MAX(places->weight_count, 1), 1);
    if (places->count % rows_per_check != rows_per_check - 1)
        return DMCLP_OK;
    if (!sheet->options->skip_incomplete)
        sheet_forget(sheet);
    const double row_bytes = BYTES_PER_PLACE + places->weight_count * (double)sizeof(double) +
                             places->attributes.names.count * BYTES_PER_CELL;
    const double rows_left = places->count * (double)(sheet->cursor.end - sheet->cursor.at) /
                             (double)(sheet->cursor.at - sheet->text.bytes);
    return sheet_check_memory(sheet, rows_left * row_bytes);
}

static dmclp_status keep_cell(struct places *places, struct labels *cells, const char *cell)
{
    if (cells->count == INT32_MAX)
        return row_error(&places->sheet, "the unused columns have too many cells; remove some");
    return labels_append(cells, cell) ? DMCLP_OK : error_memory(places->sheet.error);
}

/* Where rows may be skipped, places without ids keep the numbers of their rows. */
static dmclp_status keep_id(struct places *places, bool is_skipped)
{
    struct sheet *sheet = &places->sheet;
    char number[16];
    const char *id = number;
    if (places->id_column == NO_COLUMN && !sheet->options->skip_incomplete)
        return DMCLP_OK;
    if (places->id_column == NO_COLUMN)
        snprintf(number, sizeof number, "%d", places->count + places->skipped_ids.count + 1);
    else if (is_skipped)
        id = sheet_cell(sheet, places->id_column);
    else
        TRY(cell_id(sheet, places->id_column, &id));
    return keep_cell(places, is_skipped ? &places->skipped_ids : &places->ids, id);
}

static bool reserve_row(struct places *places)
{
    const size_t count = (size_t)places->count + 1;
    return ARRAY_RESERVE(places->lines, places->line_capacity, count) &&
           ARRAY_RESERVE(places->weights, places->weight_capacity, count * places->weight_count) &&
           (places->metric == METRIC_NONE ||
            ARRAY_RESERVE(places->positions, places->position_capacity, count)) &&
           (!places_have_radii(places) ||
            ARRAY_RESERVE(places->radii, places->radius_capacity, count));
}

static dmclp_status read_row(struct places *places)
{
    struct sheet *sheet = &places->sheet;
    const size_t place = places->count;
    if (!reserve_row(places))
        return error_memory(sheet->error);
    if (sheet->options->skip_incomplete && is_incomplete(places))
        return keep_id(places, true);
    if (places->metric != METRIC_NONE)
        TRY(read_or_drop_position(places));
    if (places->skips_origin && places->positions && is_at_origin(places->positions[place]))
        return keep_id(places, true);
    for (int32_t s = 0; s < places->weight_count; s++)
        TRY(read_amount(places, "weight", places->weight_columns[s],
                        &places->weights[place * places->weight_count + s]));
    if (places_have_radii(places))
        places->radii[place] = places->settings->radii;
    if (places->radius_column != NO_COLUMN)
        TRY(read_amount(places, "radius", places->radius_column, &places->radii[place].inner));
    if (places->outer_radius_column != NO_COLUMN)
        TRY(read_amount(places, "outer radius", places->outer_radius_column,
                        &places->radii[place].outer));
    for (int32_t at = 0; at < places->attributes.names.count; at++)
        TRY(keep_cell(places, &places->attributes.cells,
                      sheet_cell(sheet, places->attribute_columns[at])));
    if (places->rule_column != NO_COLUMN)
        TRY(keep_cell(places, &places->rule_cells, sheet_cell(sheet, places->rule_column)));
    TRY(keep_id(places, false));
    places->lines[places->count++] = sheet->row.line;
    return tend_memory(places);
}

static void drop_rows(struct places *places)
{
    labels_free(&places->ids);
    labels_free(&places->skipped_ids);
    labels_free(&places->attributes.cells);
    labels_free(&places->rule_cells);
    places->count = 0;
}

static dmclp_status read_rows(struct places *places)
{
    struct sheet *sheet = &places->sheet;
    drop_rows(places);
    for (sheet_rewind(sheet); sheet_next(sheet);) {
        const dmclp_status status = read_row(places);
        if (status != DMCLP_OK)
            return sheet_hint_totals(sheet, status, sheet_cell(sheet, 0),
                                     sheet_cell(sheet, MAX(places->id_column, 0)));
    }
    return sheet->status;
}

static dmclp_status tell_skipped(struct places *places)
{
    struct listing names = {0};
    for (int32_t at = 0; at < places->skipped_ids.count; at++)
        listing_add(&names, LABEL(&places->skipped_ids, at));
    const int32_t rows = places->count + places->skipped_ids.count;
    if (places->count == 0)
        return sheet_error(&places->sheet, "--skip-incomplete leaves none of the %d row%s", rows,
                           plural(rows));
    sheet_tell(&places->sheet, 0, names.count > 0 ? NOTICE_WARNING : NOTICE_INFO,
               "--skip-incomplete dropped %d row%s of %d%s%s", (int32_t)names.count,
               plural(names.count), rows, names.count > 0 ? ": " : "",
               names.count > 0 ? listing_text(&names) : "");
    if (names.count == 0 && places->id_column == NO_COLUMN)
        labels_free(&places->ids);
    return DMCLP_OK;
}

static void tell_columns(const struct places *places)
{
    const struct sheet *sheet = &places->sheet;
    struct error ids = {"ids count the rows from 1"}, coordinates = {""}, weights = {""};
    if (places->id_column != NO_COLUMN)
        error_write(&ids, "ids in column %s", sheet_name(sheet, places->id_column).text);
    if (places->metric != METRIC_NONE && places_have_geometry(places))
        error_write(&coordinates, "; coordinates in %s", sheet_name(sheet, places->x_column).text);
    else if (places->metric != METRIC_NONE)
        error_write(&coordinates, "; coordinates in %s, %s",
                    sheet_name(sheet, places->x_column).text,
                    sheet_name(sheet, places->y_column).text);
    struct listing names = {0};
    for (int32_t s = 0; s < places->weight_count; s++)
        listing_add(&names, LABEL(&places->weight_names, s));
    if (names.count > 0)
        error_write(&weights, "; weights in %s", listing_text(&names));
    else if (places->kind == PLACE_POINT)
        error_write(&weights, "; unit weights");
    sheet_note(sheet, "%d %s%s; %s%s%s", places->count, places->noun, plural(places->count),
               ids.message, coordinates.message, weights.message);
}

dmclp_status places_read(struct places *places, const char *path)
{
    struct sheet *sheet = &places->sheet;
    TRY(sheet_open(sheet, path));
    TRY(places_choose_columns(places));
    TRY(read_rows(places));
    TRY(places_doubt_origin(places));
    if (places->skips_origin)
        TRY(read_rows(places));
    sheet_forget(sheet);
    if (sheet->options->skip_incomplete)
        TRY(tell_skipped(places));
    TRY(index_ids(places));
    TRY(doubt_summary(sheet, &places->ids, places->lines, places->noun));
    tell_columns(places);
    return DMCLP_OK;
}

void places_free(struct places *places)
{
    sheet_close(&places->sheet);
    drop_rows(places);
    free(places->weight_columns);
    labels_free(&places->weight_names);
    labels_free(&places->looks);
    free(places->lines);
    free(places->positions);
    free(places->weights);
    free(places->radii);
    attributes_free(&places->attributes);
    *places = (struct places){0};
}
