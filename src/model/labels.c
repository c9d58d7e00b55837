#include "model/labels.h"

#include "base/array.h"
#include "base/hash.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char *id_at(const struct labels *labels, int32_t index)
{
    return labels->text + labels->start[index];
}

static uint64_t hash_of(const char *id)
{
    return hash_bytes(0, id, strlen(id));
}

/* Without such an id, the probe ends where it belongs. */
static int32_t find(const struct labels *labels, const char *id, struct probe *probe)
{
    while (probe_next(probe))
        if (strcmp(id_at(labels, probe->index), id) == 0)
            return probe->index;
    return -1;
}

/* False if an equal id is there already. */
static bool enter(struct labels *labels, int32_t index, uint64_t hash)
{
    struct probe probe = probe_start(labels->table, hash);
    if (find(labels, id_at(labels, index), &probe) >= 0)
        return false;
    probe_put(&probe, index);
    return true;
}

bool labels_index(struct labels *labels, int32_t *repeat)
{
    enum { BATCH = 32 };
    const size_t count = MAX(hash_table_size((size_t)labels->count + 1), 64);
    uint32_t *slots = array_new(count, sizeof *slots);
    if (!slots)
        return false;
    free(labels->table.slots);
    labels->table = (struct hash_table){count, slots};
    *repeat = -1;
    /* The slots of a batch are fetched together, so that their cache misses overlap. */
    for (int32_t first = 0; first < labels->count; first += BATCH) {
        const int32_t size = MIN(BATCH, labels->count - first);
        uint64_t hashes[BATCH];
        for (int32_t at = 0; at < size; at++) {
            hashes[at] = hash_of(id_at(labels, first + at));
            __builtin_prefetch(&slots[hashes[at] & (count - 1)], 1);
        }
        for (int32_t at = 0; at < size; at++)
            if (!enter(labels, first + at, hashes[at]) && *repeat < 0)
                *repeat = first + at;
    }
    return true;
}

bool labels_append(struct labels *labels, const char *id)
{
    const size_t size = strlen(id) + 1;
    if (!ARRAY_RESERVE(labels->text, labels->text_capacity, labels->text_size + size) ||
        !ARRAY_RESERVE(labels->start, labels->start_capacity, (size_t)labels->count + 1))
        return false;
    memcpy(labels->text + labels->text_size, id, size);
    labels->start[labels->count++] = labels->text_size;
    labels->text_size += size;
    return true;
}

bool labels_add(struct labels *labels, const char *id)
{
    int32_t repeat;
    if ((hash_table_is_full(labels->table, labels->count) && !labels_index(labels, &repeat)) ||
        !labels_append(labels, id))
        return false;
    enter(labels, labels->count - 1, hash_of(id));
    return true;
}

int32_t labels_find(const struct labels *labels, const char *id)
{
    struct probe probe = probe_start(labels->table, hash_of(id));
    return labels->count > 0 ? find(labels, id, &probe) : -1;
}

int32_t labels_first_absent(const struct labels *wanted, const struct labels *labels)
{
    for (int32_t at = 0; at < wanted->count; at++)
        if (labels_find(labels, id_at(wanted, at)) < 0)
            return at;
    return -1;
}

int32_t labels_resolve(const struct labels *labels, int32_t count, const char *id)
{
    if (labels->count > 0)
        return labels_find(labels, id);
    char *end;
    const long long number = strtoll(id, &end, 10);
    return *id >= '1' && *id <= '9' && *end == '\0' && number <= count ? (int32_t)number - 1 : -1;
}

const char *labels_get(const struct labels *labels, int32_t index, struct label_space *space)
{
    if (labels->count > 0)
        return id_at(labels, index);
    snprintf(space->text, sizeof space->text, "%d", index + 1);
    return space->text;
}

bool labels_copy(const struct labels *from, struct labels *to)
{
    for (int32_t index = 0; index < from->count; index++)
        if (!labels_add(to, LABEL(from, index)))
            return false;
    return true;
}

void labels_free(struct labels *labels)
{
    free(labels->text);
    free(labels->start);
    free(labels->table.slots);
    *labels = (struct labels){0};
}
