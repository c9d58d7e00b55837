/* Which ranks run a command.
 *
 * The ranks run `solve` and `sweep` together, and must all have been given that command. Any other
 * command is serial. If the launcher gave all ranks the same one, rank 0 runs it; otherwise each
 * runs its own. So does each rank whose script runs one, since a rank can start MPI only once, and
 * the others may never come to it. `verify --prove` is shared by ranks that all have the same
 * words. */
#ifndef DMCLP_CLI_LAUNCH_H
#define DMCLP_CLI_LAUNCH_H

#include "batch/process/launcher.h"
#include "cli/command.h"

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
