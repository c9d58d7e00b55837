/* Splits text into CSV records, as RFC 4180 has them but with any delimiter and line end. */
#ifndef DMCLP_IO_TABLE_SHEET_CSV_RECORD_H
#define DMCLP_IO_TABLE_SHEET_CSV_RECORD_H

#include "base/error.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The largest tables that we read. docs/limits.md lists them. */
#define MOST_TABLE_BYTES ((size_t)64 << 30)

enum {
    MOST_TABLE_LINES = 2000000000,
    MOST_RECORD_BYTES = 64 << 20, /* a matrix has long rows, and a GIS export long cells */
    MOST_TABLE_COLUMNS = 4000000,
    MOST_TABLE_ID_BYTES = 4096,
};

/* A place in UTF-8 text. Reading leaves the text as it is, so a copy of a cursor can read again. */
struct cursor {
    const char *at, *end; /* there is a NUL at the end */
    int32_t line;
    char delimiter; /* a space stands for any run of spaces */
};

/* All zeros is ready for use. The cells have lost their quotes, the bare spaces around them, and
 * the apostrophe that guards a would-be formula. */
struct csv_record {
    char **cells;
    int32_t count;
    int32_t extent; /* the count without the empty cells at the end */
    int32_t line;   /* where it starts */
    char *space;
    size_t space_size, cell_capacity;
};

/* Reads the record at the cursor. The message does not name the place. */
dmclp_status csv_record_read(struct csv_record *record, struct cursor *cursor, struct error *error);

/* Reads the value of an option that takes a list, none of whose items may be empty. */
dmclp_status csv_record_of_option(struct csv_record *record, const char *option, const char *list,
                                  struct error *error);

void csv_record_free(struct csv_record *record);

/* Whether the row is one cell that starts with '#'. In a table of one column that is data. */
static inline bool is_comment(const struct csv_record *row)
{
    return row->extent == 1 && *row->cells[0] == '#';
}

#endif
