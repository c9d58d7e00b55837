/* A file of points or of sites: a row for each, with its id, position, weights and radii. */
#ifndef DMCLP_IO_TABLE_PLACES_PLACES_H
#define DMCLP_IO_TABLE_PLACES_PLACES_H

#include "io/table/sheet/near_miss.h"
#include "io/table/sheet/settings.h"
#include "io/table/sheet/sheet.h"

enum place_kind { PLACE_POINT, PLACE_SITE };

/* All zeros stands for a file that was not given. */
struct places {
    enum place_kind kind;
    const struct table_settings *settings;
    struct sheet sheet; /* it stays open, to explain ids that do not join */

    /* Each column may be NO_COLUMN. A geometry is both the x and the y column. */
    int32_t id_column, x_column, y_column, srid_column, radius_column, outer_radius_column,
        rule_column;
    int32_t *weight_columns;
    int32_t weight_count; /* 0 for unit weights */
    int32_t attribute_columns[MOST_CANDIDATES];
    bool counts_rows;           /* no column of the user's own, and no option, gives the ids */
    bool has_named_coordinates; /* those of --coordinates */
    bool states_unit;           /* in the headings of the coordinates */
    enum metric metric;
    long srid; /* the coordinate system that the rows state, or 0 */

    int32_t count;
    struct labels ids; /* empty if the rows count from 1 */
    struct lookalikes lookalikes;
    struct position *positions; /* or NULL */
    double *weights;            /* count x weight_count */
    struct radii *radii;        /* or NULL */
    struct attributes attributes;
    bool *is_skipped; /* per row of the file, under --skip-incomplete; or NULL */
    struct labels skipped_ids;
    size_t column_capacity, position_capacity, weight_capacity, radius_capacity, skip_capacity;
};

/* Free the places even if this fails. Beside a pair table, positions serve only maps, so trouble
 * with them is no error. */
dmclp_status places_read(struct places *places, enum place_kind kind,
                         const struct table_settings *settings,
                         const struct table_reading *reading);
void places_free(struct places *places);

/* Moves the sheet to the next place, past skipped rows. `*row` counts the file's rows; begin with
 * 0, which rewinds. */
bool places_next(struct places *places, int32_t *row);

/* The line of the file on which a place stands. */
int32_t places_line(struct places *places, int32_t place);

/* The place that has this id, or else one whose id looks the same; or -1. */
int32_t places_find(const struct places *places, const char *id);

/* Marks the rows that --require-where picks as required. */
dmclp_status places_require_where(struct places *places, uint8_t *site_rules);

/* Stops at an unused column that may hold weights, ids or intervals. */
dmclp_status places_doubt_columns(struct places *places);

/* The steps of places_read that have files of their own, in its order. */
dmclp_status places_choose_columns(struct places *places);
dmclp_status places_choose_coordinates(struct places *places);
dmclp_status places_choose_id(struct places *places);
dmclp_status places_choose_weights(struct places *places);
void places_infer_id(struct places *places);
dmclp_status places_doubt_origin(struct places *places);

static inline bool places_have_geometry(const struct places *places)
{
    return places->x_column == places->y_column;
}

static inline bool places_are_given(const struct places *places)
{
    return places->sheet.path != NULL;
}

/* Whether these are the sites: their own file, or the points in its stead. */
static inline bool places_serve(const struct places *places)
{
    const struct table_options *options = places->sheet.reading->options;
    return places->kind == PLACE_SITE || (!options->sites && !has_pair_table(options));
}

static inline const char *place_noun(enum place_kind kind)
{
    return kind == PLACE_SITE ? "site" : "point";
}

static inline const char *place_id_option(enum place_kind kind)
{
    return kind == PLACE_SITE ? "--site-id" : "--point-id";
}

#endif
