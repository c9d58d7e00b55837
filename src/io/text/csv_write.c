#include "io/text/csv_write.h"

#include "base/number.h"
#include "io/text/text.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

bool csv_needs_guard(const char *text)
{
    const char first = text[strspn(text, "' ")];
    return first != '\0' && strchr("=+-@\t\r\n", first);
}

/* Semicolons and tabs split cells in some spreadsheets, and readers trim bare spaces. */
static bool needs_quotes(const char *text)
{
    const size_t length = strlen(text);
    return strpbrk(text, ",;\"\t\r\n") || strstr(text, NO_BREAK_SPACE) ||
           (length > 0 && (text[0] == ' ' || text[length - 1] == ' '));
}

/* `quote` is how one quotation mark is written: doubled, for a record inside a quoted cell. */
static void write_field(FILE *file, const char *text, const char *quote)
{
    const char *around = needs_quotes(text) ? quote : "";
    fputs(around, file);
    if (csv_needs_guard(text))
        fputc('\'', file);
    for (; *text; text++)
        if (*text == '"')
            fprintf(file, "%s%s", quote, quote);
        else
            fputc(*text, file);
    fputs(around, file);
}

static void write_record(FILE *file, const struct labels *labels, const int32_t *indices,
                         int32_t count, const char *quote)
{
    for (int32_t at = 0; at < count; at++) {
        if (at > 0)
            fputc(',', file);
        write_field(file, LABEL(labels, indices[at]), quote);
    }
}

static void start_cell(struct csv_writer *writer)
{
    if (writer->in_row)
        fputc(',', writer->file);
    writer->in_row = true;
}

void csv_text(struct csv_writer *writer, const char *text)
{
    start_cell(writer);
    write_field(writer->file, text, "\"");
}

void csv_cell(struct csv_writer *writer, const char *text)
{
    double number;
    start_cell(writer);
    if (!needs_quotes(text) && parse_number(text, &number))
        fputs(text, writer->file);
    else
        write_field(writer->file, text, "\"");
}

void csv_number(struct csv_writer *writer, double number)
{
    start_cell(writer);
    if (isfinite(number))
        fputs(number_text(number).text, writer->file);
}

void csv_whole(struct csv_writer *writer, int64_t number)
{
    start_cell(writer);
    fprintf(writer->file, "%" PRId64, number);
}

void csv_ids(struct csv_writer *writer, const struct labels *labels, const int32_t *indices,
             int32_t count)
{
    const bool quoted = count > 1 || (count == 1 && needs_quotes(LABEL(labels, indices[0])));
    const char *around = quoted ? "\"" : "";
    start_cell(writer);
    fputs(around, writer->file);
    write_record(writer->file, labels, indices, count, "\"\"");
    fputs(around, writer->file);
}

void csv_end_row(struct csv_writer *writer)
{
    fputc('\n', writer->file);
    writer->in_row = false;
}

void csv_write_id_list(FILE *file, const struct labels *labels, const int32_t *indices,
                       int32_t count)
{
    write_record(file, labels, indices, count, "\"");
}
