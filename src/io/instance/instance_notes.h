/* The parts of a stored instance that only reports use: its reach, the names of its intervals, and
 * its sites' attributes. Each is optional. */
#ifndef DMCLP_IO_INSTANCE_INSTANCE_NOTES_H
#define DMCLP_IO_INSTANCE_INSTANCE_NOTES_H

#include "io/hdf5/hdf5.h"
#include "model/instance.h"

bool instance_write_notes(hid_t group, const struct instance *instance);

/* Call once the instance has its matrices. */
dmclp_status instance_read_notes(hid_t group, struct instance *instance, struct error *error);

#endif
