#include "io/table/places.h"

#include "base/array.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* Weights between two looks at the memory at hand, and about what an id and a position take. */
enum { ROWS_PER_CHECK = 1 << 20, BYTES_PER_PLACE = 64 };

static int32_t line_of_row(struct sheet *sheet, int32_t row)
{
    for (sheet_rewind(sheet); row >= 0; row--)
        sheet_next(sheet);
    return sheet->row.line;
}

static dmclp_status index_ids(struct places *places)
{
    struct sheet *sheet = &places->sheet;
    int32_t repeat;
    if (!labels_index(&places->ids, &repeat))
        return error_memory(sheet->reading->error);
    if (repeat < 0)
        return DMCLP_OK;
    const char *id = LABEL(&places->ids, repeat);
    const int32_t first_line = line_of_row(sheet, labels_find(&places->ids, id));
    return error_set(sheet->reading->error, DMCLP_E_INPUT,
                     "%s:%d: the id %s is also on line %d; make the ids distinct, or choose "
                     "another column with %s",
                     sheet->path, line_of_row(sheet, repeat), quoted(id).text, first_line,
                     place_id_option(places->kind));
}

static dmclp_status read_id(struct places *places)
{
    const char *id;
    TRY(cell_id(&places->sheet, places->id_column, &id));
    return labels_append(&places->ids, id) ? DMCLP_OK : error_memory(places->sheet.reading->error);
}

static dmclp_status check_angles(struct places *places, struct position position)
{
    struct sheet *sheet = &places->sheet;
    const char *x = sheet->header.cells[places->x_column];
    const char *y = sheet->header.cells[places->y_column];
    if (fabs(position.y) <= 90 && position.x >= -180 && position.x <= 360)
        return DMCLP_OK;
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

static dmclp_status read_position(struct places *places)
{
    struct sheet *sheet = &places->sheet;
    if (!ARRAY_RESERVE(places->positions, places->position_capacity, (size_t)places->count + 1))
        return error_memory(sheet->reading->error);
    struct position *position = &places->positions[places->count];
    TRY(cell_number(sheet, places->x_column, &position->x));
    TRY(cell_number(sheet, places->y_column, &position->y));
    if (isnan(position->x) || isnan(position->y))
        return row_error(
            sheet, "the coordinate in column %s is missing; fill it in or remove the row",
            sheet_name(sheet, isnan(position->x) ? places->x_column : places->y_column).text);
    return places->metric == METRIC_EARTH ? check_angles(places, *position) : DMCLP_OK;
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

static dmclp_status read_weights(struct places *places)
{
    struct sheet *sheet = &places->sheet;
    const size_t first = (size_t)places->count * places->weight_count;
    if (!ARRAY_RESERVE(places->weights, places->weight_capacity, first + places->weight_count))
        return error_memory(sheet->reading->error);
    for (int32_t s = 0; s < places->weight_count; s++) {
        const int32_t column = places->weight_columns[s];
        TRY(cell_number(sheet, column, &places->weights[first + s]));
        if (!(places->weights[first + s] >= 0))
            return row_error(sheet, "the weight %s in column %s must be a number, 0 or more",
                             quoted(sheet_cell(sheet, column)).text,
                             sheet_name(sheet, column).text);
    }
    return DMCLP_OK;
}

/* Now and then, estimates from the rows so far what the rest will take. */
static dmclp_status check_memory(const struct places *places)
{
    const double row_bytes = BYTES_PER_PLACE + places->weight_count * (double)sizeof(double);
    const int32_t rows_per_check = ROWS_PER_CHECK / MAX(places->weight_count, 1);
    if (places->count % rows_per_check != rows_per_check - 1)
        return DMCLP_OK;
    const struct sheet *sheet = &places->sheet;
    const double rows_left = places->count * (double)(sheet->cursor.end - sheet->cursor.at) /
                             (double)(sheet->cursor.at - sheet->body.at);
    return reading_check_memory(sheet->reading, sheet->path, rows_left * row_bytes);
}

static bool names_a_total(const char *id)
{
    return names_alike(id, "total") || names_alike(id, "grand total") || names_alike(id, "sum");
}

static dmclp_status read_row(struct places *places)
{
    if (places->id_column != NO_COLUMN)
        TRY(read_id(places));
    if (places->metric != METRIC_NONE)
        TRY(read_or_drop_position(places));
    return read_weights(places);
}

static dmclp_status read_rows(struct places *places)
{
    struct sheet *sheet = &places->sheet;
    for (; sheet_next(sheet); places->count++) {
        TRY(check_memory(places));
        const dmclp_status status = read_row(places);
        if (status == DMCLP_E_INPUT && names_a_total(sheet_cell(sheet, MAX(places->id_column, 0))))
            return row_error(sheet, "this row holds totals; remove it");
        TRY(status);
    }
    return sheet->status;
}

static bool last_weight_is_sum(const struct places *places)
{
    double sum = 0;
    for (int32_t row = 0; row + 1 < places->count; row++)
        sum += places->weights[(size_t)row * places->weight_count];
    const double last = places->weights[(size_t)(places->count - 1) * places->weight_count];
    return fabs(last - sum) <= 1e-6 * sum;
}

static dmclp_status check_for_total(const struct places *places)
{
    const char *last = LABEL(&places->ids, places->count - 1);
    if (!names_a_total(last))
        return DMCLP_OK;
    if (places->weight_count > 0 && last_weight_is_sum(places))
        return sheet_error(&places->sheet, "the last row, %s, adds up the others; remove it",
                           quoted(last).text);
    notify(places->sheet.reading->listener, NOTICE_WARNING,
           "%s: the last row, %s, is read as a %s; remove it if it is a total", places->sheet.path,
           quoted(last).text, place_noun(places->kind));
    return DMCLP_OK;
}

static void tell_columns(const struct places *places)
{
    const struct sheet *sheet = &places->sheet;
    struct error ids = {"ids count the rows from 1"}, coordinates = {""}, weights = {""};
    if (places->id_column != NO_COLUMN)
        error_write(&ids, "ids in column %s", sheet_name(sheet, places->id_column).text);
    if (places->metric != METRIC_NONE)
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
                         const struct table_reading *reading)
{
    const struct table_options *options = reading->options;
    places->kind = kind;
    TRY(sheet_open(&places->sheet, kind == PLACE_SITE ? options->sites : options->points, reading));
    TRY(places_choose_columns(places));
    TRY(read_rows(places));
    TRY(index_ids(places));
    tell_columns(places);
    return check_for_total(places);
}

void places_free(struct places *places)
{
    sheet_close(&places->sheet);
    free(places->weight_columns);
    labels_free(&places->ids);
    free(places->positions);
    free(places->weights);
}

static dmclp_status report_no_match(struct sheet *sheet, int32_t column, const char *value)
{
    struct labels seen = {0};
    struct listing values = {0};
    for (sheet_rewind(sheet); sheet_next(sheet);) {
        const char *cell = sheet_cell(sheet, column);
        if (labels_find(&seen, cell) < 0 && labels_add(&seen, cell))
            listing_add(&values, cell);
    }
    labels_free(&seen);
    return sheet_error(sheet, "--require-where finds no row with %s in column %s, which holds %s",
                       quoted(value).text, sheet_name(sheet, column).text, listing_text(&values));
}

static dmclp_status require_rows(struct sheet *sheet, const char *name, const char *value,
                                 uint8_t *site_rules)
{
    int32_t column, required = 0, near_misses = 0;
    TRY(sheet_need(sheet, "--require-where", name, &column));
    sheet_rewind(sheet);
    for (int32_t site = 0; sheet_next(sheet); site++)
        if (strcmp(sheet_cell(sheet, column), value) == 0) {
            site_rules[site] = SITE_REQUIRED;
            required++;
        } else
            near_misses += strcasecmp(sheet_cell(sheet, column), value) == 0;
    if (required == 0)
        return report_no_match(sheet, column, value);
    if (near_misses > 0)
        notify(sheet->reading->listener, NOTICE_WARNING,
               "%s: --require-where leaves out %d row%s with %s in other capitals", sheet->path,
               near_misses, plural(near_misses), quoted(value).text);
    return DMCLP_OK;
}

dmclp_status places_require_where(struct places *places, uint8_t *site_rules)
{
    const struct table_reading *reading = places->sheet.reading;
    const char *condition = reading->options->require_where, *equals = strchr(condition, '=');
    if (!equals)
        return error_set(reading->error, DMCLP_E_INPUT,
                         "--require-where %s must have the form COL=VALUE", quoted(condition).text);
    char *name = strndup(condition, equals - condition);
    if (!name)
        return error_memory(reading->error);
    const dmclp_status status = require_rows(&places->sheet, name, equals + 1, site_rules);
    free(name);
    return status;
}
