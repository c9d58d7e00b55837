/* Takes over an unfinished run of an earlier version. */
#ifndef DMCLP_BATCH_STORE_UPGRADE_H
#define DMCLP_BATCH_STORE_UPGRADE_H

#include "batch/store/checkpoint.h"

/* Writes the log and the head again as this version's. All plans are kept, but the bounds of
 * io/result/doubt.h are withdrawn, and their rows unfinished. Call it straight after
 * checkpoint_open, if that has set `earlier_version`. */
dmclp_status upgrade_checkpoint(struct checkpoint *checkpoint, struct run_info *run,
                                struct source *source, struct error *error);

#endif
