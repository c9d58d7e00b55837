/* Which ranks run a command.
 *
 * The ranks run `solve` and `sweep` together, and must all have been given that command. Any other
 * command is serial. If the launcher gave all ranks the same one, rank 0 runs it; otherwise each
 * runs its own. So does each rank whose script runs one, since a rank can start MPI only once, and
 * the others may never come to it. `verify --prove` is shared by ranks that all have the same
 * words. */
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

struct launch {
    struct launcher launcher;
    int word_count;
    char **words;       /* of the command line, without the program */
    dmclp_status usage; /* unless it is DMCLP_OK, the rest is not set and `error` says why */
    const struct command *command;
    struct arguments arguments;
};

/* Leaves a message in `error` if there is one to print. */
enum exit_code launch_command(const struct launch *launch, struct error *error);

#endif
