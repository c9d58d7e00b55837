/* Writes values to a stream, or reads them back, by the same calls. So one function lists the parts
 * of a structure for both. Bytes are kept as they are in memory, which suits only the same program.
 */
#ifndef DMCLP_BASE_ARCHIVE_H
#define DMCLP_BASE_ARCHIVE_H

#include "base/arena.h"

#include <stdint.h>
#include <stdio.h>

struct archive {
    FILE *file;
    bool loading;
    struct arena *arena; /* for the arrays that are loaded */
    bool failed;         /* once it is set, nothing more is read or written */
    size_t size;         /* of a stream that may be forged; otherwise 0 */
};

/* Counts of work or nodes stay far below this, so that sums of them cannot overflow. */
#define MOST_ARCHIVED ((int64_t)1 << 56)

/* Fails a load whose values do not meet the condition. Says whether the archive is still good. */
bool archive_require(struct archive *archive, bool condition);

/* Requires that the stream is long enough for so many items. Ask before making room for them. */
bool archive_may_hold(struct archive *archive, size_t count, size_t item_size);

void archive_bytes(struct archive *archive, void *bytes, size_t size);
#define ARCHIVE(archive, value) archive_bytes(archive, &(value), sizeof(value))
#define ARCHIVE_WITHIN(archive, value, least, most)                                                \
    (ARCHIVE(archive, value), archive_require(archive, (value) >= (least) && (value) <= (most)))
#define ARCHIVE_COUNT(archive, value) ARCHIVE_WITHIN(archive, value, 0, MOST_ARCHIVED)

/* Any byte loads as true or false. */
void archive_flag(struct archive *archive, bool *flag);

/* Loading takes the array from the arena, and stores its address at `items_address`. */
void archive_array(struct archive *archive, void *items_address, size_t count, size_t item_size);
#define ARCHIVE_ARRAY(archive, items, count)                                                       \
    archive_array(archive, &(items), count, sizeof *(items))

#endif
