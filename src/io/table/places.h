/* A file of points or of sites: a row for each, with its id, position and weights. */
#ifndef DMCLP_IO_TABLE_PLACES_H
#define DMCLP_IO_TABLE_PLACES_H

#include "io/table/sheet.h"

enum place_kind { PLACE_POINT, PLACE_SITE };

/* All zeros stands for a file that was not given. */
struct places {
    enum place_kind kind;
    struct sheet sheet; /* it stays open, to explain ids that do not join */

    int32_t id_column, x_column, y_column; /* each may be NO_COLUMN */
    enum metric metric;
    bool has_named_coordinates; /* those of --coordinates */
    int32_t *weight_columns;
    int32_t weight_count; /* 0 for unit weights */

    int32_t count;
    struct labels ids;          /* empty if the rows count from 1 */
    struct position *positions; /* or NULL */
    double *weights;            /* count x weight_count */
    size_t column_capacity, position_capacity, weight_capacity;
};

/* Free the places even if this fails. Beside a pair table, positions serve only maps, so trouble
 * with them is no error. */
dmclp_status places_read(struct places *places, enum place_kind kind,
                         const struct table_reading *reading);
void places_free(struct places *places);

/* Marks the rows that --require-where picks as required. */
dmclp_status places_require_where(struct places *places, uint8_t *site_rules);

/* Chooses the columns of an open sheet. */
dmclp_status places_choose_columns(struct places *places);

static inline const char *place_noun(enum place_kind kind)
{
    return kind == PLACE_SITE ? "site" : "point";
}

static inline const char *place_id_option(enum place_kind kind)
{
    return kind == PLACE_SITE ? "--site-id" : "--point-id";
}

static inline bool has_pair_table(const struct table_options *options)
{
    return options->distances || options->degrees;
}

#endif
