/* A dive with all that it owns. It is the same on the rank of its tree and on one that helps. */
#ifndef DMCLP_SOLVE_SEARCH_DIVE_H
#define DMCLP_SOLVE_SEARCH_DIVE_H

#include "solve/search/frontier.h"

struct dive_output {
    struct nodes stack;
    const struct node *parent; /* the node being explored */
    unsigned char *notes;
    size_t note_size, note_bytes, note_capacity;
};

struct dive_slot {
    _Alignas(64) struct dive dive; /* threads write here, so slots share no cache line */
    struct dive_output output;
    const struct engine *engine;
    const void *shared;
    bool done;
};

/* NULL means out of memory. */
struct dive_slot *dive_slot_new(const struct search *search, const struct engine *engine,
                                const void *shared);
void dive_slot_free(struct dive_slot *slot);

/* Readies a slot that has no nodes and no notes, with the search's plan. */
void dive_prepare(struct dive_slot *slot, int64_t quota);

/* Explores the slot's nodes depth first, until they or the quota run out or the search must halt.
 * If the arena fails, nodes are missing. */
void dive_run(struct dive_slot *slot, struct arena *arena);

/* Its nodes and notes, its counts, and its plan if that beats the search's. Loading replaces them.
 */
void dive_archive(struct archive *archive, struct dive_slot *slot);

#endif
