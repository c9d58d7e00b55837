/* How the axes of the four datasets line up, where the file names them. */
#ifndef DMCLP_IO_INSTANCE_DENSE_NAMES_H
#define DMCLP_IO_INSTANCE_DENSE_NAMES_H

#include "io/hdf5/netcdf.h"
#include "io/instance/dense_shape.h"

struct dense_names {
    struct axis_name of[DENSE_ARRAY_COUNT][AXIS_COUNT]; /* by each dataset's own axes */
};

/* Whether each of the `rank` axes of /eligibility has a name of its own, which a person chose. */
bool dense_names_are_given(const struct dense_names *names, int rank);

/* False if the names do not fit together. */
bool dense_layout_by_names(const struct dense_names *names, const struct shape *shapes,
                           struct dense_layout *layout);

#endif
