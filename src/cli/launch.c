#include "cli/launch.h"

#include "base/array.h"
#include "base/hash.h"
#include "base/number.h"
#include "base/quoted.h"
#include "batch/process/ranks.h"
#include "batch/process/signals.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Those of mpirun come before those of srun, in whose step it may run. */
static const struct launcher_variables {
    const char *rank, *tasks;
} KNOWN[] = {{"OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE"},
             {"PMI_ID", NULL}, /* Hydra with -pmi-port */
             {"PMI_RANK", "PMI_SIZE"},
             {"PALS_RANKID", NULL}, /* Cray */
             {"PMIX_RANK", "SLURM_STEP_NUM_TASKS"}},
  PRESUMED = {"SLURM_PROCID", "SLURM_STEP_NUM_TASKS"};

static int64_t whole_variable(const char *name)
{
    const char *text = name ? getenv(name) : NULL;
    int64_t number;
    return text && parse_whole(text, &number) ? number : 0;
}

/* A launcher gives its variables to its children, and does not have them itself. Its environment
 * may be unreadable, as it may belong to root. */
static bool parent_has(const char *name)
{
    char path[40], *setting = NULL;
    snprintf(path, sizeof path, "/proc/%ld/environ", (long)getppid());
    FILE *file = fopen(path, "r");
    if (!file)
        return false;
    const size_t length = strlen(name);
    bool found = false;
    for (size_t capacity = 0; !found && getdelim(&setting, &capacity, '\0', file) > 0;)
        found = strncmp(setting, name, length) == 0 && setting[length] == '=';
    free(setting);
    fclose(file);
    return found;
}

static bool mpi_is(const char *choice)
{
    const char *text = getenv("DMCLP_MPI");
    return strcmp(text ? text : "", choice) == 0;
}

dmclp_status launcher_find(struct launcher *launcher, struct error *error)
{
    *launcher = (struct launcher){0};
    if (mpi_is("off"))
        return DMCLP_OK;
    if (!mpi_is("on") && !mpi_is(""))
        return error_set(error, DMCLP_E_INPUT, "DMCLP_MPI is %s, but must be on or off, or not set",
                         quoted(getenv("DMCLP_MPI")).text);
    const struct launcher_variables *found = mpi_is("on") ? &PRESUMED : NULL;
    for (size_t at = COUNT_OF(KNOWN); at-- > 0;)
        if (getenv(KNOWN[at].rank))
            found = &KNOWN[at];
    if (!found)
        return DMCLP_OK;
    launcher->rank = whole_variable(found->rank);
    launcher->tasks = whole_variable(found->tasks);
    launcher->has_peers = launcher->tasks != 1;
    launcher->direct = !parent_has(found->rank);
    return DMCLP_OK;
}

void launcher_warn_of_lone_copies(const struct listener *listener)
{
    struct launcher launcher;
    struct error ignored; /* the program has not come this far with a bad DMCLP_MPI */
    launcher_find(&launcher, &ignored);
    const int64_t tasks = whole_variable(PRESUMED.tasks);
    const bool in_terminal = getenv("SLURM_PTY_PORT");
    if (!launcher.has_peers && launcher.tasks == 0 && tasks > 1 && mpi_is("") && !in_terminal)
        notify(listener, NOTICE_WARNING,
               "srun has started %lld tasks without MPI, so each runs alone; give it --mpi=pmix",
               (long long)tasks);
}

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
