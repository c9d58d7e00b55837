/* The log of an unfinished run. Its checksums are made right first, so that damage gets past them.
 */
#include "fuzz.h"

#include "io/result/run_log.h"

#include <string.h>
#include <unistd.h>

enum { ROWS = 40000 };

static struct memory_file sealed_file(const char *bytes, size_t size)
{
    char *copy = malloc(size + 1);
    PROMISE(copy);
    memcpy(copy, bytes, size);
    for (size_t at = 0; size - at >= sizeof(struct record);) {
        struct record *record = (struct record *)(copy + at);
        if ((size_t)record->size < sizeof *record || (size_t)record->size > size - at ||
            record->size % 8 != 0)
            break;
        record_seal(record);
        at += record->size;
    }
    const struct memory_file file = memory_file(copy, size);
    free(copy);
    return file;
}

void fuzz_log(const char *bytes, size_t size)
{
    const struct memory_file file = sealed_file(bytes, size);
    struct run_info run = {.all_rows = ROWS, .variants = 1, .shards = 1};
    struct run_log *log;
    struct error error;
    PROMISE(run_log_open(file.descriptor, &run, &log, &error) == DMCLP_OK);
    PROMISE(run_log_size(log) <= (int64_t)size);
    for (int64_t last = -1;;) {
        const struct result_row *row;
        PROMISE(run_log_next_row(log, &row, &error) == DMCLP_OK);
        if (!row)
            break;
        PROMISE(row->index > last && row->index < ROWS);
        last = row->index;
        /* Writing the row again reads every part of it. */
        struct bytes again = {0};
        PROMISE(record_encode(&again, row, 0) && again.size <= 2 * size);
        bytes_free(&again);
    }
    run_log_close(log);
    close(file.descriptor);
}
