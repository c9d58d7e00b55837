/* Stores a run's provenance in its result file. */
#ifndef DMCLP_IO_RESULT_PROVENANCE_GROUP_H
#define DMCLP_IO_RESULT_PROVENANCE_GROUP_H

#include "io/hdf5/hdf5.h"
#include "io/result/run_info.h"

bool provenance_write(hid_t file, const struct run_info *run);

/* No row depends on it, so what cannot be read is left unknown. */
void provenance_read(hid_t file, struct run_info *run);

#endif
