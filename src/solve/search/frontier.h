/* The open nodes of a tree. They come out by highest bound while they fit in their memory
 * allowance. Past it, further nodes come out last in, first out, which is depth first and needs
 * little room. */
#ifndef DMCLP_SOLVE_SEARCH_FRONTIER_H
#define DMCLP_SOLVE_SEARCH_FRONTIER_H

#include "solve/search/tree.h"

/* A list that owns its nodes. All zeros is empty. */
struct nodes {
    struct node **items;
    size_t count, capacity;
};

/* Like frontier_add, it frees the node and returns false if memory runs out. */
bool nodes_push(struct nodes *nodes, struct node *node);
void nodes_free(struct nodes *nodes);

/* Loading replaces the nodes. */
void nodes_archive(struct archive *archive, struct nodes *nodes);

struct frontier {
    struct nodes heap, overflow;
    size_t bytes, heap_bytes, allowance;
};

bool frontier_add(struct frontier *frontier, struct node *node);

/* The caller frees the node. NULL if there is none. */
struct node *frontier_take(struct frontier *frontier);

/* The highest bound, or INT64_MIN if there is no node. */
int64_t frontier_bound(const struct frontier *frontier);
void frontier_free(struct frontier *frontier);
void frontier_archive(struct archive *archive, struct frontier *frontier);

static inline size_t frontier_count(const struct frontier *frontier)
{
    return frontier->heap.count + frontier->overflow.count;
}

#endif
