#include "io/table/sheet/sheet.h"

#include "base/array.h"
#include "base/hash.h"
#include "io/text/numeral.h"
#include "io/text/wkt.h"
#include "model/size.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/mman.h>
#include <unistd.h>

dmclp_status sheet_check_memory(const struct sheet *sheet, double bytes)
{
    return text_locate(size_check_memory(bytes, sheet->error), sheet->path, 0, sheet->error);
}

dmclp_status sheet_hint_totals(const struct sheet *sheet, dmclp_status status, const char *label,
                               const char *other)
{
    const struct error cause = *sheet->error;
    label = name_is_summary(label) ? label : other;
    if (status == DMCLP_E_INPUT && name_is_summary(label))
        error_write(sheet->error, "%s; if %s holds totals, remove it", cause.message,
                    quoted(label).text);
    return status;
}

/* No word of DOUBTS is part of another. */
bool sheet_trusts(const struct sheet *sheet, const char *doubt)
{
    return sheet->options->trust && strcasestr(sheet->options->trust, doubt);
}

dmclp_status sheet_doubt(const struct sheet *sheet, int32_t line, const char *doubt,
                         const char *format, ...)
{
    if (sheet_trusts(sheet, doubt))
        return DMCLP_OK;
    struct error cause;
    va_list values;
    va_start(values, format);
    vsnprintf(cause.message, sizeof cause.message, format, values);
    va_end(values);
    return line_error(sheet, line, "%s. If the input is right as it stands, give --trust %s",
                      cause.message, doubt);
}

void sheet_tell(const struct sheet *sheet, int32_t line, enum notice_kind kind, const char *format,
                ...)
{
    struct error notice;
    va_list values;
    va_start(values, format);
    vsnprintf(notice.message, sizeof notice.message, format, values);
    va_end(values);
    error_at(&notice, DMCLP_E_INPUT, line > 0 ? "%s:%d" : "%s", sheet->path, line);
    notify(sheet->listener, kind, "%s", notice.message);
}

static dmclp_status read_record(struct sheet *sheet, struct csv_record *record,
                                struct cursor *cursor)
{
    const dmclp_status status = csv_record_read(record, cursor, sheet->error);
    return status == DMCLP_OK ? status
                              : text_locate(status, sheet->path, record->line, sheet->error);
}

/* Lines the header up with the first row, where a program writes them out of step. NumPy puts "# "
 * before the names. R's write.table quotes them, and has none for its quoted row names; with commas
 * that would also be the look of a decimal comma, so it is left to be refused. */
static dmclp_status align_header(struct sheet *sheet, struct cursor at_header)
{
    struct csv_record *header = &sheet->header;
    struct cursor cursor = sheet->body;
    struct error ignored;
    if (cursor.delimiter == ',' || csv_record_read(&sheet->row, &cursor, &ignored) != DMCLP_OK)
        return DMCLP_OK;
    const int32_t surplus = sheet->row.extent - header->extent;
    if (surplus == -1 && cursor.delimiter == ' ' && strcmp(header->cells[0], "#") == 0)
        memmove(header->cells, header->cells + 1, (header->count - 1) * sizeof *header->cells);
    else if (surplus == 1 && header->count == header->extent && *at_header.at == '"' &&
             *sheet->body.at == '"') {
        if (!ARRAY_RESERVE(header->cells, header->cell_capacity, (size_t)header->count + 1))
            return error_memory(sheet->error);
        memmove(header->cells + 1, header->cells, header->count * sizeof *header->cells);
        header->cells[0] = strchr(header->cells[1], '\0');
    } else
        return DMCLP_OK;
    header->count += surplus;
    header->extent += surplus;
    return DMCLP_OK;
}

static void note_cell(struct column_facts *facts, const char *cell)
{
    const struct numeral numeral = numeral_read(cell);
    const bool is_text = numeral.kind == NUMERAL_TEXT;
    facts->numbers += numeral.kind >= NUMERAL_SURE;
    facts->texts += is_text;
    facts->truths += is_text && name_rank_among(cell, "true false inf infinity") >= 0;
    facts->has_units |= is_text && name_unit(cell).base != UNIT_NONE;
    facts->has_fractions |= numeral.kind >= NUMERAL_SURE && numeral.value != floor(numeral.value);
    if (is_text && facts->geometry <= WKT_EMPTY)
        facts->geometry = (uint8_t)MAX(wkt_read(cell).kind, facts->geometry);
}

/* A fault after the first row is left for the reader to meet, once it has judged the header. */
static dmclp_status sample_rows(struct sheet *sheet)
{
    enum { SAMPLE_CELLS = 100000 };
    int32_t rows = 0;
    for (sheet_rewind(sheet);
         rows < MIN(SAMPLE_ROWS, 2 + SAMPLE_CELLS / sheet->columns) && sheet_next(sheet); rows++)
        for (int32_t column = 0; column < sheet->columns; column++)
            note_cell(&sheet->facts[column], sheet_cell(sheet, column));
    if (rows == 0 && sheet->status != DMCLP_OK)
        return sheet->status;
    if (rows == 0)
        return sheet_error(sheet, "there are no rows under the header on line %d",
                           sheet->header.line);
    sheet->fingerprint =
        hash_bytes(sheet->text.size, sheet->text.bytes, sheet->cursor.at - sheet->text.bytes);
    return DMCLP_OK;
}

dmclp_status sheet_open(struct sheet *sheet, const char *path)
{
    sheet->path = path;
    TRY(text_read(path, MOST_TABLE_BYTES, &sheet->text, sheet->error));
    const struct cursor at_header = sheet->body = sheet->survey = sniff_header(&sheet->text);
    TRY(read_record(sheet, &sheet->header, &sheet->body));
    TRY(align_header(sheet, at_header));
    sheet->columns = sheet->header.extent;
    sheet->candidates = MIN(sheet->columns, MOST_CANDIDATES);
    if (sheet->columns == 0)
        return sheet_error(sheet, "the file is empty; it needs a header and rows");
    sheet->content = array_new(sheet->columns, sizeof *sheet->content);
    sheet->facts = array_new(sheet->columns, sizeof *sheet->facts);
    if (!sheet->content || !sheet->facts)
        return error_memory(sheet->error);
    if (sheet->text.encoding)
        sheet_note(sheet, "read as %s", sheet->text.encoding);
    if (sheet->header.line > 1)
        sheet_note(sheet, "the header is on line %d", sheet->header.line);
    return sample_rows(sheet);
}

void sheet_close(struct sheet *sheet)
{
    free(sheet->text.bytes);
    free(sheet->content);
    free(sheet->facts);
    csv_record_free(&sheet->header);
    csv_record_free(&sheet->row);
    csv_record_free(&sheet->list);
    *sheet = (struct sheet){sheet->options, sheet->listener, sheet->error, .path = sheet->path};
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
        sheet_tell(sheet, row->line, NOTICE_WARNING, "the row has only %d of the header's %d cells",
                   row->count, sheet->columns);
    }
    return DMCLP_OK;
}

bool sheet_next(struct sheet *sheet)
{
    const struct csv_record *row = &sheet->row;
    while (sheet->cursor.at < sheet->cursor.end) {
        if ((sheet->status = read_record(sheet, &sheet->row, &sheet->cursor)) != DMCLP_OK)
            return false;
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

void sheet_forget(struct sheet *sheet)
{
    const uintptr_t page = sysconf(_SC_PAGESIZE);
    char *first = sheet->text.bytes + (page - (uintptr_t)sheet->text.bytes % page);
    if (sheet->cursor.at > first)
        madvise(first, (sheet->cursor.at - first) / page * page, MADV_DONTNEED);
    sheet->body = sheet->cursor;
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

/* Where one file is given twice, as for the points and their distances, the last speaks for both.
 */
void sheets_tell_unused(struct sheet *const *sheets, int count)
{
    struct error line = {""};
    for (int at = 0; at < count; at++) {
        struct sheet *sheet = sheets[at], *twin = NULL;
        for (int other = at + 1; other < count; other++)
            twin = sheets[other]->fingerprint == sheet->fingerprint ? sheets[other] : twin;
        struct listing names = {0};
        for (int32_t column = 0; column < sheet->columns; column++)
            if (twin && !sheet_is_unused(sheet, column))
                sheet_use(twin, column);
            else if (!twin && sheet_is_unused(sheet, column))
                listing_add(&names, sheet_heading(sheet, column));
        const struct error so_far = line;
        if (names.count > 0)
            error_write(&line, "%s%s%s in %s", so_far.message, *so_far.message ? "; " : "",
                        listing_text(&names), sheet->path);
    }
    if (*line.message)
        notify(sheets[0]->listener, NOTICE_INFO, "columns not used: %s", line.message);
}

/* Lower is better, and -1 is no fit. Without a name, the column must have the role. */
static int rank_of(const char *heading, const char *name, enum role role)
{
    if (!name)
        return name_rank_among(heading, role_spellings[role]);
    if (strcasecmp(heading, name) == 0)
        return strcmp(heading, name) != 0;
    return names_alike(heading, name) ? 2 : -1;
}

static dmclp_status find_best(const struct sheet *sheet, const char *name, enum role role,
                              const char *option, int32_t *column)
{
    int32_t rival = *column = NO_COLUMN;
    for (int32_t at = 0, best = INT32_MAX; at < sheet->columns; at++) {
        const int rank = rank_of(sheet_heading(sheet, at), name, role);
        if (rank < 0 || rank > best)
            continue;
        rival = rank == best ? at : NO_COLUMN;
        *column = rank == best ? *column : at;
        best = rank;
    }
    if (rival == NO_COLUMN)
        return DMCLP_OK;
    return sheet_error(sheet, "both column %d, %s, and column %d, %s, fit; rename one%s%s",
                       *column + 1, sheet_name(sheet, *column).text, rival + 1,
                       sheet_name(sheet, rival).text, *option ? ", or choose with " : "", option);
}

dmclp_status sheet_find(const struct sheet *sheet, const char *name, int32_t *column)
{
    return find_best(sheet, name, ROLE_COUNT, "", column);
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

bool sheet_has(const struct sheet *sheet, const char *name)
{
    int32_t column;
    return sheet_find(sheet, name, &column) != DMCLP_OK || column != NO_COLUMN;
}

dmclp_status sheet_find_role(const struct sheet *sheet, enum role role, const char *option,
                             int32_t *column)
{
    return find_best(sheet, NULL, role, option, column);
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
    return count;
}

dmclp_status sheet_doubt_units(struct sheet *sheet, bool has_radii)
{
    for (int32_t column = 0; column < sheet->candidates; column++) {
        const char *name = sheet_heading(sheet, column);
        const bool has_units =
            sheet->facts[column].has_units && name_ends_with(name, "unit units uom");
        if (sheet_is_unused(sheet, column) && (has_units || names_alike(name, "utm zone")) &&
            ((has_units && has_radii) || sheet_count_values(sheet, column, 2) > 1))
            return sheet_doubt(
                sheet, 0, "units",
                "column %s says what the numbers measure, but only a heading such as 'Range (km)' "
                "is obeyed; bring all rows to one system, and remove the column",
                quoted(name).text);
    }
    return DMCLP_OK;
}

dmclp_status sheet_check_header(const struct sheet *sheet, const char *names, const char *content,
                                const char *option)
{
    /* Spaces split a table only under names that we know, so without those a line is one cell. */
    const char *first = sheet_heading(sheet, 0);
    bool has_number = *first && !first[strspn(first, "0123456789+-.eE ")] && strchr(first, ' ');
    for (int32_t column = 0; column < sheet->candidates; column++) {
        const char *name = sheet_heading(sheet, column);
        if (!*first || name_role(name) != ROLE_COUNT ||
            (numeral_read(name).kind == NUMERAL_TEXT && sheet_looks_numeric(sheet, column, false)))
            return DMCLP_OK;
        has_number |= is_numeral(name);
    }
    if (!has_number)
        return DMCLP_OK;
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
