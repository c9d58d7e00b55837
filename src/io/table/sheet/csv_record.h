/* Splits text into CSV records, as RFC 4180 has them but with any delimiter and line end. */
#ifndef DMCLP_IO_TABLE_SHEET_CSV_RECORD_H
#define DMCLP_IO_TABLE_SHEET_CSV_RECORD_H

#include "base/error.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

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

#endif
