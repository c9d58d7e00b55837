/* Reads the rows of a pair table or a matrix into one list of pairs. */
#include "io/table/pairs/pairs.h"

#include "base/array.h"
#include "base/number.h"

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
    const char *id = sheet_cell(sheet, column);
    if (!is_id_at(set, set->last, id))
        set->last = is_id_at(set, set->last + 1, id) ? set->last + 1 : labels_find(&set->ids, id);
    if (set->last < 0) {
        TRY(cell_id(sheet, column, &id));
        TRY(add_id(set, id, sheet->row.line, sheet->error));
    }
    *index = set->last;
    return DMCLP_OK;
}

/* A threshold far below 0 is in dBm, where no receiver sees 0 or more. Devices write -1, 0, 99, 100
 * or 2147483647 for no reading, but a model may give a little above 0 beside a mast. */
static dmclp_status doubt_signal(struct pairs *pairs, int32_t column, double *signal)
{
    enum { HIGHEST_DBM_THRESHOLD = -30, LEAST_CODE = 50 };
    const struct sheet *sheet = &pairs->sheet;
    if (pair_as_written(pairs, pairs->settings->radii.inner) > HIGHEST_DBM_THRESHOLD ||
        sheet_trusts(sheet, "signals"))
        return DMCLP_OK;
    if (*signal != 0 && *signal < LEAST_CODE)
        return sheet_doubt(sheet, sheet->row.line, "signals",
                           "the signal %s in column %s is far above the threshold; if it "
                           "stands for no reading, give it to --no-value",
                           quoted(sheet_cell(sheet, column)).text, sheet_name(sheet, column).text);
    if (pairs->codes++ == 0)
        sheet_tell(sheet, sheet->row.line, NOTICE_WARNING,
                   "no receiver sees %s dBm, so that and its like are taken for no reading; "
                   "--trust signals keeps them",
                   number_text(*signal).text);
    *signal = NAN;
    return DMCLP_OK;
}

static dmclp_status read_number(struct pairs *pairs, int32_t column, double *value)
{
    struct sheet *sheet = &pairs->sheet;
    const char *cell = sheet_cell(sheet, column);
    const bool is_degree = pairs_are_degrees(pairs);
    const bool is_signal = pairs->settings->measure == MEASURE_SIGNALS;
    if (is_degree && (strcasecmp(cell, "true") == 0 || strcasecmp(cell, "false") == 0))
        *value = strcasecmp(cell, "true") == 0;
    /* No power at all is minus infinity in decibels. Matching names is slow, so a letter is looked
     * for first. */
    else if (is_signal && strpbrk(cell, "iI") && name_rank_among(cell, "inf infinity") >= 0)
        *value = NAN;
    else
        TRY(cell_number(sheet, column, value));
    *value = *value == pairs->settings->no_value ? NAN : *value;
    if (is_signal && *value >= -1)
        TRY(doubt_signal(pairs, column, value));
    if (is_degree && (*value < 0 || *value > 1 + DEGREE_SLACK))
        return row_error(sheet,
                         "the degree %s in column %s must be from 0 to 1; for distances, give "
                         "--distances and --radius",
                         quoted(cell).text, sheet_name(sheet, column).text);
    if (*value < 0 && !is_signal)
        return row_error(sheet,
                         "the distance %s in column %s is negative; if it stands for no route, "
                         "give it to --no-value; for signal strengths, give --signals",
                         quoted(cell).text, sheet_name(sheet, column).text);
    pairs->no_routes += !is_degree && isnan(*value);
    *value = isnan(*value) ? INFINITY : is_degree ? MIN(*value, 1) : pair_as_written(pairs, *value);
    return DMCLP_OK;
}

static dmclp_status read_value(struct pairs *pairs, int32_t column, double *value)
{
    struct sheet *sheet = &pairs->sheet;
    const dmclp_status status = read_number(pairs, column, value);
    return status == DMCLP_OK
               ? status
               : sheet_hint_totals(sheet, status, sheet_cell(sheet, pairs->id_columns[END_FROM]),
                                   pairs->is_matrix ? sheet_heading(sheet, column) : "");
}

dmclp_status pairs_append(struct pairs *pairs, struct table_pair pair)
{
    const struct sheet *sheet = &pairs->sheet;
    /* The list grows by half, and sorting it will take as much again. */
    if (pairs->count == pairs->capacity)
        TRY(sheet_check_memory(sheet, (double)pairs->count * sizeof pair));
    if (!ARRAY_RESERVE(pairs->list, pairs->capacity, pairs->count + 1))
        return error_memory(sheet->error);
    pairs->list[pairs->count++] = pair;
    return DMCLP_OK;
}

static dmclp_status read_pair_row(struct pairs *pairs)
{
    struct sheet *sheet = &pairs->sheet;
    struct table_pair pair = {.line = sheet->row.line};
    for (int end = 0; end < ENDS; end++)
        TRY(meet_id(sheet, pairs->id_columns[end], &pairs->ends[end], &pair.ids[end]));
    if (pairs->interval_column != NO_COLUMN)
        TRY(meet_id(sheet, pairs->interval_column, &pairs->intervals, &pair.interval));
    TRY(read_value(pairs, pairs->value_column, &pair.value));
    return pairs_append(pairs, pair);
}

static dmclp_status read_matrix_header(struct pairs *pairs)
{
    const struct sheet *sheet = &pairs->sheet;
    struct id_set *set = &pairs->ends[END_TO];
    for (int32_t column = 0; column < sheet->columns; column++) {
        const char *id = sheet->header.cells[column];
        if (sheet->content[column] < CONTENT_NUMBERS)
            continue;
        if (*id == '\0' || labels_find(&set->ids, id) >= 0 || strlen(id) > MOST_TABLE_ID_BYTES)
            return line_error(sheet, sheet->header.line,
                              "column %d of the matrix is labelled %s, but each needs an id "
                              "of its own, of at most %d bytes",
                              column + 1, quoted(id).text, MOST_TABLE_ID_BYTES);
        TRY(add_id(set, id, sheet->header.line, sheet->error));
    }
    return DMCLP_OK;
}

/* No pair comes twice in a matrix, so those out of reach need not be kept. That of a place with
 * itself is kept, so that --self-pairs can tell it from a missing one. */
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
    const int32_t own = labels_find(&pairs->ends[END_TO].ids, sheet_cell(sheet, label_column));
    for (int32_t column = 0; column < sheet->columns; column++) {
        if (sheet->content[column] < CONTENT_NUMBERS)
            continue;
        TRY(read_value(pairs, column, &pair.value));
        if (pair.ids[END_TO] == own || pair_degree(pairs, pairs->settings->radii, pair.value) > 0)
            TRY(pairs_append(pairs, pair));
        pair.ids[END_TO]++;
    }
    return DMCLP_OK;
}

dmclp_status pairs_read(struct pairs *pairs)
{
    /* Even an empty list has an address, so that loops may add its count to that. */
    if (!ARRAY_RESERVE(pairs->list, pairs->capacity, 1))
        return error_memory(pairs->sheet.error);
    if (pairs->is_matrix)
        TRY(read_matrix_header(pairs));
    for (sheet_rewind(&pairs->sheet); sheet_next(&pairs->sheet);)
        TRY(pairs->is_matrix ? read_matrix_row(pairs) : read_pair_row(pairs));
    return pairs->sheet.status;
}

void pairs_free(struct pairs *pairs)
{
    sheet_close(&pairs->sheet);
    for (int end = 0; end <= ENDS; end++) {
        struct id_set *set = end < ENDS ? &pairs->ends[end] : &pairs->intervals;
        labels_free(&set->ids);
        free(set->first_line);
        free(set->index);
    }
    labels_free(&pairs->interval_names);
    free(pairs->list);
}
