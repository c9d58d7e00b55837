#include "model/matrix.h"

#include "base/array.h"
#include "base/hash.h"

#include <stdlib.h>
#include <string.h>

static bool same_bytes(const void *a, const void *b, size_t size)
{
    return size == 0 || a == b || memcmp(a, b, size) == 0;
}

static struct probe probe_for(const struct matrix *matrix, struct row row)
{
    return probe_start(matrix->table, hash_bytes(0, row.entries, row.count * sizeof *row.entries));
}

/* All rows are hashed again, so it grows in large steps, and at once to any room made for rows. */
static bool grow_table(struct matrix *matrix)
{
    const size_t size = hash_table_size(
        MAX(MIN(4 * (size_t)matrix->rows + 128, INT32_MAX), matrix->start_capacity));
    uint32_t *slots = array_new(size, sizeof *slots);
    if (!slots)
        return false;
    free(matrix->table.slots);
    matrix->table = (struct hash_table){size, slots};
    for (int32_t r = 0; r < matrix->rows; r++) {
        struct probe probe = probe_for(matrix, matrix_row(matrix, r));
        probe_put(&probe, r);
    }
    return true;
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
    if (hash_table_is_full(matrix->table, matrix->rows) && !grow_table(matrix))
        return -1;
    struct probe probe = probe_for(matrix, row);
    while (probe_next(&probe)) {
        const struct row known = matrix_row(matrix, probe.index);
        if (known.count == row.count &&
            same_bytes(known.entries, row.entries, row.count * sizeof *row.entries))
            return probe.index;
    }
    if (!append_row(matrix, row))
        return -1;
    probe_put(&probe, matrix->rows - 1);
    return matrix->rows - 1;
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
    free(matrix->table.slots);
    matrix->table = (struct hash_table){0};
}

void matrix_free(struct matrix *matrix)
{
    if (!matrix->is_shared) {
        free(matrix->row_of);
        free(matrix->start);
        free(matrix->entries);
        free(matrix->table.slots);
    }
    *matrix = (struct matrix){0};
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
