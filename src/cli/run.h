/* What `solve` and `sweep` share: their flags, and the run from the arguments to the exit code. */
#ifndef DMCLP_CLI_RUN_H
#define DMCLP_CLI_RUN_H

#include "batch/batch.h"
#include "cli/command.h"

extern const struct flag_group run_flags;

/* Every rank calls it. It prints its own error, since a launcher kills rank 0 when another ends. */
enum exit_code run_and_print(struct arguments *arguments, open_fn *open);

/* Prints the grid of a batch that has not run, and an estimate of what it would cost. */
dmclp_status dry_run(const struct batch *batch, struct error *error);

/* Gives the exit code, with a message unless it is EXIT_DONE. */
enum exit_code print_run(struct batch *batch, bool json, struct error *error);

#endif
