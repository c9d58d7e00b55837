/* A pair table or a labelled matrix, on its way to an instance's matrices. */
#ifndef DMCLP_IO_TABLE_PAIRS_PAIRS_H
#define DMCLP_IO_TABLE_PAIRS_PAIRS_H

#include "io/table/places/places.h"

#include <math.h>

/* The two ends of a pair: from and to, or a matrix's row and column. */
enum { END_FROM, END_TO, ENDS };

/* The line of a pair that --self-pairs adds. Any that the table has goes first. */
enum { ADDED_LINE = INT32_MAX };

/* As read, it has indices into the table's own ids. Joining turns those into the positions of a
 * site, a point and an interval. */
struct table_pair {
    union {
        int32_t ids[ENDS];
        struct {
            int32_t site, point;
        };
    };
    int32_t interval, line;
    double value; /* a degree, or a distance as in model/reach.h; infinity if the cell has none */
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
    const struct table_settings *settings;
    struct places *sites, *points;

    const char *noun;    /* distance, degree or signal */
    const char *measure; /* the heading that may state their unit; that of a matrix is its corner */
    bool is_matrix;
    int32_t id_columns[ENDS]; /* a matrix has only the first */
    int32_t value_column, interval_column;
    struct quoted time_name; /* of a column like hour that is not used; or empty */
    bool sides_are_stated;   /* else the way that the ids join settles site_end */
    int site_end;

    struct id_set ends[ENDS], intervals;
    struct labels interval_names; /* if the table gives the intervals' times of day */
    struct table_pair *list;
    size_t count, capacity;
    size_t no_routes; /* values that are blank, NA or the like */
    size_t codes;     /* signals that no receiver can see */
};

/* In this order, once the first four fields are set. Free the pairs even if a step fails. */
dmclp_status pairs_open(struct pairs *pairs);
dmclp_status pairs_read(struct pairs *pairs);
/* A file that was not given gets its count and ids from the table. */
dmclp_status pairs_join(struct pairs *pairs);
/* `*intervals` is the number that other inputs give, or 1. The table may raise it from 1. */
dmclp_status pairs_join_intervals(struct pairs *pairs, int32_t *intervals);
/* Doubts zeros that seem to stand for no route. Adds the pairs of each place with itself under
 * --self-pairs, or else doubts their absence. The instance has its ids and geometry. */
dmclp_status pairs_settle_zeros(struct pairs *pairs, const struct instance *instance);
/* Gives the instance its matrices, and the distances that they came from. */
dmclp_status pairs_fill(struct pairs *pairs, struct instance *instance);
void pairs_free(struct pairs *pairs);

dmclp_status pairs_append(struct pairs *pairs, struct table_pair pair);

static inline bool pairs_are_degrees(const struct pairs *pairs)
{
    return pairs->settings->measure == MEASURE_UNKNOWN;
}

/* A value as the table has it. */
static inline double pair_as_written(const struct pairs *pairs, double value)
{
    return pairs->settings->measure == MEASURE_SIGNALS ? 0 - value : value;
}

static inline int32_t pair_degree(const struct pairs *pairs, struct radii radii, double value)
{
    if (!pairs_are_degrees(pairs))
        return radii_degree(radii, value);
    return isinf(value) ? 0 : degree_of_fraction(value);
}

/* The number of intervals that have pairs of their own. */
static inline int32_t pairs_intervals(const struct pairs *pairs, const struct instance *instance)
{
    return pairs->intervals.ids.count > 0 ? instance->intervals : 1;
}

#endif
