/* How many threads a rank runs, and whether it has the CPUs for them. */
#ifndef DMCLP_BATCH_PROCESS_THREADS_H
#define DMCLP_BATCH_PROCESS_THREADS_H

#include "base/error.h"

#include <stdint.h>

/* Every rank calls it. What OpenMP or else SLURM says; failing both, an even share of the CPUs that
 * the ranks of this node may use. */
int32_t threads_by_default(int32_t ranks_on_node);

/* Every rank calls it. Warns if binding leaves a rank or a node fewer CPUs than threads. */
void threads_check_binding(int32_t threads, const struct listener *listener);

#endif
