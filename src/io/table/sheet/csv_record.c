#include "io/table/sheet/csv_record.h"

#include "base/array.h"
#include "base/quoted.h"
#include "io/text/csv_write.h"
#include "io/text/text.h"

#include <stdlib.h>
#include <string.h>

/* The state while one record is copied into its space. */
struct splitter {
    const char *at;
    const char *limit; /* the space would overflow if the record went on from here */
    char *out;
    int32_t line_breaks;
    char delimiter;
};

static bool ends_line(char c)
{
    return c == '\n' || c == '\r' || c == '\0';
}

static void skip_blanks(struct splitter *split)
{
    for (;;)
        if (*split->at == ' ' || (*split->at == '\t' && split->delimiter != '\t'))
            split->at++;
        else if (split->at[0] == NO_BREAK_SPACE[0] && split->at[1] == NO_BREAK_SPACE[1])
            split->at += 2;
        else
            return;
}

static void copy_bare(struct splitter *split)
{
    const char *at = split->at, *const limit = split->limit;
    const char delimiter = split->delimiter;
    char *const start = split->out, *out = start;
    while (at < limit && *at != delimiter && ((unsigned char)*at > '\r' || !ends_line(*at)))
        *out++ = *at++;
    while (out > start) {
        if (out[-1] == ' ' || out[-1] == '\t')
            out--;
        else if (out - start >= 2 && memcmp(out - 2, NO_BREAK_SPACE, 2) == 0)
            out -= 2;
        else
            break;
    }
    split->at = at;
    split->out = out;
}

static dmclp_status copy_quoted(struct splitter *split, struct error *error)
{
    const char *at = split->at + 1;
    for (; at < split->limit && *at != '\0' && (*at != '"' || at[1] == '"'); at++) {
        split->line_breaks += *at == '\n' || (*at == '\r' && at[1] != '\n');
        *split->out++ = *at;
        at += *at == '"';
    }
    if (*at != '"')
        return error_set(error, DMCLP_E_INPUT, "a quotation mark opens a cell and none closes it");
    split->at = at + 1;
    if (split->delimiter != ' ')
        skip_blanks(split);
    if (split->at < split->limit && *split->at != split->delimiter && !ends_line(*split->at))
        return error_set(error, DMCLP_E_INPUT,
                         "text follows the quotation mark that closes a cell; write a mark inside "
                         "a quoted cell twice");
    return DMCLP_OK;
}

static dmclp_status read_cell(struct csv_record *record, struct splitter *split,
                              struct error *error)
{
    if (record->count == MOST_TABLE_COLUMNS)
        return error_set(error, DMCLP_E_INPUT, "the row has more than the limit of %d cells",
                         MOST_TABLE_COLUMNS);
    if (!ARRAY_RESERVE(record->cells, record->cell_capacity, record->count + 1))
        return error_memory(error);
    char *cell = split->out;
    skip_blanks(split);
    if (*split->at == '"')
        TRY(copy_quoted(split, error));
    else
        copy_bare(split);
    if (split->at >= split->limit)
        return error_set(error, DMCLP_E_INPUT, "the row is longer than the limit of %d MiB",
                         MOST_RECORD_BYTES >> 20);
    *split->out++ = '\0';
    record->cells[record->count++] = cell + (*cell == '\'' && csv_needs_guard(cell));
    if (*cell)
        record->extent = record->count;
    return DMCLP_OK;
}

dmclp_status csv_record_read(struct csv_record *record, struct cursor *cursor, struct error *error)
{
    const size_t most = MIN((size_t)(cursor->end - cursor->at), MOST_RECORD_BYTES) + 1;
    record->count = record->extent = 0;
    record->line = cursor->line;
    /* The space never moves while a record is read. Its pages cost nothing until they are touched.
     */
    if (!ARRAY_RESERVE(record->space, record->space_size, most + 1))
        return error_memory(error);
    struct splitter split = {cursor->at, cursor->at + most, record->space, 0, cursor->delimiter};
    do
        TRY(read_cell(record, &split, error));
    while (*split.at++ == split.delimiter);
    if (split.line_breaks >= MOST_TABLE_LINES - cursor->line)
        return error_set(error, DMCLP_E_INPUT, "the file has more than the limit of %d lines",
                         MOST_TABLE_LINES);
    const char last = split.at[-1];
    cursor->at = last == '\0' ? cursor->end : split.at + (last == '\r' && *split.at == '\n');
    cursor->line += 1 + split.line_breaks;
    return DMCLP_OK;
}

dmclp_status csv_record_of_option(struct csv_record *record, const char *option, const char *list,
                                  struct error *error)
{
    struct cursor cursor = {list, list + strlen(list), 1, ','};
    dmclp_status status = csv_record_read(record, &cursor, error);
    if (status == DMCLP_OK && cursor.at[strspn(cursor.at, "\r\n")] != '\0')
        status = error_set(error, DMCLP_E_INPUT,
                           "separate the items by commas, and quote one that has a line break");
    if (status == DMCLP_OK && record->count == 1 && record->extent == 0)
        record->count = 0;
    for (int32_t at = 0; status == DMCLP_OK && at < record->count; at++)
        if (*record->cells[at] == '\0')
            status = error_set(error, DMCLP_E_INPUT, "item %d of the list is empty", at + 1);
    return error_at(error, status, "%s %s", option, quoted(list).text);
}

void csv_record_free(struct csv_record *record)
{
    free(record->cells);
    free(record->space);
    *record = (struct csv_record){0};
}
