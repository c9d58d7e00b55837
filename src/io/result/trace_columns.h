/* The group /trace of a result file, which is there only if some row has a trace. */
#ifndef DMCLP_IO_RESULT_TRACE_COLUMNS_H
#define DMCLP_IO_RESULT_TRACE_COLUMNS_H

#include "base/arena.h"
#include "io/hdf5/column.h"
#include "io/result/row.h"

enum trace_column {
    TRACE_ROW,
    TRACE_INTERVAL,
    TRACE_WORK,
    TRACE_SECONDS,
    TRACE_VALUE,
    TRACE_BOUND,
    TRACE_COLUMNS
};

/* Start from zeros and the file. */
struct trace_columns {
    hid_t file;
    struct column column[TRACE_COLUMNS];
    int64_t last_row, next; /* the row last read, and the step after its own */
};

/* `position` is the row's in the file. Rows are appended in order, and read fastest so. */
bool trace_columns_append(struct trace_columns *columns, int64_t position,
                          const struct result_row *row);
dmclp_status trace_columns_open(struct trace_columns *columns, struct error *error);
bool trace_columns_read(struct trace_columns *columns, int64_t position, struct arena *arena,
                        struct interval_result *results, int32_t intervals);

/* Whether all that was appended has been written. */
bool trace_columns_close(struct trace_columns *columns);

#endif
