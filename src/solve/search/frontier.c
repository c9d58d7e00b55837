#include "solve/search/frontier.h"

#include "base/array.h"

#include <stdlib.h>

bool nodes_push(struct nodes *nodes, struct node *node)
{
    if (nodes->count == nodes->capacity &&
        !array_grow(&nodes->items, &nodes->capacity, nodes->count + 1, sizeof(struct node *))) {
        free(node);
        return false;
    }
    nodes->items[nodes->count++] = node;
    return true;
}

void nodes_free(struct nodes *nodes)
{
    while (nodes->count > 0)
        free(nodes->items[--nodes->count]);
    free(nodes->items);
    *nodes = (struct nodes){0};
}

static bool comes_first(const struct node *a, const struct node *b)
{
    return a->bound != b->bound ? a->bound > b->bound : a->depth > b->depth;
}

bool frontier_add(struct frontier *frontier, struct node *node)
{
    if (frontier->heap_bytes >= frontier->allowance)
        return nodes_push(&frontier->overflow, node);
    if (!nodes_push(&frontier->heap, node))
        return false;
    frontier->heap_bytes += sizeof *node + node->size;
    struct node **heap = frontier->heap.items;
    size_t at = frontier->heap.count - 1;
    for (; at > 0 && comes_first(node, heap[(at - 1) / 2]); at = (at - 1) / 2)
        heap[at] = heap[(at - 1) / 2];
    heap[at] = node;
    return true;
}

struct node *frontier_take(struct frontier *frontier)
{
    if (frontier->overflow.count > 0)
        return frontier->overflow.items[--frontier->overflow.count];
    if (frontier->heap.count == 0)
        return NULL;
    struct node **heap = frontier->heap.items;
    const size_t count = --frontier->heap.count;
    struct node *first = heap[0], *last = heap[count];
    size_t at = 0;
    for (size_t child = 1; child < count; at = child, child = 2 * at + 1) {
        child += child + 1 < count && comes_first(heap[child + 1], heap[child]);
        if (!comes_first(heap[child], last))
            break;
        heap[at] = heap[child];
    }
    heap[at] = last;
    frontier->heap_bytes -= sizeof *first + first->size;
    return first;
}

int64_t frontier_bound(const struct frontier *frontier)
{
    int64_t bound = frontier->heap.count > 0 ? frontier->heap.items[0]->bound : INT64_MIN;
    for (size_t n = 0; n < frontier->overflow.count; n++)
        bound = MAX(bound, frontier->overflow.items[n]->bound);
    return bound;
}

void frontier_free(struct frontier *frontier)
{
    nodes_free(&frontier->heap);
    nodes_free(&frontier->overflow);
}
