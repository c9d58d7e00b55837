#include "io/table/table.h"

#include "base/array.h"
#include "io/table/sheet/sheet.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

struct selection_reader {
    struct sheet sheet;
    struct selection_range *ranges;
    size_t count, capacity;
};

static dmclp_status add_word(struct selection_reader *reader, const char *word, int32_t line)
{
    if (!ARRAY_RESERVE(reader->ranges, reader->capacity, reader->count + 1))
        return error_memory(reader->sheet.error);
    if (selection_read_range(word, &reader->ranges[reader->count++]))
        return DMCLP_OK;
    return line_error(
        &reader->sheet, line,
        "%s is not an instance; list numbers from 0 or ranges such as 10-19, or give a "
        "table with a column named 'instance'",
        quoted(word).text);
}

static dmclp_status read_list(struct selection_reader *reader, char *text)
{
    int32_t number = 1;
    for (char *line; (line = text_next_line(&text)); number++) {
        char *comment = strstr(line, "# "); /* "#REF!" is an error, and no comment */
        if (comment)
            *comment = '\0';
        for (char *word; (word = strsep(&line, ",; \t\"[]" NO_BREAK_SPACE));)
            if (*word)
                TRY(add_word(reader, word, number));
    }
    return DMCLP_OK;
}

static dmclp_status read_column(struct selection_reader *reader, int32_t column)
{
    struct sheet *sheet = &reader->sheet;
    for (sheet_rewind(sheet); sheet_next(sheet);)
        if (strncmp(sheet_cell(sheet, 0), "# ", 2) != 0)
            TRY(add_word(reader, sheet_cell(sheet, column), sheet->row.line));
    return sheet->status;
}

/* A list need not open as a sheet. Its text is there all the same. */
static dmclp_status read_ranges(struct selection_reader *reader, const char *path)
{
    struct sheet *sheet = &reader->sheet;
    const dmclp_status status = sheet_open(sheet, path);
    for (int32_t column = 0; sheet->facts && column < sheet->columns; column++)
        if (strcasecmp(sheet_heading(sheet, column), "instance") == 0)
            return status == DMCLP_OK ? read_column(reader, column) : sheet->status;
    return sheet->text.bytes ? read_list(reader, sheet->text.bytes) : status;
}

dmclp_status selection_read(const char *path, struct selection *selection, struct error *error)
{
    struct selection_reader reader = {.sheet = {&(struct table_options){0}, .error = error}};
    dmclp_status status = read_ranges(&reader, path);
    if (status == DMCLP_OK && reader.count == 0)
        status = error_set(error, DMCLP_E_INPUT, "%s lists no instance; name at least one", path);
    if (status == DMCLP_OK && !selection_of_ranges(reader.ranges, reader.count, selection))
        status = error_memory(error);
    free(reader.ranges);
    sheet_close(&reader.sheet);
    return status;
}
