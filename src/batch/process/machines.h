/* Finds out the provenance of a run. */
#ifndef DMCLP_BATCH_PROCESS_MACHINES_H
#define DMCLP_BATCH_PROCESS_MACHINES_H

#include "io/result/run_info.h"

/* Every rank calls it. Rank 0's run gets all of its provenance but the CPU time. */
dmclp_status machines_describe(struct run_info *run, struct error *error);

#endif
