/* The largest tables that we read. docs/limits.md lists them. */
#ifndef DMCLP_IO_TABLE_SHEET_LIMITS_H
#define DMCLP_IO_TABLE_SHEET_LIMITS_H

#include "model/size.h"

#include <stddef.h>

#define MOST_TABLE_BYTES ((size_t)64 << 30)

enum {
    MOST_TABLE_LINES = 2000000000,
    MOST_RECORD_BYTES = 64 << 20, /* a matrix has long rows, and a GIS export long cells */
    MOST_TABLE_COLUMNS = 4000000,
    MOST_TABLE_ID_BYTES = 4096,
};

#endif
