/* How this process was launched: by what, and with how many threads and CPUs. */
#ifndef DMCLP_CLI_LAUNCH_H
#define DMCLP_CLI_LAUNCH_H

#include "cli/command.h"

/* What the environment says of the launcher (mpirun, srun and the like) that started this process.
 * None of it needs MPI. DMCLP_MPI=off hides the launcher, and DMCLP_MPI=on presumes one. */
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

extern const struct flag_group thread_flags; /* --threads */

/* From --threads, or else from what OpenMP and SLURM say; at most OMP_THREAD_LIMIT. Every rank
 * calls this and the next. */
dmclp_status threads_choose(const struct arguments *arguments, int32_t *threads,
                            struct error *error);

/* Warns if binding leaves a rank or a node fewer CPUs than threads. */
void threads_check_binding(int32_t threads, const struct listener *listener);

#endif
