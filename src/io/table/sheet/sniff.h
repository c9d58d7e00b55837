/* Finds a table's delimiter and its header, from its first rows. */
#ifndef DMCLP_IO_TABLE_SHEET_SNIFF_H
#define DMCLP_IO_TABLE_SHEET_SNIFF_H

#include "io/table/sheet/csv_record.h"
#include "io/text/text.h"

/* A cursor at the header. Faults in the text are left for the reader to meet and report. */
struct cursor sniff_header(const struct text *text);

/* Whether the row is one cell that starts with '#'. In a table of one column that is data. */
static inline bool is_comment(const struct csv_record *row)
{
    return row->extent == 1 && *row->cells[0] == '#';
}

#endif
