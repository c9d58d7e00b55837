/* A stack of scratch memory that keeps its blocks, so that repeated solves allocate nothing.
 * Take several arrays, then test `failed` once before touching any. One thread uses an arena. */
#ifndef DMCLP_BASE_ARENA_H
#define DMCLP_BASE_ARENA_H

#include <stdbool.h>
#include <stddef.h>

struct arena_mark {
    struct arena_block *block;
    size_t used;
};

/* All zeros is an empty arena. */
struct arena {
    struct arena_block *first;
    struct arena_mark top; /* save it, and pass it to arena_rewind */
    size_t unchecked;      /* bytes allocated since the last look at the memory at hand */
    bool failed;           /* set when memory runs out, until arena_reset */
};

/* Aligned to 64 bytes. */
__attribute__((malloc)) void *arena_take(struct arena *arena, size_t count, size_t item_size);
__attribute__((malloc)) void *arena_take_zeros(struct arena *arena, size_t count, size_t item_size);
#define TAKE(arena, type, count) ((type *)arena_take(arena, count, sizeof(type)))
#define TAKE_ZEROS(arena, type, count) ((type *)arena_take_zeros(arena, count, sizeof(type)))

/* A copy of the text. NULL stays NULL. */
char *arena_copy_text(struct arena *arena, const char *text);

/* Gives back all that was taken since the mark. */
void arena_rewind(struct arena *arena, struct arena_mark mark);
void arena_reset(struct arena *arena);
void arena_free(struct arena *arena);

#endif
