#include "io/table/table.h"

#include "base/array.h"
#include "io/table/sheet/sheet.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { MOST_BYTES = 1 << 30 };

struct selection_reader {
    const char *path;
    struct csv_record record;
    struct selection_range *ranges;
    size_t count, capacity;
};

static dmclp_status add_word(struct selection_reader *reader, const char *word, int32_t line,
                             struct error *error)
{
    struct selection_range range = {0};
    if (!selection_read_range(word, &range))
        return error_set(error, DMCLP_E_INPUT,
                         "%s:%d: %s is not an instance; list numbers from 0 or ranges such as "
                         "10-19, or give a table with a column named 'instance'",
                         reader->path, line, quoted(word).text);
    if (!ARRAY_RESERVE(reader->ranges, reader->capacity, reader->count + 1))
        return error_memory(error);
    reader->ranges[reader->count++] = range;
    return DMCLP_OK;
}

static dmclp_status read_list(struct selection_reader *reader, char *text, struct error *error)
{
    int32_t number = 1;
    for (char *line; (line = text_next_line(&text)); number++) {
        char *comment = strstr(line, "# "); /* "#REF!" is an error, and no comment */
        if (comment)
            *comment = '\0';
        for (char *word; (word = strsep(&line, ",; \t\"[]" NO_BREAK_SPACE));)
            if (*word)
                TRY(add_word(reader, word, number, error));
    }
    return DMCLP_OK;
}

static dmclp_status read_column(struct selection_reader *reader, struct cursor *cursor,
                                int32_t column, struct error *error)
{
    struct csv_record *row = &reader->record;
    while (cursor->at < cursor->end) {
        const dmclp_status status = csv_record_read(row, cursor, error);
        if (status != DMCLP_OK) {
            error_locate(error, "%s:%d", reader->path, row->line);
            return status;
        }
        if (row->extent > 0 && strncmp(row->cells[0], "# ", 2) != 0)
            TRY(add_word(reader, column < row->count ? row->cells[column] : "", row->line, error));
    }
    return DMCLP_OK;
}

static dmclp_status read_ranges(struct selection_reader *reader, const struct text *text,
                                struct error *error)
{
    struct cursor cursor = sniff_header(text);
    const bool has_cells = csv_record_read(&reader->record, &cursor, error) == DMCLP_OK;
    for (int32_t column = 0; has_cells && column < reader->record.count; column++)
        if (strcasecmp(reader->record.cells[column], "instance") == 0)
            return read_column(reader, &cursor, column, error);
    return read_list(reader, text->bytes, error);
}

dmclp_status selection_read(const char *path, struct selection *selection, struct error *error)
{
    *selection = (struct selection){0};
    struct text text;
    TRY(text_read(path, MOST_BYTES, &text, error));
    struct selection_reader reader = {.path = path};
    dmclp_status status = read_ranges(&reader, &text, error);
    if (status == DMCLP_OK && reader.count == 0)
        status = error_set(error, DMCLP_E_INPUT, "%s lists no instance; name at least one", path);
    if (status == DMCLP_OK && !selection_of_ranges(reader.ranges, reader.count, selection))
        status = error_memory(error);
    free(reader.ranges);
    csv_record_free(&reader.record);
    free(text.bytes);
    return status;
}
