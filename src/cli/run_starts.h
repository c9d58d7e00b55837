/* What a run may start from: older results, and the user's plans. */
#ifndef DMCLP_CLI_RUN_STARTS_H
#define DMCLP_CLI_RUN_STARTS_H

#include "batch/batch.h"
#include "cli/command.h"

/* Puts the instances that --reuse left unproven in the place of --instance unproven. The list lives
 * in the arena. */
dmclp_status starts_choose_unproven(struct arguments *arguments, struct arena *arena,
                                    struct error *error);

/* Every rank calls it, once the batch has its source and its run. */
dmclp_status starts_load(const struct arguments *arguments, struct batch *batch,
                         struct error *error);

#endif
