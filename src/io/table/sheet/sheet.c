#include "io/table/sheet/sheet.h"

#include "base/array.h"
#include "io/table/sheet/limits.h"
#include "io/table/sheet/sniff.h"
#include "io/text/foreign.h"
#include "io/text/numeral.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

dmclp_status reading_check_memory(const struct table_reading *reading, const char *what,
                                  double bytes)
{
    const dmclp_status status = size_check_memory(bytes, reading->error);
    if (status != DMCLP_OK)
        error_locate(reading->error, "%s", what);
    return status;
}

/* No word of DOUBTS is part of another. */
bool reading_trusts(const struct table_reading *reading, const char *doubt)
{
    return reading->options->trust && strcasestr(reading->options->trust, doubt);
}

dmclp_status reading_doubt(const struct table_reading *reading, const char *doubt,
                           const char *format, ...)
{
    if (reading_trusts(reading, doubt))
        return DMCLP_OK;
    struct error cause;
    va_list values;
    va_start(values, format);
    vsnprintf(cause.message, sizeof cause.message, format, values);
    va_end(values);
    return error_set(reading->error, DMCLP_E_INPUT,
                     "%s. If the input is right as it stands, give --trust %s", cause.message,
                     doubt);
}

static void tell_form(const struct sheet *sheet)
{
    const struct listener *listener = sheet->reading->listener;
    if (sheet->text.encoding)
        notify(listener, NOTICE_INFO, "%s: read as %s", sheet->path, sheet->text.encoding);
    if (sheet->header.line > 1)
        notify(listener, NOTICE_INFO, "%s: the header is on line %d", sheet->path,
               sheet->header.line);
}

/* Lines the header up with the first row, where a program writes them out of step. NumPy puts "# "
 * before the names. R's write.table quotes them, and has none for its quoted row names; with commas
 * that would also be the look of a decimal comma, so it is left to be refused. */
static bool align_header(struct sheet *sheet, struct cursor at_header)
{
    struct csv_record *header = &sheet->header;
    struct cursor cursor = sheet->body;
    struct error ignored;
    if (cursor.delimiter == ',' || csv_record_read(&sheet->row, &cursor, &ignored) != DMCLP_OK)
        return true;
    const int32_t surplus = sheet->row.extent - header->extent;
    if (surplus == -1 && cursor.delimiter == ' ' && strcmp(header->cells[0], "#") == 0)
        memmove(header->cells, header->cells + 1, (header->count - 1) * sizeof *header->cells);
    else if (surplus == 1 && header->count == header->extent && *at_header.at == '"' &&
             *sheet->body.at == '"') {
        if (!ARRAY_RESERVE(header->cells, header->cell_capacity, (size_t)header->count + 1))
            return false;
        memmove(header->cells + 1, header->cells, header->count * sizeof *header->cells);
        header->cells[0] = strchr(header->cells[1], '\0');
    } else
        return true;
    header->count += surplus;
    header->extent += surplus;
    return true;
}

dmclp_status sheet_open(struct sheet *sheet, const char *path, const struct table_reading *reading)
{
    *sheet = (struct sheet){.reading = reading, .path = path};
    TRY(text_read(path, MOST_TABLE_BYTES, &sheet->text, reading->error));
    const struct cursor at_header = sheet->body = sniff_header(&sheet->text);
    const dmclp_status status = csv_record_read(&sheet->header, &sheet->body, reading->error);
    if (status != DMCLP_OK) {
        error_locate(reading->error, "%s:%d", path, sheet->header.line);
        return status;
    }
    if (!align_header(sheet, at_header))
        return error_memory(reading->error);
    sheet->columns = sheet->header.extent;
    if (sheet->columns == 0)
        return sheet_error(sheet, "the file is empty; it needs a header and rows");
    sheet->content = array_new(sheet->columns, sizeof *sheet->content);
    sheet->marks = array_new(sheet->columns, sizeof *sheet->marks);
    if (!sheet->content || !sheet->marks)
        return error_memory(reading->error);
    tell_form(sheet);
    sheet_rewind(sheet);
    if (!sheet_next(sheet) && sheet->status == DMCLP_OK)
        return sheet_error(sheet, "there are no rows under the header on line %d",
                           sheet->header.line);
    TRY(sheet->status);
    sheet_rewind(sheet);
    return DMCLP_OK;
}

void sheet_close(struct sheet *sheet)
{
    free(sheet->text.bytes);
    free(sheet->content);
    free(sheet->marks);
    csv_record_free(&sheet->header);
    csv_record_free(&sheet->row);
    *sheet = (struct sheet){.reading = sheet->reading, .path = sheet->path};
}

/* Files that were joined end to end repeat their header. A matrix's row may equal it by chance. */
static bool repeats_header(const struct sheet *sheet)
{
    if (sheet->row.extent != sheet->columns)
        return false;
    for (int32_t column = sheet->columns - 1; column >= 0; column--)
        if (*sheet->row.cells[column] != *sheet->header.cells[column] ||
            strcmp(sheet->row.cells[column], sheet->header.cells[column]) != 0)
            return false;
    return sheet->columns > 1 && !is_numeral(sheet->header.cells[sheet->columns - 1]);
}

static dmclp_status check_width(struct sheet *sheet)
{
    const struct csv_record *row = &sheet->row;
    if (row->extent > sheet->header.count ||
        (row->extent > sheet->columns && sheet->cursor.delimiter == ','))
        return row_error(sheet,
                         "the row has %d cells, but the header on line %d names %d; name every "
                         "column, and put quotes around a cell that holds a '%c'",
                         row->extent, sheet->header.line, sheet->columns, sheet->cursor.delimiter);
    if (row->count < sheet->columns && !sheet->warned_of_short_row) {
        sheet->warned_of_short_row = true;
        notify(sheet->reading->listener, NOTICE_WARNING,
               "%s:%d: the row has only %d of the header's %d cells", sheet->path, row->line,
               row->count, sheet->columns);
    }
    return DMCLP_OK;
}

bool sheet_next(struct sheet *sheet)
{
    const struct csv_record *row = &sheet->row;
    while (sheet->cursor.at < sheet->cursor.end) {
        sheet->status = csv_record_read(&sheet->row, &sheet->cursor, sheet->reading->error);
        if (sheet->status != DMCLP_OK) {
            error_locate(sheet->reading->error, "%s:%d", sheet->path, row->line);
            return false;
        }
        if (row->extent == 0 || (row->count < sheet->columns && is_comment(row)) ||
            repeats_header(sheet))
            continue;
        sheet->status = check_width(sheet);
        return sheet->status == DMCLP_OK;
    }
    return false;
}

void sheet_rewind(struct sheet *sheet)
{
    sheet->cursor = sheet->body;
    sheet->status = DMCLP_OK;
}

struct quoted sheet_name(const struct sheet *sheet, int32_t column)
{
    struct quoted name = quoted(sheet->header.cells[column]);
    if (*sheet->header.cells[column] == '\0')
        snprintf(name.text, sizeof name.text, "%d", column + 1);
    return name;
}

struct listing sheet_names(const struct sheet *sheet)
{
    struct listing names = {0};
    for (int32_t column = 0; column < sheet->columns; column++)
        if (*sheet->header.cells[column])
            listing_add(&names, sheet->header.cells[column]);
    listing_text(&names);
    return names;
}

bool sheets_are_twins(const struct sheet *one, const struct sheet *other)
{
    return one->text.bytes && one->text.size == other->text.size &&
           memcmp(one->text.bytes, other->text.bytes, one->text.size) == 0;
}

/* Of twins, the first speaks for all. */
static struct listing unused_names(const struct sheet *const *sheets, int count, int own)
{
    const struct sheet *sheet = sheets[own];
    unsigned twins = 1U << own;
    for (int other = 0; other < count; other++)
        twins |= (unsigned)(other != own && sheets_are_twins(sheet, sheets[other])) << other;
    struct listing names = {0};
    for (int32_t column = 0; twins % (1U << own) == 0 && column < sheet->columns; column++) {
        bool is_unused = true;
        for (int other = own; other < count; other++)
            is_unused &= !(twins >> other & 1) || sheet_is_unused(sheets[other], column);
        if (is_unused)
            listing_add(&names, sheet_heading(sheet, column));
    }
    return names;
}

void sheets_tell_unused(const struct listener *listener, const struct sheet *const *sheets,
                        int count)
{
    struct error line = {""};
    for (int at = 0; at < count; at++) {
        struct listing names = unused_names(sheets, count, at);
        const struct error so_far = line;
        if (names.count > 0)
            error_write(&line, "%s%s%s in %s", so_far.message, *so_far.message ? "; " : "",
                        listing_text(&names), sheets[at]->path);
    }
    if (*line.message)
        notify(listener, NOTICE_INFO, "columns not used: %s", line.message);
}

/* The column of the lowest rank, where -1 is no rank; `rival` ties with it, or is NO_COLUMN. */
struct best_column {
    int32_t column, rival;
    int rank;
};

static void consider(struct best_column *best, int32_t column, int rank)
{
    if (rank >= 0 && (best->column == NO_COLUMN || rank < best->rank))
        *best = (struct best_column){column, NO_COLUMN, rank};
    else if (rank >= 0 && rank == best->rank)
        best->rival = column;
}

static dmclp_status report_tie(const struct sheet *sheet, struct best_column best,
                               const char *option)
{
    if (best.rival == NO_COLUMN)
        return DMCLP_OK;
    return sheet_error(sheet, "both column %d, %s, and column %d, %s, fit; rename one%s%s",
                       best.column + 1, sheet_name(sheet, best.column).text, best.rival + 1,
                       sheet_name(sheet, best.rival).text, *option ? ", or choose with " : "",
                       option);
}

dmclp_status sheet_find(const struct sheet *sheet, const char *name, int32_t *column)
{
    struct best_column best = {NO_COLUMN, NO_COLUMN, 0};
    for (int32_t at = 0; at < sheet->columns; at++) {
        const char *own = sheet->header.cells[at];
        if (strcasecmp(own, name) == 0)
            consider(&best, at, strcmp(own, name) != 0);
        else if (names_alike(own, name))
            consider(&best, at, 2);
    }
    *column = best.column;
    return report_tie(sheet, best, "");
}

dmclp_status sheet_need(const struct sheet *sheet, const char *option, const char *name,
                        int32_t *column)
{
    TRY(sheet_find(sheet, name, column));
    if (*column == NO_COLUMN)
        return sheet_error(sheet, "%s asks for the column %s, but the columns are %s", option,
                           quoted(name).text, sheet_names(sheet).text);
    return DMCLP_OK;
}

bool sheet_is_declined(const struct sheet *sheet, const char *name)
{
    int32_t column;
    return name && strcmp(name, "none") == 0 && sheet_find(sheet, name, &column) == DMCLP_OK &&
           column == NO_COLUMN;
}

dmclp_status sheet_find_role(const struct sheet *sheet, enum role role, const char *option,
                             int32_t *column)
{
    struct best_column best = {NO_COLUMN, NO_COLUMN, 0};
    for (int32_t at = 0; at < sheet->columns; at++)
        consider(&best, at, name_rank(sheet->header.cells[at], role));
    *column = best.column;
    return report_tie(sheet, best, option);
}

bool sheet_looks_numeric(struct sheet *sheet, int32_t column, bool may_be_empty)
{
    int numbers = 0, texts = 0;
    sheet_rewind(sheet);
    for (int row = 0; row < SAMPLE_ROWS && sheet_next(sheet); row++) {
        const enum numeral_kind kind = numeral_read(sheet_cell(sheet, column)).kind;
        numbers += kind >= NUMERAL_SURE;
        texts += kind == NUMERAL_TEXT;
    }
    sheet_rewind(sheet);
    return numbers + texts > 0 ? numbers >= texts : may_be_empty;
}

bool sheet_tells_rows_apart(struct sheet *sheet, int32_t column)
{
    struct labels seen = {0};
    bool distinct = true;
    int32_t repeat;
    for (sheet_rewind(sheet); distinct && sheet_next(sheet);) {
        distinct = *sheet_cell(sheet, column) && labels_append(&seen, sheet_cell(sheet, column));
        /* Most columns that repeat do so early. */
        if (distinct && seen.count == SAMPLE_ROWS)
            distinct = labels_index(&seen, &repeat) && repeat < 0;
    }
    distinct = distinct && labels_index(&seen, &repeat) && repeat < 0;
    labels_free(&seen);
    sheet_rewind(sheet);
    return distinct;
}

int32_t sheet_count_values(struct sheet *sheet, int32_t column, int32_t most)
{
    struct labels seen = {0};
    sheet_rewind(sheet);
    for (bool fits = true; fits && seen.count < most && sheet_next(sheet);)
        if (labels_find(&seen, sheet_cell(sheet, column)) < 0)
            fits = labels_add(&seen, sheet_cell(sheet, column));
    const int32_t count = seen.count;
    labels_free(&seen);
    sheet_rewind(sheet);
    return count;
}

/* Spaces split a table only under names that we know, so without a header each line is one cell. */
static bool is_numbers_and_spaces(const char *cell)
{
    const char *second = cell + strcspn(cell, " ");
    return *second && !second[strspn(second, "0123456789+-.eE ")] && strpbrk(second, "0123456789");
}

bool sheet_lacks_header(struct sheet *sheet)
{
    char *const *names = sheet->header.cells;
    sheet_rewind(sheet);
    bool alike = sheet_next(sheet), has_number = false;
    for (int32_t column = 0; alike && column < MIN(sheet->columns, MOST_CANDIDATES); column++) {
        const enum numeral_kind above = numeral_read(names[column]).kind;
        const enum numeral_kind below = numeral_read(sheet_cell(sheet, column)).kind;
        has_number |= above >= NUMERAL_SURE;
        alike = name_role(names[column]) == ROLE_COUNT && *names[0] &&
                (above != NUMERAL_TEXT || below < NUMERAL_SURE);
    }
    has_number |= alike && sheet->columns == 1 && is_numbers_and_spaces(names[0]) &&
                  is_numbers_and_spaces(sheet_cell(sheet, 0));
    sheet_rewind(sheet);
    return alike && has_number;
}

dmclp_status sheet_ask_for_header(const struct sheet *sheet, const char *names, const char *content,
                                  const char *option)
{
    char header[64];
    snprintf(header, sizeof header, "%s", names);
    for (char *comma = header; sheet->body.delimiter != ',' && (comma = strchr(comma, ','));)
        *comma = (char)(sheet->columns > 1 ? sheet->body.delimiter : ' ');
    return sheet_error(
        sheet,
        "the table has no header, and so names no %s: line %d is data. Remove any line of counts, "
        "and add a header, as with \"sed '1i %s' %s > table.csv\"; unusual names then go to %s",
        content, sheet->header.line, header, path_in_command(sheet->path), option);
}
