/* What `solve` and `sweep` print when their run has ended. */
#ifndef DMCLP_CLI_PRINT_RUN_H
#define DMCLP_CLI_PRINT_RUN_H

#include "batch/batch.h"
#include "cli/command.h"

/* Gives the exit code, with a message unless it is EXIT_DONE. */
enum exit_code print_run(struct batch *batch, bool json, struct error *error);

#endif
