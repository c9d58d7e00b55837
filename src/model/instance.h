/* One problem as the user states it. It is read-only once checked, so threads may share it. */
#ifndef DMCLP_MODEL_INSTANCE_H
#define DMCLP_MODEL_INSTANCE_H

#include "base/error.h"
#include "base/hash_table.h"
#include "model/labels.h"
#include "model/reach.h"

enum site_rule { SITE_FREE, SITE_REQUIRED, SITE_FORBIDDEN };
enum metric { METRIC_NONE, METRIC_PLANE, METRIC_EARTH };

/* On the earth, x is the longitude and y the latitude, in degrees. */
struct position {
    double x, y;
};

struct geometry {
    enum metric metric;
    double earth_radius;             /* metres */
    struct position *sites, *points; /* each NULL if unknown */
};

/* Columns of the user's table that the model does not use, such as a site's address. */
struct attributes {
    struct labels names;
    struct labels cells; /* row by row; they may repeat, and have no index */
};

void attributes_free(struct attributes *attributes);

/* The instance owns every array that is not marked as shared. datasets.c lists them. */
struct instance {
    int32_t sites, points, intervals;
    double *times;   /* intervals + 1 */
    int32_t *k;      /* per interval; it counts the required sites */
    double *weights; /* intervals x points */
    int32_t matrix_count;
    struct matrix *matrices;        /* room for one per interval */
    int32_t *matrix_of;             /* per interval: intervals may share a matrix */
    struct hash_table matrix_table; /* for instance_set_matrix */

    /* The rest may be NULL or empty. */
    uint8_t *site_rules; /* an enum site_rule per site */
    uint8_t *start;      /* per site: 1 if it is open before the first interval */
    double *multipliers; /* intervals x points, for separation with a table */
    struct labels site_ids, point_ids;
    struct geometry geometry;
    struct reach reach;
    struct labels interval_names;
    struct attributes site_attributes, point_attributes;
    bool shares_details; /* the datasets that are details are another instance's */
};

/* Has the times 0, 1, ..., zeros for k and weights, and no matrix yet. NULL means out of memory. */
struct instance *instance_new(int32_t sites, int32_t points, int32_t intervals);
void instance_free(struct instance *instance);

/* A copy to edit. It has no multipliers. Its degrees and its details it shares with the base, which
 * must outlive it. NULL means out of memory. */
struct instance *instance_derive(const struct instance *base);

/* Gives an instance that has no optional datasets the base's: its details shared, and the rest
 * copied. The distances are left out. False means out of memory. */
bool instance_share_details(struct instance *instance, const struct instance *base);

/* Drops all that is known of single points, but for their weights and degrees; and the sites'
 * places, unless they are shared. */
void instance_forget_points(struct instance *instance);

/* Gives an interval this matrix, which it takes over. An equal one that is there already is shared.
 */
void instance_set_matrix(struct instance *instance, int32_t interval, struct matrix *matrix);

/* Checks times, k, weights and site rules. Readers check the degrees as they convert them. */
dmclp_status instance_check(const struct instance *instance, struct error *error);

static inline const struct matrix *instance_matrix(const struct instance *instance,
                                                   int32_t interval)
{
    return &instance->matrices[instance->matrix_of[interval]];
}

static inline double *instance_weights(const struct instance *instance, int32_t interval)
{
    return instance->weights + (size_t)interval * instance->points;
}

static inline enum site_rule instance_site_rule(const struct instance *instance, int32_t site)
{
    return instance->site_rules ? (enum site_rule)instance->site_rules[site] : SITE_FREE;
}

#endif
