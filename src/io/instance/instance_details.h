/* The optional parts of a stored instance: those datasets of model/datasets.h, the metric and the
 * reach. */
#ifndef DMCLP_IO_INSTANCE_INSTANCE_DETAILS_H
#define DMCLP_IO_INSTANCE_INSTANCE_DETAILS_H

#include "io/hdf5/hdf5.h"
#include "model/instance.h"

bool details_write(hid_t group, const struct instance *instance);

/* Whether the group has any such dataset. */
bool details_are_in(hid_t group);

/* Call once the instance has its matrices. */
dmclp_status details_read(hid_t group, struct instance *instance, struct error *error);

#endif
