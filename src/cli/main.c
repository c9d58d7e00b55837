/* Finds the command, reads its arguments and runs it on the right ranks.
 *
 * The ranks run `solve` and `sweep` together, and must all have been given that command. Any other
 * command is serial. If the launcher gave all ranks the same one, rank 0 runs it; otherwise each
 * runs its own. So does each rank whose script runs one, since a rank can start MPI only once, and
 * the others may never come to it. `verify --prove` is shared by ranks that all have the same
 * words. */
#include "base/hash.h"
#include "batch/process/ranks.h"
#include "batch/process/signals.h"
#include "cli/launch.h"
#include "cli/run.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

extern const struct command solve_command, sweep_command, merge_command, generate_command,
    import_command, export_command, evaluate_command, curve_command, verify_command, report_command,
    compare_command, scaling_command;

/* In the order of --help. */
static const struct command *const commands[] = {&solve_command,
                                                 &sweep_command,
                                                 &merge_command,
                                                 &generate_command,
                                                 &import_command,
                                                 &export_command,
                                                 &evaluate_command,
                                                 &curve_command,
                                                 &verify_command,
                                                 &report_command,
                                                 &compare_command,
                                                 &scaling_command,
                                                 NULL};

struct launch {
    struct launcher launcher;
    int word_count;
    char **words;       /* of the command line, without the program */
    dmclp_status usage; /* unless it is DMCLP_OK, the rest is not set and `error` says why */
    const struct command *command;
    struct arguments arguments;
};

static void print_overview(FILE *out)
{
    fputs("dmclp solves the dynamic, fuzzy maximal covering location problem.\n\n"
          "Usage: dmclp COMMAND [OPTION]...\n\n",
          out);
    for (const struct command *const *command = commands; *command; command++)
        fprintf(out, "  %-10s%s\n", (*command)->name, (*command)->summary);
    fputs("\n'dmclp COMMAND --help' gives its options and an example.\n", out);
}

static bool is_help(const char *word)
{
    return strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0;
}

static const struct command *find_command(const char *word)
{
    const struct command *const *found = commands;
    while (*found && strcmp((*found)->name, word) != 0)
        found++;
    return *found;
}

static enum exit_code print_about(const char *word)
{
    if (strcmp(word, "--version") == 0)
        puts("dmclp " DMCLP_VERSION);
    else
        print_overview(*word ? stdout : stderr);
    return *word ? EXIT_DONE : EXIT_USAGE;
}

static bool is_parallel(const struct launch *launch)
{
    if (launch->usage != DMCLP_OK || argument(&launch->arguments, "dry-run"))
        return false;
    return launch->command->open || argument(&launch->arguments, "prove");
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

static enum exit_code launch_command(struct launch *launch, struct error *error)
{
    const bool joins =
        launch->launcher.has_peers && (is_parallel(launch) || launch->launcher.direct);
    const dmclp_status status = joins ? join_ranks(launch, error) : launch->usage;
    if (status != DMCLP_OK)
        return refuse(status, error);
    if (!is_parallel(launch) || !launch->command->open) {
        const bool alike = ranks_are_alike(hash_command_line(launch));
        const bool left_to_first = alike && !is_parallel(launch) && ranks_here().own > 0;
        if (!alike || !is_parallel(launch))
            ranks_end();
        if (left_to_first)
            return EXIT_DONE;
    }
    const enum exit_code code = launch->command->open
                                    ? run_and_print(&launch->arguments, launch->command->open)
                                    : exit_code_of(launch->command->run(&launch->arguments, error));
    ranks_end();
    return code;
}

/* Help needs no MPI. Rank 0 gives it, and the others leave with success: a launcher that saw them
 * fail first would kill it before it spoke. */
static enum exit_code run(int argc, char **argv, struct error *error)
{
    struct launch launch = {.word_count = argc - 1, .words = argv + 1};
    if (launcher_find(&launch.launcher, error) != DMCLP_OK)
        return EXIT_USAGE;
    const bool speaks = launch.launcher.rank == 0;
    const bool asks_help = argc > 2 && strcmp(argv[1], "help") == 0;
    const char *word = argc > 1 ? argv[1 + asks_help] : "";
    if (!*word || is_help(word) || strcmp(word, "help") == 0 || strcmp(word, "--version") == 0)
        return speaks ? print_about(word) : EXIT_DONE;
    launch.command = find_command(word);
    for (int index = 2; launch.command && index < argc; index++)
        if (asks_help || is_help(argv[index])) {
            if (speaks)
                command_print_help(launch.command);
            return EXIT_DONE;
        }
    launch.usage =
        launch.command
            ? arguments_parse(launch.command, argc - 1, argv + 1, &launch.arguments, error)
            : error_set(error, DMCLP_E_INPUT, "unknown command '%s'; 'dmclp --help' lists them",
                        word);
    const enum exit_code code = launch_command(&launch, error);
    arena_free(&launch.arguments.memory);
    return code;
}

/* glibc returns free memory to the system from twice the size of the largest block freed so far;
 * see mallopt(3). Threads take and free a few megabytes for each task, and would spend much of
 * their time on faulting those pages in again. */
static void keep_freed_memory(void)
{
    void *volatile block = malloc(8 << 20);
    free(block);
}

int main(int argc, char **argv)
{
    keep_freed_memory();
    /* A write past the limit on file sizes should fail like one to a full disk. */
    signal(SIGXFSZ, SIG_IGN);
    struct error error = {""};
    enum exit_code code = run(argc, argv, &error);
    if ((fflush(stdout) != 0 || ferror(stdout)) && code == EXIT_DONE)
        code = error_set(&error, EXIT_FAILED, "cannot write to standard output; is the disk full?");
    if (code != EXIT_DONE && error.message[0])
        fprintf(stderr, "dmclp: %s\n", error.message);
    return code;
}
