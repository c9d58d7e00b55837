#include "cli/launch.h"

#include "base/hash.h"
#include "batch/process/ranks.h"
#include "batch/process/signals.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static bool is_parallel(const struct launch *launch)
{
    if (launch->usage != DMCLP_OK || argument(&launch->arguments, "dry-run"))
        return false;
    return launch->command->on_every_rank || argument(&launch->arguments, "prove");
}

static uint64_t hash_text(uint64_t hash, const char *text)
{
    return hash_bytes(hash, text, strlen(text));
}

/* The same words name other files in another folder. */
static uint64_t hash_command_line(const struct launch *launch)
{
    char folder[PATH_MAX];
    uint64_t hash = hash_text(0, getcwd(folder, sizeof folder) ? folder : "");
    for (int at = 0; at < launch->word_count; at++)
        hash = hash_text(hash, launch->words[at]);
    return hash;
}

/* MPI waits for ever for a task that never starts it, so signals must end the wait. */
static dmclp_status join_ranks(const struct launch *launch, struct error *error)
{
    const struct launcher *launcher = &launch->launcher;
    if (is_parallel(launch))
        signals_exit_with(EXIT_INTERRUPTED);
    if (!launcher->direct && getenv("SLURM_PTY_PORT") && isatty(STDIN_FILENO))
        notify(&console, NOTICE_WARNING,
               "waiting for srun's other tasks to start MPI; in a shell of srun --pty they never "
               "will, so press Ctrl-C and export DMCLP_MPI=off");
    TRY(ranks_start(launcher->tasks, error));
    TRY(ranks_agree(launch->usage, error));
    if (!ranks_are_alike(is_parallel(launch) ? hash_text(0, launch->command->name) : 0))
        return error_set(error, DMCLP_E_INPUT,
                         "the ranks were given different commands; give all the same one, or set "
                         "DMCLP_MPI=off for tasks that are to run alone");
    return DMCLP_OK;
}

/* A launcher kills rank 0 when another rank fails, so it speaks before MPI lets any of them go. */
static enum exit_code refuse(dmclp_status status, struct error *error)
{
    if (ranks_here().own == 0)
        fprintf(stderr, "dmclp: %s\n", error->message);
    *error = (struct error){""};
    ranks_share(&status, sizeof status);
    ranks_end();
    return exit_code_of(status);
}

enum exit_code launch_command(const struct launch *launch, struct error *error)
{
    const bool joins =
        launch->launcher.has_peers && (is_parallel(launch) || launch->launcher.direct);
    const dmclp_status status = joins ? join_ranks(launch, error) : launch->usage;
    if (status != DMCLP_OK)
        return refuse(status, error);
    if (!is_parallel(launch) || !launch->command->on_every_rank) {
        const bool alike = ranks_are_alike(hash_command_line(launch));
        const bool left_to_first = alike && !is_parallel(launch) && ranks_here().own > 0;
        if (!alike || !is_parallel(launch))
            ranks_end();
        if (left_to_first)
            return EXIT_DONE;
    }
    const enum exit_code code = launch->command->run(&launch->arguments, error);
    ranks_end();
    return code;
}
