#include "model/matrix.h"

#include "base/array.h"
#include "base/hash.h"

#include <stdlib.h>
#include <string.h>

/* An open-addressing table finds the row that equals a new point's. */
struct row_slot {
    uint32_t hash;
    int32_t row_plus_one; /* 0 in an empty slot */
};

static bool same_bytes(const void *a, const void *b, size_t size)
{
    return size == 0 || a == b || memcmp(a, b, size) == 0;
}

static bool grow_slots(struct matrix *matrix)
{
    const size_t count = MAX(4 * matrix->slot_count, 256);
    struct row_slot *slots = array_new(count, sizeof *slots);
    if (!slots)
        return false;
    for (size_t old = 0; old < matrix->slot_count; old++) {
        if (!matrix->slots[old].row_plus_one)
            continue;
        size_t at = matrix->slots[old].hash & (count - 1);
        while (slots[at].row_plus_one)
            at = (at + 1) & (count - 1);
        slots[at] = matrix->slots[old];
    }
    free(matrix->slots);
    matrix->slots = slots;
    matrix->slot_count = count;
    return true;
}

static struct row_slot *find_slot(const struct matrix *matrix, struct row row, uint32_t hash)
{
    for (size_t at = hash;; at++) {
        struct row_slot *slot = &matrix->slots[at & (matrix->slot_count - 1)];
        if (!slot->row_plus_one)
            return slot;
        if (slot->hash != hash)
            continue;
        const struct row known = matrix_row(matrix, slot->row_plus_one - 1);
        if (known.count == row.count &&
            same_bytes(known.entries, row.entries, row.count * sizeof *row.entries))
            return slot;
    }
}

static bool append_row(struct matrix *matrix, struct row row)
{
    const int64_t used = matrix_entry_count(matrix);
    if (!ARRAY_RESERVE(matrix->start, matrix->start_capacity, (size_t)matrix->rows + 2) ||
        !ARRAY_RESERVE(matrix->entries, matrix->entry_capacity, used + row.count + 1))
        return false;
    if (row.count > 0)
        memcpy(matrix->entries + used, row.entries, row.count * sizeof *row.entries);
    matrix->start[matrix->rows] = used;
    matrix->start[++matrix->rows] = used + row.count;
    return true;
}

int32_t matrix_add_row(struct matrix *matrix, struct row row)
{
    if (2 * (size_t)matrix->rows >= matrix->slot_count && !grow_slots(matrix))
        return -1;
    const uint32_t hash = (uint32_t)hash_bytes(0, row.entries, row.count * sizeof *row.entries);
    struct row_slot *slot = find_slot(matrix, row, hash);
    if (!slot->row_plus_one && append_row(matrix, row))
        *slot = (struct row_slot){hash, matrix->rows};
    return slot->row_plus_one - 1;
}

bool matrix_add_point(struct matrix *matrix, struct row row)
{
    if (!ARRAY_RESERVE(matrix->row_of, matrix->point_capacity, (size_t)matrix->points + 1))
        return false;
    const int32_t index = matrix_add_row(matrix, row);
    if (index >= 0)
        matrix->row_of[matrix->points++] = index;
    return index >= 0;
}

void matrix_finish(struct matrix *matrix)
{
    free(matrix->slots);
    matrix->slots = NULL;
    matrix->slot_count = 0;
}

void matrix_free(struct matrix *matrix)
{
    if (!matrix->is_shared) {
        free(matrix->row_of);
        free(matrix->start);
        free(matrix->entries);
        free(matrix->slots);
    }
    *matrix = (struct matrix){0};
}

struct matrix matrix_share(const struct matrix *original)
{
    return (struct matrix){original->points, original->rows,    original->row_of,
                           original->start,  original->entries, .is_shared = true};
}

bool matrix_has_degree_below(const struct matrix *matrix, int32_t full)
{
    for (int64_t at = 0; at < matrix_entry_count(matrix); at++)
        if (matrix->entries[at].degree < full)
            return true;
    return false;
}

bool matrix_equal(const struct matrix *a, const struct matrix *b)
{
    return a->points == b->points && a->rows == b->rows &&
           matrix_entry_count(a) == matrix_entry_count(b) &&
           same_bytes(a->entries, b->entries, matrix_entry_count(a) * sizeof *a->entries) &&
           same_bytes(a->start, b->start, a->rows * sizeof *a->start) &&
           same_bytes(a->row_of, b->row_of, a->points * sizeof *a->row_of);
}

uint64_t matrix_hash(uint64_t hash, const struct matrix *matrix)
{
    hash = hash_bytes(hash, matrix->row_of, matrix->points * sizeof *matrix->row_of);
    hash = hash_bytes(hash, matrix->start, matrix->rows * sizeof *matrix->start);
    return hash_bytes(hash, matrix->entries, matrix_entry_count(matrix) * sizeof *matrix->entries);
}
