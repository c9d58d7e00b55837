/* A pair table or a labelled matrix, on its way to an instance's matrices. */
#ifndef DMCLP_IO_TABLE_PAIRS_H
#define DMCLP_IO_TABLE_PAIRS_H

#include "io/table/places.h"

/* The two ends of a pair: from and to, or a matrix's row and column. */
enum { END_FROM, END_TO, ENDS };

struct table_pair {
    int32_t ids[ENDS]; /* indices into the ends' ids */
    int32_t interval;  /* an index into the intervals' ids */
    int32_t line;
    double value; /* for no route, a distance of infinity or a degree of 0 */
};

/* The distinct ids of one column, in the order in which they first appear. */
struct id_set {
    struct labels ids;
    int32_t *first_line;
    size_t line_capacity;
    int32_t last; /* the latest one met */

    int32_t *index; /* once joined: per id, its site, point or interval; or -1 if it is skipped */
};

struct pairs {
    struct sheet sheet;
    bool are_degrees;
    struct radii radii;

    bool is_matrix;
    int32_t id_columns[ENDS]; /* a matrix has only the first */
    int32_t value_column, interval_column;
    bool may_hide_intervals; /* it has no interval column, but others that are not used */
    bool sides_are_stated;   /* else the way that the ids join settles site_end */
    int site_end;

    struct id_set ends[ENDS], intervals;
    struct table_pair *list;
    size_t count, capacity;
    size_t no_routes; /* distances that are blank, NA or the like */
};

/* In this order. Free the pairs even if a step fails. */
dmclp_status pairs_read(struct pairs *pairs, struct radii radii,
                        const struct table_reading *reading);
/* A file that was not given gets its count and ids from the table. */
dmclp_status pairs_join(struct pairs *pairs, struct places *sites, struct places *points);
/* `*intervals` is the number that other inputs give, or 1. The table may raise it from 1. */
dmclp_status pairs_join_intervals(struct pairs *pairs, const struct places *points,
                                  int32_t *intervals);
/* Gives the instance its matrices, and the distances that they came from. */
dmclp_status pairs_fill(struct pairs *pairs, struct instance *instance);
void pairs_free(struct pairs *pairs);

/* Tells a matrix from a pair table in an open sheet, and chooses the columns. */
dmclp_status pairs_choose_columns(struct pairs *pairs);

static inline int32_t pair_degree(const struct pairs *pairs, double value)
{
    return pairs->are_degrees ? degree_of_fraction(value) : radii_degree(pairs->radii, value);
}

#endif
