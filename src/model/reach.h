/* How an instance's degrees were made from distances. Reports and scenarios use this; the solver
 * sees only the degrees. */
#ifndef DMCLP_MODEL_REACH_H
#define DMCLP_MODEL_REACH_H

#include "model/coverage.h"
#include "model/matrix.h"

/* Cover is full up to the inner radius, and fades until the outer one if that is larger. */
struct radii {
    double inner, outer;
};

/* What the radii apply to. A signal counts as a distance with its sign changed, so that less is
 * better in every measure, and a threshold is a radius likewise. */
enum reach_measure { MEASURE_UNKNOWN, MEASURE_COORDINATES, MEASURE_DISTANCES, MEASURE_SIGNALS };

/* A distance for each entry of each point's row in one matrix. All zeros has no points. */
struct pair_distances {
    int64_t *start; /* per point, and one more */
    double *values;
    bool is_shared; /* the arrays are another instance's */
};

/* All zeros says that nothing is known. */
struct reach {
    enum reach_measure measure;
    struct radii radii;       /* of every site, or the largest of `site_radii` */
    struct radii *site_radii; /* per site, or NULL */
    /* Per matrix, if they came from a table; or NULL. In an unknown measure they only order a
     * point's sites. */
    struct pair_distances *distances;
};

static inline struct radii reach_of_site(const struct reach *reach, int32_t site)
{
    return reach->site_radii ? reach->site_radii[site] : reach->radii;
}

static inline int32_t radii_degree(struct radii radii, double distance)
{
    return degree_of_distance(distance, radii.inner, radii.outer);
}

/* The distance at which cover ends. */
static inline double radii_extent(struct radii radii)
{
    return radii.outer > radii.inner ? radii.outer : radii.inner;
}

/* Makes room for the distances of a finished matrix. False means out of memory. */
bool pair_distances_start(struct pair_distances *distances, const struct matrix *matrix);
void pair_distances_free(struct pair_distances *distances);

#endif
