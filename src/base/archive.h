/* Writes values to a stream, or reads them back, by the same calls. So one function lists the parts
 * of a structure for both. Bytes are kept as they are in memory, which suits only the same program.
 */
#ifndef DMCLP_BASE_ARCHIVE_H
#define DMCLP_BASE_ARCHIVE_H

#include "base/arena.h"

#include <stdio.h>

struct archive {
    FILE *file;
    bool loading;
    struct arena *arena; /* for the arrays that are loaded */
    bool failed;         /* once it is set, nothing more is read or written */
};

void archive_bytes(struct archive *archive, void *bytes, size_t size);
#define ARCHIVE(archive, value) archive_bytes(archive, &(value), sizeof(value))

/* Loading takes the array from the arena, and stores its address at `items_address`. */
void archive_array(struct archive *archive, void *items_address, size_t count, size_t item_size);
#define ARCHIVE_ARRAY(archive, items, count)                                                       \
    archive_array(archive, &(items), count, sizeof *(items))

#endif
