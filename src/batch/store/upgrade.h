/* Takes over an unfinished run of the version whose fuzzy bounds are in doubt. */
#ifndef DMCLP_BATCH_STORE_UPGRADE_H
#define DMCLP_BATCH_STORE_UPGRADE_H

#include "batch/store/checkpoint.h"

/* Writes the log again with all its plans, but with the doubtful bounds withdrawn and their rows
 * unfinished. Call it straight after checkpoint_open, if that has set `is_doubtful`. */
dmclp_status upgrade_checkpoint(struct checkpoint *checkpoint, struct run_info *run,
                                struct source *source, struct error *error);

#endif
