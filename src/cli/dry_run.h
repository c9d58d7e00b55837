#ifndef DMCLP_CLI_DRY_RUN_H
#define DMCLP_CLI_DRY_RUN_H

#include "batch/batch.h"

/* Prints the grid of a batch that has not run, and an estimate of what it would cost. */
dmclp_status dry_run(const struct batch *batch, struct error *error);

#endif
