#include "base/arena.h"

#include "base/array.h"
#include "base/memory_limit.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

enum { ALIGNMENT = 64, CHECKED_BYTES = 8 << 20 };

/* Under the address sanitizer every array is a block of its own, so that overruns show. */
#ifdef __SANITIZE_ADDRESS__
enum { BLOCK_BYTES = 0 };
#else
enum { BLOCK_BYTES = 1 << 20 };
#endif

struct arena_block {
    struct arena_block *next;
    size_t size;
    _Alignas(ALIGNMENT) unsigned char bytes[];
};

/* Under a cgroup no allocation fails: the process is killed. So large arenas look first. */
static bool has_room(struct arena *arena, size_t size)
{
    arena->unchecked += size;
    if (arena->unchecked < CHECKED_BYTES)
        return true;
    arena->unchecked = 0;
    return (double)size + CHECKED_BYTES < memory_at_hand();
}

/* Moves on to the next block, which is replaced if it is too small. */
static bool advance(struct arena *arena, size_t size)
{
    struct arena_block **link = arena->top.block ? &arena->top.block->next : &arena->first;
    struct arena_block *old = *link;
    if (!old || old->size < size || (BLOCK_BYTES == 0 && old->size != size)) {
        size = MAX(size, (size_t)BLOCK_BYTES + ALIGNMENT);
        struct arena_block *block =
            has_room(arena, size) ? aligned_alloc(ALIGNMENT, sizeof *block + size) : NULL;
        if (!block)
            return false;
        block->next = old ? old->next : NULL;
        block->size = size;
        free(old);
        *link = block;
    }
    arena->top = (struct arena_mark){*link, 0};
    return true;
}

void *arena_take(struct arena *arena, size_t count, size_t item_size)
{
    size_t size;
    if (!__builtin_mul_overflow(count, item_size, &size) && size < PTRDIFF_MAX / 2) {
        size = (size + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
        const struct arena_block *block = arena->top.block;
        if ((block && size <= block->size - arena->top.used) || advance(arena, size)) {
            arena->top.used += size;
            return arena->top.block->bytes + arena->top.used - size;
        }
    }
    arena->failed = true;
    return NULL;
}

void *arena_take_zeros(struct arena *arena, size_t count, size_t item_size)
{
    void *items = arena_take(arena, count, item_size);
    return items ? memset(items, 0, count * item_size) : NULL;
}

char *arena_copy_text(struct arena *arena, const char *text)
{
    char *copy = text ? TAKE(arena, char, strlen(text) + 1) : NULL;
    return copy ? memcpy(copy, text, strlen(text) + 1) : NULL;
}

void arena_rewind(struct arena *arena, struct arena_mark mark)
{
    arena->top = mark;
}

void arena_reset(struct arena *arena)
{
    *arena = (struct arena){.first = arena->first};
}

void arena_free(struct arena *arena)
{
    while (arena->first) {
        struct arena_block *next = arena->first->next;
        free(arena->first);
        arena->first = next;
    }
    arena_reset(arena);
}
