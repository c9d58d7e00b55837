/* Sparse degrees, stored by point. Points with equal degrees share one row, so millions of points
 * around a few sites take little more than four bytes each. */
#ifndef DMCLP_MODEL_MATRIX_H
#define DMCLP_MODEL_MATRIX_H

#include "base/hash_table.h"

struct entry {
    int32_t site, degree;
};

/* Entries by ascending site, with degrees above 0. */
struct row {
    const struct entry *entries;
    int32_t count;
};

/* All zeros is a matrix of no points. */
struct matrix {
    int32_t points, rows;
    int32_t *row_of; /* per point */
    int64_t *start;  /* per row, and one more: where its entries begin */
    struct entry *entries;
    bool is_shared; /* the arrays are another matrix's */

    /* Only while points are being added. */
    size_t point_capacity, start_capacity, entry_capacity;
    struct hash_table table; /* of the rows */
};

/* Appends the next point. False means out of memory. */
bool matrix_add_point(struct matrix *matrix, struct row row);

/* Finds an equal row or appends this one, without a point for it. -1 means out of memory. */
int32_t matrix_add_row(struct matrix *matrix, struct row row);

/* Call after the last point: frees what only building needed. */
void matrix_finish(struct matrix *matrix);
void matrix_free(struct matrix *matrix);

/* Whether any degree is above 0 and below `full`. */
bool matrix_has_degree_below(const struct matrix *matrix, int32_t full);

bool matrix_equal(const struct matrix *a, const struct matrix *b);

/* Continues a hash. Results store what it gives, so it must never change. */
uint64_t matrix_hash(uint64_t hash, const struct matrix *matrix);

static inline struct row matrix_row(const struct matrix *matrix, int32_t row)
{
    const int64_t start = matrix->start[row];
    return (struct row){matrix->entries + start, (int32_t)(matrix->start[row + 1] - start)};
}

static inline struct row matrix_point(const struct matrix *matrix, int32_t point)
{
    return matrix_row(matrix, matrix->row_of[point]);
}

static inline int64_t matrix_entry_count(const struct matrix *matrix)
{
    return matrix->rows > 0 ? matrix->start[matrix->rows] : 0;
}

#endif
