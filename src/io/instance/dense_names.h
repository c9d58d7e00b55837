/* How the axes of the four datasets line up, where the file names them. */
#ifndef DMCLP_IO_INSTANCE_DENSE_NAMES_H
#define DMCLP_IO_INSTANCE_DENSE_NAMES_H

#include "io/hdf5/netcdf.h"
#include "io/instance/dense_shape.h"

struct dense_names {
    struct axis_name of[DENSE_ARRAY_COUNT][AXIS_COUNT]; /* by each dataset's own axes */
};

/* Which of our axes a name such as "site" speaks of, or -1. */
int dense_axis_called(const char *name);

/* Follows the names. Where there are none, or too few to tell, it follows the order of the axes,
 * and fails if a name contradicts that. */
dmclp_status dense_form_choose(const struct dense_names *names, const struct shape *shapes,
                               struct dense_form *form, struct error *error);

#endif
