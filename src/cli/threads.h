/* How many threads a command solves with, and whether it has the CPUs for them. Every rank
 * calls these. */
#ifndef DMCLP_CLI_THREADS_H
#define DMCLP_CLI_THREADS_H

#include "cli/command.h"

#include <stdint.h>

extern const struct flag_group thread_flags; /* --threads */

/* From --threads, or else from what OpenMP and SLURM say; at most OMP_THREAD_LIMIT. */
dmclp_status threads_choose(const struct arguments *arguments, int32_t ranks_on_node,
                            int32_t *threads, struct error *error);

/* Warns if binding leaves a rank or a node fewer CPUs than threads. */
void threads_check_binding(int32_t threads, const struct listener *listener);

#endif
