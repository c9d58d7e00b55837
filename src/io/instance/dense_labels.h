/* Joins the four datasets by the coordinates of their axes, and finds the ids. */
#ifndef DMCLP_IO_INSTANCE_DENSE_LABELS_H
#define DMCLP_IO_INSTANCE_DENSE_LABELS_H

#include "io/instance/dense_file.h"

/* Before the form is known: an axis of /weights and the one axis of /eligibility that has the
 * same coordinates get the same name. */
dmclp_status dense_name_by_labels(struct dense_file *file, hid_t root, struct error *error);

/* After it: fills in each dataset's order, the ids, and the names of the intervals. */
dmclp_status dense_join_labels(struct dense_file *file, hid_t root, struct error *error);

/* The name that a dataset has for one of our axes. It is empty if the dataset lacks that. */
const struct axis_name *dense_axis(const struct dense_file *file, enum dense_array array,
                                   enum axis axis);

#endif
