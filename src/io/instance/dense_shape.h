/* How the axes of the four datasets that users write line up: by their shapes, or by their names
 * where the file has some. */
#ifndef DMCLP_IO_INSTANCE_DENSE_SHAPE_H
#define DMCLP_IO_INSTANCE_DENSE_SHAPE_H

#include "io/hdf5/netcdf.h"

enum dense_array { DENSE_TIMES, DENSE_K, DENSE_WEIGHTS, DENSE_ELIGIBILITY, DENSE_ARRAY_COUNT };
enum dense_axis { AXIS_MEMBER, AXIS_INTERVAL, AXIS_SITE, AXIS_POINT, AXIS_COUNT };

struct shape {
    int rank;
    int64_t extents[AXIS_COUNT];
};

struct dense_form {
    int64_t counts[AXIS_COUNT];
    bool is_ensemble;
    bool shares_degrees; /* /eligibility has no axis of members */
    bool is_named;       /* it follows the axes' names, and not their order */
    bool reversed;       /* as MATLAB and Julia write */
    bool symmetric;      /* not reversed, though reversing would give the same shapes */
    /* Which of a dataset's own axes runs along each of ours; -1 if none is longer than 1. */
    int places[DENSE_ARRAY_COUNT][AXIS_COUNT];
};

const char *dense_name(enum dense_array array);
bool dense_may_have(enum dense_array array, enum dense_axis axis);

/* Takes the documented form if the shapes have it. Otherwise finds the one reading that they allow
 * when axes are reversed, or those of length 1 are left out, or says why there is none. */
dmclp_status dense_form_find(const struct shape shapes[DENSE_ARRAY_COUNT], struct dense_form *form,
                             struct error *error);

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
