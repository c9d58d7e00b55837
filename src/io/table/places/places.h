/* A file of points or of sites: a row for each, with its id, position, weights and radii. */
#ifndef DMCLP_IO_TABLE_PLACES_PLACES_H
#define DMCLP_IO_TABLE_PLACES_PLACES_H

#include "io/table/sheet/sheet.h"

enum place_kind { PLACE_POINT, PLACE_SITE };

/* A file that was not given has only what its sheet needs to open, and its settings. */
struct places {
    enum place_kind kind;
    const char *noun, *id_option; /* such as site and --site-id */
    const struct table_settings *settings;
    struct sheet sheet; /* once it is read, only its header is left */

    /* Each column may be NO_COLUMN. A geometry is both the x and the y column. */
    int32_t id_column, x_column, y_column, srid_column, radius_column, outer_radius_column,
        rule_column;
    int32_t *weight_columns;
    struct labels weight_names;
    int32_t weight_count; /* 0 for unit weights */
    int32_t attribute_columns[MOST_CANDIDATES];
    bool counts_rows;           /* no column of the user's own, and no option, gives the ids */
    bool has_named_coordinates; /* those of --coordinates */
    bool skips_origin;          /* places at 0, 0 count as incomplete */
    bool states_unit;           /* in the headings of the coordinates */
    enum metric metric;
    long srid; /* the coordinate system that the rows state, or 0 */

    int32_t count;
    struct labels ids; /* empty if the rows count from 1 */
    struct labels looks;
    int32_t *lines;
    struct position *positions; /* or NULL */
    double *weights;            /* count x weight_count */
    struct radii *radii;        /* or NULL */
    struct attributes attributes;
    struct labels rule_cells;  /* of the column of --require-where */
    struct labels skipped_ids; /* of --skip-incomplete */
    size_t column_capacity, line_capacity, position_capacity, weight_capacity, radius_capacity;
};

/* Free the places even if this fails. Beside a pair table, positions serve only maps, so trouble
 * with them is no error. */
dmclp_status places_read(struct places *places, const char *path);
void places_free(struct places *places);

/* Whether an unused column's cells are all filled in, and differ. */
bool places_differ_in(const struct places *places, int32_t attribute);

/* Whether its cells are the places' ids. */
bool places_repeat_ids(const struct places *places, int32_t attribute);

/* Marks the rows that --require-where picks as required. */
dmclp_status places_require_where(const struct places *places, uint8_t *site_rules);

/* Stops at an unused column that may hold weights, ids or intervals. */
dmclp_status places_doubt_columns(const struct places *places);

/* Settles what the coordinates are. Call while the files are open. */
dmclp_status map_settle_metrics(struct places *sites, struct places *points);

/* Brings the sites' own radii to the unit of the distances, and raises `widest` to them. `measure`
 * is the pair table's heading that may state that unit, or NULL. */
dmclp_status map_convert_radii(struct places *sites, const struct places *points,
                               const char *measure, struct radii *widest);

/* Whether the sites have the points' ids, in their order. */
bool sites_are_points(const struct instance *instance);

/* Moves the positions into the instance, and tells how distances are measured. `sites` is empty if
 * the sites are the points. */
dmclp_status map_fill(struct places *sites, struct places *points, struct instance *instance);

/* The steps of places_read that have files of their own, in its order. */
dmclp_status places_choose_columns(struct places *places);
dmclp_status places_choose_coordinates(struct places *places);
dmclp_status places_choose_weights(struct places *places);
dmclp_status places_doubt_origin(struct places *places);

static inline const char *places_cell(const struct places *places, int32_t place, int32_t attribute)
{
    const struct labels *cells = &places->attributes.cells;
    return cells->text + cells->start[place * places->attributes.names.count + attribute];
}

static inline bool is_at_origin(struct position position)
{
    return position.x == 0 && position.y == 0;
}

static inline bool places_have_geometry(const struct places *places)
{
    return places->x_column == places->y_column;
}

static inline bool places_have_radii(const struct places *places)
{
    return places->radius_column != NO_COLUMN || places->outer_radius_column != NO_COLUMN;
}

/* Whether these are the sites: their own file, or the points in its stead. */
static inline bool places_serve(const struct places *places)
{
    const struct table_options *options = places->sheet.options;
    return places->kind == PLACE_SITE || (!options->sites && !pair_table_path(options));
}

#endif
