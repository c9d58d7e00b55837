/* Finds the command, reads its arguments and runs it. */
#include "cli/launch.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define COMMAND(name) extern const struct command name##_command;
#include "cli/commands.def"
#undef COMMAND

static const struct command *const commands[] = {
#define COMMAND(name) &name##_command,
#include "cli/commands.def"
    NULL};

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
    arguments_free(&launch.arguments);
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
