#include "io/table/places/places.h"

#include "base/array.h"
#include "io/text/numeral.h"
#include "io/text/wkt.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* Weights between two looks at the memory at hand, and about what a place and a kept cell take. */
enum { ROWS_PER_CHECK = 1 << 20, BYTES_PER_PLACE = 64, BYTES_PER_CELL = 16 };

bool places_next(struct places *places, int32_t *row)
{
    if (*row == 0)
        sheet_rewind(&places->sheet);
    while (sheet_next(&places->sheet)) {
        ++*row;
        if (!places->is_skipped || !places->is_skipped[*row - 1])
            return true;
    }
    return false;
}

int32_t places_line(struct places *places, int32_t place)
{
    for (int32_t row = 0; place >= 0; place--)
        places_next(places, &row);
    return places->sheet.row.line;
}

static dmclp_status report_repeat(struct places *places, int32_t repeat)
{
    struct sheet *sheet = &places->sheet;
    const char *id = LABEL(&places->ids, repeat), *option = place_id_option(places->kind);
    struct listing others = {0};
    for (int32_t column = 0; column < MIN(sheet->columns, MOST_CANDIDATES); column++)
        if (sheet_is_unused(sheet, column) &&
            name_role(sheet_heading(sheet, column)) != ROLE_INTERVAL &&
            sheet_tells_rows_apart(sheet, column))
            listing_add(&others, sheet->header.cells[column]);
    const int32_t first_line = places_line(places, labels_find(&places->ids, id));
    return error_set(sheet->reading->error, DMCLP_E_INPUT,
                     "%s:%d: the id %s is also on line %d; make the ids distinct, or choose "
                     "another column with %s%s%s",
                     sheet->path, places_line(places, repeat), quoted(id).text, first_line, option,
                     others.count > 0 ? ", such as " : "",
                     others.count > 0 ? listing_text(&others) : "");
}

static void warn_of_lookalikes(struct places *places)
{
    for (int32_t place = 0; places->lookalikes.looks.count > 0 && place < places->count; place++) {
        const char *id = LABEL(&places->ids, place);
        const int32_t other = lookalikes_find(&places->lookalikes, &places->ids, id);
        if (other == place)
            continue;
        const int32_t line = places_line(places, other);
        notify(places->sheet.reading->listener, NOTICE_WARNING,
               "%s:%d: the id %s differs from that on line %d only in a space or an invisible "
               "character; they are read as two %ss",
               places->sheet.path, places_line(places, place), quoted(id).text, line,
               place_noun(places->kind));
        return;
    }
}

static dmclp_status index_ids(struct places *places)
{
    int32_t repeat;
    if (!labels_index(&places->ids, &repeat) ||
        !lookalikes_gather(&places->lookalikes, &places->ids))
        return error_memory(places->sheet.reading->error);
    return repeat < 0 ? DMCLP_OK : report_repeat(places, repeat);
}

int32_t places_find(const struct places *places, const char *id)
{
    const int32_t place = labels_resolve(&places->ids, places->count, id);
    return place >= 0 ? place : lookalikes_find(&places->lookalikes, &places->ids, id);
}

/* Whether the row lacks a cell, and is therefore to be skipped. */
static bool skips_for(struct places *places, int32_t column)
{
    if (!places->is_skipped ||
        numeral_read(sheet_cell(&places->sheet, column)).kind != NUMERAL_MISSING)
        return false;
    return places->is_skipped[places->count] = true;
}

static dmclp_status read_id(struct places *places)
{
    const char *id = "";
    if (!places->is_skipped || !places->is_skipped[places->count])
        TRY(cell_id(&places->sheet, places->id_column, &id));
    else
        id = sheet_cell(&places->sheet, places->id_column);
    return labels_append(&places->ids, id) ? DMCLP_OK : error_memory(places->sheet.reading->error);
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

static dmclp_status read_position(struct places *places)
{
    struct sheet *sheet = &places->sheet;
    if (!ARRAY_RESERVE(places->positions, places->position_capacity, (size_t)places->count + 1))
        return error_memory(sheet->reading->error);
    struct position *position = &places->positions[places->count];
    *position = (struct position){NAN, NAN};
    const bool needed = !has_pair_table(sheet->reading->options);
    if (needed && (skips_for(places, places->x_column) || skips_for(places, places->y_column)))
        return DMCLP_OK;
    if (places->srid_column != NO_COLUMN) {
        const char *cell = sheet_cell(sheet, places->srid_column);
        TRY(meet_srid(places,
                      strtol(cell + (strncasecmp(cell, "EPSG:", 5) == 0 ? 5 : 0), NULL, 10)));
    }
    if (places_have_geometry(places))
        TRY(read_geometry(places, position));
    else {
        TRY(cell_number(sheet, places->x_column, &position->x));
        TRY(cell_number(sheet, places->y_column, &position->y));
    }
    if (!isnan(position->x) && !isnan(position->y))
        return places->metric == METRIC_EARTH ? check_angles(places, *position) : DMCLP_OK;
    if (places->is_skipped && (needed || places->is_skipped[places->count])) {
        places->is_skipped[places->count] = true;
        return DMCLP_OK;
    }
    return row_error(
        sheet, "the coordinate in column %s is missing; fill it in%s",
        sheet_name(sheet, isnan(position->x) ? places->x_column : places->y_column).text,
        needed ? ", or drop such rows with --skip-incomplete" : "");
}

static dmclp_status read_or_drop_position(struct places *places)
{
    const struct table_reading *reading = places->sheet.reading;
    const dmclp_status status = read_position(places);
    if (status != DMCLP_E_INPUT || !has_pair_table(reading->options))
        return status;
    notify(reading->listener, NOTICE_WARNING, "there will be no map, because of %s",
           reading->error->message);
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
    *amount = 0;
    if (skips_for(places, column))
        return DMCLP_OK;
    TRY(cell_number(sheet, column, amount));
    if (*amount >= 0)
        return DMCLP_OK;
    return row_error(sheet, "the %s %s in column %s must be a number, 0 or more%s", noun,
                     quoted(sheet_cell(sheet, column)).text, sheet_name(sheet, column).text,
                     isnan(*amount) ? "; --skip-incomplete drops rows without one" : "");
}

static dmclp_status read_weights(struct places *places)
{
    const size_t first = (size_t)places->count * places->weight_count;
    if (!ARRAY_RESERVE(places->weights, places->weight_capacity, first + places->weight_count))
        return error_memory(places->sheet.reading->error);
    for (int32_t s = 0; s < places->weight_count; s++)
        TRY(read_amount(places, "weight", places->weight_columns[s], &places->weights[first + s]));
    return DMCLP_OK;
}

static dmclp_status read_radii(struct places *places)
{
    struct sheet *sheet = &places->sheet;
    if (!ARRAY_RESERVE(places->radii, places->radius_capacity, (size_t)places->count + 1))
        return error_memory(sheet->reading->error);
    struct radii *radii = &places->radii[places->count];
    *radii = places->settings->radii;
    if (places->radius_column != NO_COLUMN)
        TRY(read_amount(places, "radius", places->radius_column, &radii->inner));
    if (places->outer_radius_column != NO_COLUMN)
        TRY(read_amount(places, "outer radius", places->outer_radius_column, &radii->outer));
    return DMCLP_OK;
}

/* Now and then, estimates from the rows so far what the rest will take. */
static dmclp_status check_memory(const struct places *places)
{
    const double row_bytes = BYTES_PER_PLACE + places->weight_count * (double)sizeof(double) +
                             places->attributes.names.count * BYTES_PER_CELL;
    const int32_t rows_per_check = ROWS_PER_CHECK / MAX(places->weight_count, 1);
    if (places->count % rows_per_check != rows_per_check - 1)
        return DMCLP_OK;
    const struct sheet *sheet = &places->sheet;
    const double rows_left = places->count * (double)(sheet->cursor.end - sheet->cursor.at) /
                             (double)(sheet->cursor.at - sheet->body.at);
    return reading_check_memory(sheet->reading, sheet->path, rows_left * row_bytes);
}

static dmclp_status read_attributes(struct places *places)
{
    struct attributes *attributes = &places->attributes;
    if (attributes->cells.count > INT32_MAX - MOST_CANDIDATES)
        return row_error(&places->sheet, "the unused columns have too many cells; remove some");
    for (int32_t at = 0; at < attributes->names.count; at++)
        if (!labels_append(&attributes->cells,
                           sheet_cell(&places->sheet, places->attribute_columns[at])))
            return error_memory(places->sheet.reading->error);
    return DMCLP_OK;
}

static dmclp_status read_row(struct places *places)
{
    if (places->sheet.reading->options->skip_incomplete) {
        if (!ARRAY_RESERVE(places->is_skipped, places->skip_capacity, (size_t)places->count + 1))
            return error_memory(places->sheet.reading->error);
        places->is_skipped[places->count] = false;
        /* A row that is dropped for its weight must not cost the map too. */
        for (int32_t s = 0; s < places->weight_count; s++)
            skips_for(places, places->weight_columns[s]);
    }
    if (places->metric != METRIC_NONE)
        TRY(read_or_drop_position(places));
    TRY(read_weights(places));
    if (places->radius_column != NO_COLUMN || places->outer_radius_column != NO_COLUMN)
        TRY(read_radii(places));
    if (places->attributes.names.count > 0)
        TRY(read_attributes(places));
    return places->id_column != NO_COLUMN ? read_id(places) : DMCLP_OK;
}

static dmclp_status read_rows(struct places *places)
{
    struct sheet *sheet = &places->sheet;
    for (sheet_rewind(sheet); sheet_next(sheet); places->count++) {
        TRY(check_memory(places));
        const dmclp_status status = read_row(places);
        if (status == DMCLP_E_INPUT &&
            (name_is_summary(sheet_cell(sheet, 0)) ||
             name_is_summary(sheet_cell(sheet, MAX(places->id_column, 0))))) {
            const struct error cause = *sheet->reading->error;
            return error_set(sheet->reading->error, status,
                             "%s; if this row holds totals, remove it", cause.message);
        }
        TRY(status);
    }
    return sheet->status;
}

static void move_place(struct places *places, int32_t from, int32_t to)
{
    const size_t weights = places->weight_count;
    if (places->positions)
        places->positions[to] = places->positions[from];
    if (places->radii)
        places->radii[to] = places->radii[from];
    for (size_t s = 0; s < weights; s++)
        places->weights[to * weights + s] = places->weights[from * weights + s];
}

/* Copies the rows that are skipped, or those that are not, from labels that have `width` a row. */
static bool copy_rows(const struct places *places, int32_t rows, bool skipped,
                      const struct labels *from, int32_t width, struct labels *to)
{
    *to = (struct labels){0};
    for (int32_t at = 0; at < rows * width; at++)
        if (places->is_skipped[at / width] == skipped && !labels_append(to, LABEL(from, at)))
            return false;
    return true;
}

/* Places without ids keep the numbers of their rows. */
static dmclp_status drop_skipped(struct places *places)
{
    const struct sheet *sheet = &places->sheet;
    struct listing names = {0};
    const int32_t rows = places->count;
    places->count = 0;
    for (int32_t row = 0; row < rows; row++)
        if (places->is_skipped[row])
            listing_add(&names, LABEL(&places->ids, row));
        else
            move_place(places, row, places->count++);
    if (places->count == 0)
        return sheet_error(sheet, "--skip-incomplete leaves none of the %d row%s", rows,
                           plural(rows));
    notify(sheet->reading->listener, names.count > 0 ? NOTICE_WARNING : NOTICE_INFO,
           "%s: --skip-incomplete dropped %d row%s of %d%s%s", sheet->path, (int32_t)names.count,
           plural(names.count), rows, names.count > 0 ? ": " : "",
           names.count > 0 ? listing_text(&names) : "");
    if (names.count == 0)
        return DMCLP_OK;
    struct labels ids = places->ids, cells = places->attributes.cells;
    int32_t repeat;
    bool fits = copy_rows(places, rows, false, &ids, 1, &places->ids);
    fits &= copy_rows(places, rows, true, &ids, 1, &places->skipped_ids);
    fits &= copy_rows(places, rows, false, &cells, places->attributes.names.count,
                      &places->attributes.cells);
    labels_free(&ids);
    labels_free(&cells);
    return fits && labels_index(&places->skipped_ids, &repeat)
               ? DMCLP_OK
               : error_memory(sheet->reading->error);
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
        listing_add(&names, sheet->header.cells[places->weight_columns[s]]);
    if (names.count > 0)
        error_write(&weights, "; weights in %s", listing_text(&names));
    else if (places->kind == PLACE_POINT)
        error_write(&weights, "; unit weights");
    notify(sheet->reading->listener, NOTICE_INFO, "%s: %d %s%s; %s%s%s", sheet->path, places->count,
           place_noun(places->kind), plural(places->count), ids.message, coordinates.message,
           weights.message);
}

dmclp_status places_read(struct places *places, enum place_kind kind,
                         const struct table_settings *settings, const struct table_reading *reading)
{
    const struct table_options *options = reading->options;
    places->kind = kind;
    places->settings = settings;
    TRY(sheet_open(&places->sheet, kind == PLACE_SITE ? options->sites : options->points, reading));
    TRY(places_choose_columns(places));
    TRY(read_rows(places));
    TRY(places_doubt_origin(places));
    if (places->is_skipped)
        TRY(drop_skipped(places));
    TRY(index_ids(places));
    const int32_t summary = find_summary(&places->ids);
    if (summary >= 0)
        TRY(reading_doubt(reading, "totals", SUMMARY_DOUBT, places->sheet.path,
                          places_line(places, summary), quoted(LABEL(&places->ids, summary)).text,
                          place_noun(kind)));
    tell_columns(places);
    warn_of_lookalikes(places);
    return DMCLP_OK;
}

void places_free(struct places *places)
{
    sheet_close(&places->sheet);
    free(places->weight_columns);
    labels_free(&places->ids);
    free(places->positions);
    free(places->weights);
    free(places->radii);
    attributes_free(&places->attributes);
    free(places->is_skipped);
    labels_free(&places->skipped_ids);
    lookalikes_free(&places->lookalikes);
}
