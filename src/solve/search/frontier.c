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

static size_t bytes_of(const struct node *node)
{
    return sizeof *node + node->size;
}

static void load_node(struct archive *archive, struct nodes *nodes)
{
    struct node head = {0};
    ARCHIVE(archive, head);
    struct node *node = archive_may_hold(archive, head.size, 1) ? malloc(bytes_of(&head)) : NULL;
    if (node) {
        *node = head;
        archive_bytes(archive, node->payload, node->size);
    }
    archive->failed |= !node || !nodes_push(nodes, node);
}

void nodes_archive(struct archive *archive, struct nodes *nodes)
{
    size_t count = nodes->count;
    ARCHIVE(archive, count);
    if (archive->loading)
        nodes_free(nodes);
    for (size_t n = 0; n < count && !archive->failed; n++)
        if (archive->loading)
            load_node(archive, nodes);
        else
            archive_bytes(archive, nodes->items[n], bytes_of(nodes->items[n]));
}

static bool comes_first(const struct node *a, const struct node *b)
{
    return a->bound != b->bound ? a->bound > b->bound : a->depth > b->depth;
}

bool frontier_add(struct frontier *frontier, struct node *node)
{
    frontier->bytes += bytes_of(node);
    if (frontier->heap_bytes >= frontier->allowance)
        return nodes_push(&frontier->overflow, node);
    if (!nodes_push(&frontier->heap, node))
        return false;
    frontier->heap_bytes += bytes_of(node);
    struct node **heap = frontier->heap.items;
    size_t at = frontier->heap.count - 1;
    for (; at > 0 && comes_first(node, heap[(at - 1) / 2]); at = (at - 1) / 2)
        heap[at] = heap[(at - 1) / 2];
    heap[at] = node;
    return true;
}

struct node *frontier_take(struct frontier *frontier)
{
    if (frontier->overflow.count > 0) {
        struct node *deepest = frontier->overflow.items[--frontier->overflow.count];
        frontier->bytes -= bytes_of(deepest);
        return deepest;
    }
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
    frontier->heap_bytes -= bytes_of(first);
    frontier->bytes -= bytes_of(first);
    return first;
}

int64_t frontier_bound(const struct frontier *frontier)
{
    int64_t bound = frontier->heap.count > 0 ? frontier->heap.items[0]->bound : INT64_MIN;
    for (size_t n = 0; n < frontier->overflow.count; n++)
        bound = MAX(bound, frontier->overflow.items[n]->bound);
    return bound;
}

static size_t bytes_of_all(const struct nodes *nodes)
{
    size_t bytes = 0;
    for (size_t n = 0; n < nodes->count; n++)
        bytes += bytes_of(nodes->items[n]);
    return bytes;
}

void frontier_archive(struct archive *archive, struct frontier *frontier)
{
    nodes_archive(archive, &frontier->heap);
    nodes_archive(archive, &frontier->overflow);
    frontier->heap_bytes = bytes_of_all(&frontier->heap);
    frontier->bytes = frontier->heap_bytes + bytes_of_all(&frontier->overflow);
}

void frontier_free(struct frontier *frontier)
{
    nodes_free(&frontier->heap);
    nodes_free(&frontier->overflow);
}
