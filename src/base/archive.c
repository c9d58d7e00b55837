#include "base/archive.h"

#include <string.h>

bool archive_require(struct archive *archive, bool condition)
{
    archive->failed |= archive->loading && !condition;
    return !archive->failed;
}

bool archive_may_hold(struct archive *archive, size_t count, size_t item_size)
{
    return archive_require(archive,
                           count <= (archive->size ? archive->size : PTRDIFF_MAX) / item_size);
}

void archive_bytes(struct archive *archive, void *bytes, size_t size)
{
    if (archive->failed || size == 0)
        return;
    archive->failed = (archive->loading ? fread(bytes, size, 1, archive->file)
                                        : fwrite(bytes, size, 1, archive->file)) != 1;
}

void archive_flag(struct archive *archive, bool *flag)
{
    unsigned char byte = !archive->loading && *flag;
    ARCHIVE(archive, byte);
    if (archive->loading)
        *flag = byte != 0;
}

void archive_array(struct archive *archive, void *items_address, size_t count, size_t item_size)
{
    void *items;
    if (!archive_may_hold(archive, count, item_size))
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
