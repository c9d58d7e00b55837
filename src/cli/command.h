/* What a command is, and the helpers that all of them use. */
#ifndef DMCLP_CLI_COMMAND_H
#define DMCLP_CLI_COMMAND_H

#include "base/arena.h"
#include "base/error.h"

#include <stdbool.h>

enum exit_code { EXIT_DONE = 0, EXIT_FAILED = 1, EXIT_USAGE = 2, EXIT_INTERRUPTED = 75 };

/* The status for EXIT_FAILED, where the usage was right. */
#define COMMAND_FAILED DMCLP_E_IO

struct flag {
    const char *name;  /* a single letter is written -k, a longer name --name */
    const char *value; /* its placeholder in --help, or NULL for a switch */
    const char *help;
    char letter; /* a short form of a long name, or 0 */
};

struct flag_group {
    const char *title;
    const struct flag *flags; /* closed by a flag without a name */
};

enum { MOST_FLAGS = 96, MOST_GROUPS = 8 };

struct arguments {
    int operand_count;
    char **operands;
    int flag_count;
    const struct flag *flags[MOST_FLAGS]; /* all that the command takes */
    const char *values[MOST_FLAGS];
    const char **repeated; /* every value of the command's repeatable flag */
    int repeated_count;
    struct arena memory;
};

struct source;

/* Only rank 0 has a listener. */
typedef dmclp_status open_fn(const struct arguments *arguments, const struct listener *listener,
                             struct source **source, struct error *error);

struct command {
    const char *name;
    const char *operands; /* the usage line after the name */
    const char *summary;  /* one line */
    const char *example;
    const char *everyday; /* where flags are many: the names of those that most runs need */
    int least_operands, most_operands;
    const struct flag_group *groups[MOST_GROUPS];
    const char *repeatable; /* the name of a flag that may be given several times, or NULL */
    dmclp_status (*run)(const struct arguments *arguments, struct error *error);
    open_fn *open; /* in place of `run`: the input of a batch that the ranks solve together */
};

/* Puts the list in a file in the place of --instance @FILE. Free their memory even on failure. */
dmclp_status arguments_parse(const struct command *command, int argc, char **argv,
                             struct arguments *arguments, struct error *error);

/* A flag's value, "yes" for a switch, or NULL if it was not given. */
const char *argument(const struct arguments *arguments, const char *name);
void argument_replace(struct arguments *arguments, const char *name, const char *value);
bool is_blank(const char *value);

void command_print_help(const struct command *command);

enum exit_code exit_code_of(dmclp_status status);

/* Prints the library's notices on standard error. */
extern const struct listener console;

#endif
