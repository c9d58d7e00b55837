/* A sheet's cells as numbers and ids.
 *
 * The mark in 1,234 or 1.234 is settled by the first of these that speaks: the other numbers of its
 * column, where 0,5 shows a decimal comma and 1,234.5 one that groups thousands; --decimal; and the
 * file's other columns. Failing all, a point is a decimal point unless the file looks European, and
 * a comma is never guessed. */
#include "io/table/sheet/sheet.h"

#include "base/array.h"
#include "base/number.h"
#include "io/text/numeral.h"

#include <math.h>
#include <string.h>

enum mark_use { USE_UNKNOWN, USE_DECIMAL, USE_GROUPING };

/* What sure numbers show. The sign of a comma is that of a point, shifted by one. */
enum sign {
    DECIMAL_POINT = 1,
    DECIMAL_COMMA = 2,
    GROUPING_POINT = 4,
    GROUPING_COMMA = 8,
    BARE_WHOLE_NUMBER = 16
};

static unsigned signs_of(struct numeral numeral)
{
    if (numeral.kind != NUMERAL_SURE)
        return 0;
    if (!numeral.decimal_mark && !numeral.group_mark)
        return numeral.value != 0 ? BARE_WHOLE_NUMBER : 0;
    return (numeral.decimal_mark == '.') * DECIMAL_POINT |
           (numeral.decimal_mark == ',') * DECIMAL_COMMA |
           (numeral.group_mark == '.') * GROUPING_POINT |
           (numeral.group_mark == ',') * GROUPING_COMMA;
}

static enum mark_use use_shown(unsigned signs, bool comma)
{
    const bool decimal = signs & DECIMAL_POINT << comma, grouping = signs & GROUPING_POINT << comma;
    return decimal == grouping ? USE_UNKNOWN : decimal ? USE_DECIMAL : USE_GROUPING;
}

static void note_signs(struct sheet *sheet, int32_t column, struct numeral numeral)
{
    sheet->facts[column].signs |= (uint8_t)signs_of(numeral);
    sheet->signs |= sheet->facts[column].signs;
}

/* Reads ahead until the column shows the mark's use. All calls together make one pass at most. */
static void survey(struct sheet *sheet, int32_t column, bool comma)
{
    struct cursor *cursor = &sheet->survey;
    if (cursor->at < sheet->body.at) {
        *cursor = sheet->body;
        /* Without quotes, no cell of a plain CSV file has a comma, so its points are decimal. */
        if (!sheet->options->decimal && cursor->delimiter == ',' && !strchr(cursor->at, '"'))
            cursor->at = cursor->end;
    }
    struct csv_record row = {0};
    struct error ignored;
    while (use_shown(sheet->facts[column].signs, comma) == USE_UNKNOWN &&
           cursor->at < cursor->end) {
        if (csv_record_read(&row, cursor, &ignored) != DMCLP_OK)
            cursor->at = cursor->end;
        for (int32_t at = 0; at < MIN(row.extent, sheet->columns); at++)
            if (sheet->content[at] >= CONTENT_NUMBERS)
                note_signs(sheet, at, numeral_read(row.cells[at]));
    }
    csv_record_free(&row);
}

static enum mark_use settle_mark(struct sheet *sheet, int32_t column, bool comma)
{
    if (sheet->content[column] == CONTENT_SMALL_NUMBERS)
        return USE_DECIMAL;
    survey(sheet, column, comma);
    enum mark_use use = use_shown(sheet->facts[column].signs, comma);
    if (use != USE_UNKNOWN)
        return use;
    const char *stated = sheet->options->decimal;
    if (stated)
        return (strcmp(stated, "comma") == 0) == comma ? USE_DECIMAL : USE_GROUPING;
    use = use_shown(sheet->signs, comma);
    const bool looks_european = sheet->body.delimiter == ';' || sheet->signs & DECIMAL_COMMA;
    if (use == USE_UNKNOWN && !comma && !looks_european)
        use = USE_DECIMAL;
    /* A column of 987 and 1.234, with no 0.5 or 12.25, looks like whole numbers in thousands. */
    const bool looks_whole =
        sheet->facts[column].signs & BARE_WHOLE_NUMBER && (comma || sheet->body.delimiter != ',');
    return use == USE_DECIMAL && looks_whole ? USE_UNKNOWN : use;
}

static dmclp_status read_ambiguous(struct sheet *sheet, int32_t column, struct numeral numeral,
                                   double *value)
{
    const bool comma = numeral.decimal_mark == ',';
    uint8_t *use = &sheet->facts[column].use[comma];
    if (*use == USE_UNKNOWN)
        *use = (uint8_t)settle_mark(sheet, column, comma);
    if (*use == USE_UNKNOWN)
        return row_error(sheet,
                         "%s in column %s is ambiguous; give --decimal point to read it as %s, or "
                         "--decimal comma to read it as %s",
                         quoted(sheet_cell(sheet, column)).text, sheet_name(sheet, column).text,
                         number_text(comma ? numeral.grouped : numeral.value).text,
                         number_text(comma ? numeral.value : numeral.grouped).text);
    *value = *use == USE_DECIMAL ? numeral.value : numeral.grouped;
    return DMCLP_OK;
}

static dmclp_status report_short_row(struct sheet *sheet, int32_t column)
{
    return row_error(sheet,
                     "the row ends before column %s; unless the file is cut short, fill the row "
                     "in, or start it with # if it is a note",
                     sheet_name(sheet, column).text);
}

dmclp_status cell_number(struct sheet *sheet, int32_t column, double *value)
{
    if (column >= sheet->row.count)
        return report_short_row(sheet, column);
    const struct numeral numeral = numeral_read(sheet->row.cells[column]);
    if (numeral.kind == NUMERAL_AMBIGUOUS)
        return read_ambiguous(sheet, column, numeral, value);
    if (numeral.kind == NUMERAL_TEXT)
        return row_error(sheet, "%s in column %s must be a finite number, without a unit",
                         quoted(sheet->row.cells[column]).text, sheet_name(sheet, column).text);
    *value = numeral.kind == NUMERAL_MISSING ? NAN : numeral.value;
    /* The row may be forgotten before a survey sees it. Most numbers show nothing new. */
    if (numeral.decimal_mark != '.' || numeral.group_mark ||
        !(sheet->facts[column].signs & DECIMAL_POINT))
        note_signs(sheet, column, numeral);
    return DMCLP_OK;
}

dmclp_status cell_id(struct sheet *sheet, int32_t column, const char **id)
{
    if (column >= sheet->row.count)
        return report_short_row(sheet, column);
    *id = sheet->row.cells[column];
    if (**id == '\0')
        return row_error(sheet,
                         "column %s is empty, but every row needs an id there; fill it in, or "
                         "remove the row if it holds units or totals",
                         sheet_name(sheet, column).text);
    if (strnlen(*id, MOST_TABLE_ID_BYTES + 1) > MOST_TABLE_ID_BYTES)
        return row_error(sheet, "the id %s is longer than the limit of %d bytes", quoted(*id).text,
                         MOST_TABLE_ID_BYTES);
    return DMCLP_OK;
}
