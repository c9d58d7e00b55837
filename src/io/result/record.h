/* A row as checksummed bytes: the form in which it goes from rank to rank, and into the log of an
 * unfinished run. Records lie end to end, each a multiple of 8 bytes long. */
#ifndef DMCLP_IO_RESULT_RECORD_H
#define DMCLP_IO_RESULT_RECORD_H

#include "base/arena.h"
#include "io/result/row.h"

/* All zeros is empty. */
struct bytes {
    char *data;
    size_t size, capacity;
};

/* False means out of memory. */
bool bytes_append(struct bytes *bytes, const void *data, size_t size);

/* Writes the bytes to a file, and empties them. False leaves the cause in errno. */
bool bytes_drain(struct bytes *bytes, int file);
void bytes_free(struct bytes *bytes);

enum record_kind { RECORD_FINISHED = 1, RECORD_UNFINISHED = 2, RECORD_CLOCK = 3 };

struct record {
    uint64_t checksum; /* of all that follows it */
    int64_t size;      /* this head included */
    /* Before there were versions, the kind filled all 8 bytes. So such a record has version 0. */
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    uint32_t version, kind;
#else
    uint32_t kind, version;
#endif
    int64_t index;
};

/* How long a run has gone on. One is logged at each checkpoint. */
struct clock_record {
    struct record head;
    double wall_seconds;
    int64_t starts, ranks, threads;
};

/* The first record if `record` is NULL, and NULL after the last. */
const struct record *record_after(const struct bytes *bytes, const struct record *record);

/* Reads an open file of records through a buffer. Set the first three, and free `held`. */
struct file_view {
    int file;
    int64_t size, read_ahead;
    struct bytes held;
    int64_t held_start;
    int failure; /* an errno */
};

/* Valid until the next call. NULL if no whole record starts there, or on a failure. */
const struct record *record_at(struct file_view *view, int64_t offset);

void record_seal(struct record *record);
bool record_is_intact(const struct record *record);

/* Appends a row. False means out of memory. */
bool record_encode(struct bytes *bytes, const struct result_row *row, int32_t parameters);

/* The row points into the record and the arena. False means out of memory. */
bool record_decode(const struct record *record, struct arena *arena, struct result_row *row);

#endif
