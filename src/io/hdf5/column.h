/* A one-dimensional HDF5 dataset that is written by appending and read by position, through a
 * buffer, so that a few values at a time cost little and memory stays small. Stored in chunks with
 * checksums, compressed if asked. */
#ifndef DMCLP_IO_HDF5_COLUMN_H
#define DMCLP_IO_HDF5_COLUMN_H

#include "io/hdf5/hdf5.h"

#include <string.h>

/* All zeros is a closed column. */
struct column {
    int64_t length; /* appended so far, or stored */

    hid_t parent, dataset, type, stored_type;
    char *name;
    size_t item_size;
    char *buffer;
    int64_t first, held; /* the values in the buffer */
    bool writing, text, compressed, failed;
};

/* The name may be a path, whose groups are created. The parent and the type must stay open until
 * column_close. With h5_text_type() the values are `char *`, which appending copies.
 * A failure to create or append is remembered, so it is enough to test column_close. */
bool column_create(struct column *column, hid_t parent, const char *name, hid_t type,
                   bool compressed);
bool column_append(struct column *column, const void *values, int64_t count);

/* Before appending: stores whole numbers from 0 to `most` in the fewest bytes. */
void column_narrow(struct column *column, int64_t most);

/* Reading fails past the end. A text column is read one value at a time, and the text is valid
 * until the next call. */
dmclp_status column_open(struct column *column, hid_t parent, const char *name, hid_t type,
                         struct error *error);
bool column_read(struct column *column, int64_t first, int64_t count, void *values);

/* Rows come and go a value at a time. These two then take no call, if the size is a constant. It
 * must be that of the column's type, which is no text. */
static inline bool column_put(struct column *column, const void *value, size_t size)
{
    if (column->failed || column->held + 1 == H5_CHUNK_ROWS)
        return column_append(column, value, 1);
    memcpy(column->buffer + column->held++ * size, value, size);
    column->length++;
    return true;
}

static inline bool column_get(struct column *column, int64_t at, void *value, size_t size)
{
    if (at < column->first || at >= column->first + column->held)
        return column_read(column, at, 1, value);
    memcpy(value, column->buffer + (at - column->first) * size, size);
    return true;
}

/* Whether all that was appended has been written. */
bool column_close(struct column *column);

#endif
