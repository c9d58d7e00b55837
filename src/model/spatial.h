/* Distances, and the degrees that they give, found through a grid over the sites. */
#ifndef DMCLP_MODEL_SPATIAL_H
#define DMCLP_MODEL_SPATIAL_H

#include "base/stop.h"
#include "model/instance.h"

/* Straight on the plane; along the great circle, in metres, on the earth. */
double spatial_distance(const struct geometry *geometry, struct position a, struct position b);

struct cartesian {
    double x, y, z;
};

/* On the plane, or on the unit sphere. */
struct cartesian spatial_place(const struct geometry *geometry, struct position position);

/* Fills an empty matrix from finite positions and the reach's radii. The work follows the number of
 * pairs within the largest radius. On failure the matrix is empty again. */
dmclp_status spatial_matrix(const struct geometry *geometry, int32_t sites, int32_t points,
                            const struct reach *reach, const atomic_int *stop,
                            struct matrix *matrix, struct error *error);

#endif
