/* What the environment says of the launcher (mpirun, srun and the like) that started this process.
 * None of it needs MPI. DMCLP_MPI=off hides the launcher, and DMCLP_MPI=on presumes one. */
#ifndef DMCLP_BATCH_PROCESS_LAUNCHER_H
#define DMCLP_BATCH_PROCESS_LAUNCHER_H

#include "base/error.h"

#include <stdbool.h>
#include <stdint.h>

struct launcher {
    bool has_peers; /* this process may be one of several ranks */
    bool direct;    /* it is the launcher's own task, and not a command in a script or a shell */
    int64_t rank;
    int64_t tasks; /* 0 if the launcher does not say */
};

/* Refuses a DMCLP_MPI that is neither on nor off. */
dmclp_status launcher_find(struct launcher *launcher, struct error *error);

/* Warns if srun has started several copies that know nothing of each other. */
void launcher_warn_of_lone_copies(const struct listener *listener);

#endif
