/* Checks that the coordinates of the points and the sites make one map, on which the radius makes
 * sense. */
#ifndef DMCLP_IO_TABLE_MAP_H
#define DMCLP_IO_TABLE_MAP_H

#include "io/table/places/places.h"

/* Settles what the coordinates are. Call while the files are open. */
dmclp_status map_settle_metrics(struct places *sites, struct places *points);

/* Brings the sites' own radii to the unit of the distances, which the heading `measure` may state.
 */
dmclp_status map_convert_radii(struct places *sites, const struct places *points,
                               const char *measure);

/* Whether the sites have the points' ids, in their order. */
bool sites_are_points(const struct instance *instance);

/* Moves the positions into the instance, and tells how distances are measured. `sites` is empty if
 * the sites are the points. */
dmclp_status map_fill(struct places *sites, struct places *points, struct instance *instance);

#endif
