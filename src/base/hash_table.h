/* Finds an item among the caller's numbered items by its hash, with open addressing:
 *
 *     struct probe probe = probe_start(table, hash);
 *     while (probe_next(&probe))
 *         if (item number probe.index is the wanted one)
 *             return probe.index;
 *     probe_put(&probe, the new item's number);
 */
#ifndef DMCLP_BASE_HASH_TABLE_H
#define DMCLP_BASE_HASH_TABLE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* A slot is 0, or has an item's number plus one. The bits that this leaves free hold part of the
 * hash, so that a probe seldom has to fetch another item. */
struct hash_table {
    size_t size;     /* from hash_table_size */
    uint32_t *slots; /* so many, which start as zeros */
};

/* The power of two that so many items fill by at most two thirds. */
static inline size_t hash_table_size(size_t items)
{
    size_t size = 16;
    while (size / 3 * 2 < items)
        size *= 2;
    return size;
}

static inline bool hash_table_is_full(struct hash_table table, size_t items)
{
    return items >= table.size / 3 * 2;
}

struct probe {
    uint32_t *slots;
    uint32_t mask, tag, at;
    int32_t index; /* of the item that was found last */
};

static inline struct probe probe_start(struct hash_table table, uint64_t hash)
{
    const uint32_t mask = (uint32_t)(table.size - 1);
    return (struct probe){table.slots, mask, (uint32_t)(hash >> 32) & ~mask, (uint32_t)hash, -1};
}

/* Goes to the next item that may have the hash. False means that there is none. */
static inline bool probe_next(struct probe *probe)
{
    for (uint32_t slot; (slot = probe->slots[probe->at & probe->mask]) != 0;) {
        probe->at++;
        if ((slot & ~probe->mask) == probe->tag) {
            probe->index = (int32_t)(slot & probe->mask) - 1;
            return true;
        }
    }
    return false;
}

/* Enters an item under the probe's hash. */
static inline void probe_put(struct probe *probe, int32_t index)
{
    while (probe->slots[probe->at & probe->mask] != 0)
        probe->at++;
    probe->slots[probe->at & probe->mask] = probe->tag | (uint32_t)(index + 1);
}

#endif
