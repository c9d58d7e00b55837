#include "base/archive.h"

#include <string.h>

void archive_bytes(struct archive *archive, void *bytes, size_t size)
{
    if (archive->failed || size == 0)
        return;
    archive->failed = (archive->loading ? fread(bytes, size, 1, archive->file)
                                        : fwrite(bytes, size, 1, archive->file)) != 1;
}

void archive_array(struct archive *archive, void *items_address, size_t count, size_t item_size)
{
    void *items;
    if (archive->failed)
        return;
    if (archive->loading) {
        items = arena_take(archive->arena, count, item_size);
        memcpy(items_address, &items, sizeof items);
        archive->failed = !items;
    } else {
        memcpy(&items, items_address, sizeof items);
    }
    archive_bytes(archive, items, count * item_size);
}
