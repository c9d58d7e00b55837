/* Reads the rows of a pair table or a matrix into one list of pairs. */
#include "io/table/pairs.h"

#include "base/array.h"
#include "io/table/limits.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* How far above 1 rounding may have left a degree. */
static const double DEGREE_SLACK = 1e-9;

static dmclp_status add_id(struct id_set *set, const char *id, int32_t line, struct error *error)
{
    set->last = set->ids.count;
    if (!ARRAY_RESERVE(set->first_line, set->line_capacity, (size_t)set->last + 1) ||
        !labels_add(&set->ids, id))
        return error_memory(error);
    set->first_line[set->last] = line;
    return DMCLP_OK;
}

static bool is_id_at(const struct id_set *set, int32_t index, const char *id)
{
    return index < set->ids.count && strcmp(set->ids.text + set->ids.start[index], id) == 0;
}

/* Tables are mostly written by two nested loops, so an id is nearly always the last one or the one
 * after it. Trying those first saves a cache miss in the hash table. */
static dmclp_status meet_id(struct sheet *sheet, int32_t column, struct id_set *set, int32_t *index)
{
    const char *id;
    TRY(cell_id(sheet, column, &id));
    if (!is_id_at(set, set->last, id))
        set->last = is_id_at(set, set->last + 1, id) ? set->last + 1 : labels_find(&set->ids, id);
    if (set->last < 0)
        TRY(add_id(set, id, sheet->row.line, sheet->reading->error));
    *index = set->last;
    return DMCLP_OK;
}

static dmclp_status read_degree(struct sheet *sheet, int32_t column, double *degree)
{
    const char *cell = sheet_cell(sheet, column);
    const bool is_true = strcasecmp(cell, "true") == 0;
    if (is_true || strcasecmp(cell, "false") == 0)
        *degree = is_true;
    else
        TRY(cell_number(sheet, column, degree));
    if (*degree < 0 || *degree > 1 + DEGREE_SLACK)
        return row_error(sheet,
                         "the degree %s in column %s must be from 0 to 1; for distances, give "
                         "--distances and --radius",
                         quoted(cell).text, sheet_name(sheet, column).text);
    *degree = isnan(*degree) ? 0 : MIN(*degree, 1);
    return DMCLP_OK;
}

static dmclp_status read_value(struct pairs *pairs, int32_t column, double *value)
{
    struct sheet *sheet = &pairs->sheet;
    if (pairs->are_degrees)
        return read_degree(sheet, column, value);
    TRY(cell_number(sheet, column, value));
    if (*value < 0)
        return row_error(sheet,
                         "the distance %s in column %s is negative; where there is no route, leave "
                         "the cell empty or write NA",
                         quoted(sheet_cell(sheet, column)).text, sheet_name(sheet, column).text);
    if (isnan(*value)) {
        *value = INFINITY;
        pairs->no_routes++;
    }
    return DMCLP_OK;
}

static dmclp_status add_pair(struct pairs *pairs, struct table_pair pair)
{
    const struct sheet *sheet = &pairs->sheet;
    /* The list grows by half, and sorting it will take as much again. */
    if (pairs->count == pairs->capacity)
        TRY(reading_check_memory(sheet->reading, sheet->path, (double)pairs->count * sizeof pair));
    if (!ARRAY_RESERVE(pairs->list, pairs->capacity, pairs->count + 1))
        return error_memory(sheet->reading->error);
    pairs->list[pairs->count++] = pair;
    return DMCLP_OK;
}

static dmclp_status read_pair_rows(struct pairs *pairs)
{
    struct sheet *sheet = &pairs->sheet;
    while (sheet_next(sheet)) {
        struct table_pair pair = {.line = sheet->row.line};
        for (int end = 0; end < ENDS; end++)
            TRY(meet_id(sheet, pairs->id_columns[end], &pairs->ends[end], &pair.ids[end]));
        if (pairs->interval_column != NO_COLUMN)
            TRY(meet_id(sheet, pairs->interval_column, &pairs->intervals, &pair.interval));
        TRY(read_value(pairs, pairs->value_column, &pair.value));
        TRY(add_pair(pairs, pair));
    }
    return sheet->status;
}

static dmclp_status read_matrix_header(struct pairs *pairs)
{
    const struct sheet *sheet = &pairs->sheet;
    struct id_set *set = &pairs->ends[END_TO];
    for (int32_t column = pairs->id_columns[END_FROM] + 1; column < sheet->columns; column++) {
        const char *id = sheet->header.cells[column];
        if (*id == '\0' || labels_find(&set->ids, id) >= 0 || strlen(id) > MOST_TABLE_ID_BYTES)
            return error_set(sheet->reading->error, DMCLP_E_INPUT,
                             "%s:%d: column %d of the matrix is labelled %s, but each needs an id "
                             "of its own, of at most %d bytes",
                             sheet->path, sheet->header.line, column + 1, quoted(id).text,
                             MOST_TABLE_ID_BYTES);
        TRY(add_id(set, id, sheet->header.line, sheet->reading->error));
    }
    return DMCLP_OK;
}

/* No pair comes twice in a matrix, so those out of reach need not be kept. */
static dmclp_status read_matrix_row(struct pairs *pairs)
{
    struct sheet *sheet = &pairs->sheet;
    struct id_set *rows = &pairs->ends[END_FROM];
    const int32_t label_column = pairs->id_columns[END_FROM];
    struct table_pair pair = {.line = sheet->row.line};
    TRY(meet_id(sheet, label_column, rows, &pair.ids[END_FROM]));
    if (rows->first_line[rows->last] != pair.line)
        return row_error(sheet,
                         "the matrix has a row %s on line %d too; if this is a pair table, name "
                         "its columns with --columns SITE,POINT,VALUE",
                         quoted(sheet_cell(sheet, label_column)).text,
                         rows->first_line[rows->last]);
    for (int32_t column = label_column + 1; column < sheet->columns; column++) {
        pair.ids[END_TO] = column - label_column - 1;
        TRY(read_value(pairs, column, &pair.value));
        if (pair_degree(pairs, pair.value) > 0)
            TRY(add_pair(pairs, pair));
    }
    return DMCLP_OK;
}

dmclp_status pairs_read(struct pairs *pairs, struct radii radii,
                        const struct table_reading *reading)
{
    const struct table_options *options = reading->options;
    *pairs = (struct pairs){.are_degrees = options->degrees != NULL, .radii = radii};
    struct sheet *sheet = &pairs->sheet;
    TRY(sheet_open(sheet, pairs->are_degrees ? options->degrees : options->distances, reading));
    TRY(pairs_choose_columns(pairs));
    if (!pairs->is_matrix)
        return read_pair_rows(pairs);
    TRY(read_matrix_header(pairs));
    while (sheet_next(sheet))
        TRY(read_matrix_row(pairs));
    return sheet->status;
}

static void free_ids(struct id_set *set)
{
    labels_free(&set->ids);
    free(set->first_line);
    free(set->index);
}

void pairs_free(struct pairs *pairs)
{
    sheet_close(&pairs->sheet);
    for (int end = 0; end < ENDS; end++)
        free_ids(&pairs->ends[end]);
    free_ids(&pairs->intervals);
    free(pairs->list);
}
