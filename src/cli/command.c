#include "cli/command.h"

#include "io/table/table.h"

#include <assert.h>
#include <getopt.h>
#include <stdio.h>
#include <string.h>

enum { FIRST_LONG_CODE = 256, HELP_COLUMN = 28 };

static char letter_of(const struct flag *flag)
{
    return (char)(flag->name[1] == '\0' ? flag->name[0] : flag->letter);
}

static const char *dashes(const struct flag *flag)
{
    return flag->name[1] == '\0' ? "-" : "--";
}

static void list_flags(const struct command *command, struct arguments *arguments)
{
    *arguments = (struct arguments){0};
    for (int group = 0; group < MOST_GROUPS && command->groups[group]; group++)
        for (const struct flag *flag = command->groups[group]->flags; flag->name; flag++) {
            assert(arguments->flag_count < MOST_FLAGS);
            arguments->flags[arguments->flag_count++] = flag;
        }
}

static int flag_of_code(const struct arguments *arguments, int code)
{
    for (int index = 0; index < arguments->flag_count; index++)
        if (code == FIRST_LONG_CODE + index ||
            (code != 0 && code == letter_of(arguments->flags[index])))
            return index;
    return -1;
}

/* getopt_long accepts abbreviations, but a new flag would break a script that used one. */
static bool is_abbreviated(const char *word, const struct flag *flag)
{
    return strcspn(word + 2, "=") != strlen(flag->name);
}

/* `names` are separated by spaces. */
static bool is_among(const struct flag *flag, const char *names)
{
    const size_t length = strlen(flag->name);
    for (const char *at = names; (at = strstr(at, flag->name)); at++)
        if ((at == names || at[-1] == ' ') && (at[length] == ' ' || at[length] == '\0'))
            return true;
    return false;
}

/* A list may have no sites, and a column no name. Any other empty value is a mistake, such as a
 * variable that a script has not set. */
static const char MAY_BE_BLANK[] = "require forbid open point-id site-id";

bool is_blank(const char *value)
{
    return value[strspn(value, " \t\r\n\"")] == '\0';
}

static dmclp_status read_flags(const char *repeatable, int argc, char **argv,
                               struct arguments *arguments, struct error *error)
{
    struct option names[MOST_FLAGS + 1] = {{0}};
    char letters[2 * MOST_FLAGS + 2] = ":", *end = letters + 1;
    for (int index = 0; index < arguments->flag_count; index++) {
        const struct flag *flag = arguments->flags[index];
        names[index] =
            (struct option){flag->name, flag->value != NULL, NULL, FIRST_LONG_CODE + index};
        if (letter_of(flag))
            *end++ = letter_of(flag);
        if (letter_of(flag) && flag->value)
            *end++ = ':';
    }
    for (int code; (code = getopt_long(argc, argv, letters, names, NULL)) != -1;) {
        const bool refused = code == ':' || code == '?';
        const int index = flag_of_code(arguments, refused ? optopt : code);
        const char *word = argv[optind - (!refused && optarg == argv[optind - 1] ? 2 : 1)];
        if (index < 0 && optopt != 0)
            return error_set(error, DMCLP_E_INPUT, "unknown option '-%c'", optopt);
        if (index < 0 || (code >= FIRST_LONG_CODE && is_abbreviated(word, arguments->flags[index])))
            return error_set(error, DMCLP_E_INPUT, "unknown option '%s'", word);
        const struct flag *flag = arguments->flags[index];
        const bool repeats = repeatable && strcmp(flag->name, repeatable) == 0;
        if (refused || (arguments->values[index] && !repeats))
            return error_set(error, DMCLP_E_INPUT, "%s%s %s", dashes(flag), flag->name,
                             !refused      ? "is given twice"
                             : flag->value ? "needs a value"
                                           : "takes no value");
        if (flag->value && is_blank(optarg) && !is_among(flag, MAY_BE_BLANK))
            return error_set(error, DMCLP_E_INPUT, "%s%s is empty, but needs a value (%s)",
                             dashes(flag), flag->name, flag->value);
        arguments->values[index] = flag->value ? optarg : "yes";
        if (repeats)
            arguments->repeated[arguments->repeated_count++] = optarg;
    }
    return DMCLP_OK;
}

/* Results keep the list itself, since the file may change. */
static dmclp_status expand_selection(struct arguments *arguments, struct error *error)
{
    const char *value = argument(arguments, "instance");
    if (!value || *value != '@')
        return DMCLP_OK;
    struct selection selection;
    TRY(selection_read(value + 1, &selection, error));
    argument_replace(arguments, "instance", selection_text(&selection, &arguments->memory));
    selection_free(&selection);
    return arguments->memory.failed ? error_memory(error) : DMCLP_OK;
}

dmclp_status arguments_parse(const struct command *command, int argc, char **argv,
                             struct arguments *arguments, struct error *error)
{
    list_flags(command, arguments);
    arguments->repeated = TAKE(&arguments->memory, const char *, argc);
    if (!arguments->repeated)
        return error_memory(error);
    if (read_flags(command->repeatable, argc, argv, arguments, error) != DMCLP_OK) {
        const struct error cause = *error;
        return error_set(error, DMCLP_E_INPUT, "%s; see 'dmclp %s --help'", cause.message,
                         command->name);
    }
    arguments->operands = argv + optind;
    arguments->operand_count = argc - optind;
    if (arguments->operand_count > command->most_operands)
        return error_set(error, DMCLP_E_INPUT, "unexpected argument '%s'; usage: dmclp %s %s",
                         arguments->operands[command->most_operands], command->name,
                         command->operands);
    if (arguments->operand_count < command->least_operands)
        return error_set(error, DMCLP_E_INPUT, "a file name is missing; usage: dmclp %s %s",
                         command->name, command->operands);
    return expand_selection(arguments, error);
}

const char *argument(const struct arguments *arguments, const char *name)
{
    for (int index = 0; index < arguments->flag_count; index++)
        if (strcmp(arguments->flags[index]->name, name) == 0)
            return arguments->values[index];
    return NULL;
}

void argument_replace(struct arguments *arguments, const char *name, const char *value)
{
    for (int index = 0; index < arguments->flag_count; index++)
        if (strcmp(arguments->flags[index]->name, name) == 0)
            arguments->values[index] = value;
}

static void print_flag(const struct flag *flag)
{
    int width = printf("  ");
    if (flag->letter)
        width += printf("-%c, ", flag->letter);
    width += printf("%s%s", dashes(flag), flag->name);
    if (flag->value)
        width += printf(" %s", flag->value);
    if (width >= HELP_COLUMN - 1) {
        putchar('\n');
        width = 0;
    }
    printf("%*s%s\n", HELP_COLUMN - width, "", flag->help);
}

static const char FOR_EXPERIMENTS[] = "method multipliers trace engine kernel without";

/* In the order of the names. */
static void print_named_flags(const struct command *command, const char *title, const char *names)
{
    struct arguments all;
    list_flags(command, &all);
    for (size_t length; names && *names; names += length + (names[length] == ' ')) {
        length = strcspn(names, " ");
        for (int index = 0; index < all.flag_count; index++) {
            const struct flag *flag = all.flags[index];
            if (strlen(flag->name) != length || strncmp(flag->name, names, length) != 0)
                continue;
            if (title)
                printf("\n%s:\n", title);
            title = NULL;
            print_flag(flag);
        }
    }
}

void command_print_help(const struct command *command)
{
    printf("Usage: dmclp %s %s\n\n%s\n", command->name, command->operands, command->summary);
    print_named_flags(command, "Most runs need only these", command->everyday);
    for (int group = 0; group < MOST_GROUPS && command->groups[group]; group++) {
        printf("\n%s:\n", command->groups[group]->title);
        for (const struct flag *flag = command->groups[group]->flags; flag->name; flag++)
            if (!is_among(flag, FOR_EXPERIMENTS))
                print_flag(flag);
    }
    print_named_flags(command, "For experiments", FOR_EXPERIMENTS);
    printf("\nExample:\n  %s\n", command->example);
}

enum exit_code exit_code_of(dmclp_status status)
{
    if (status == DMCLP_OK)
        return EXIT_DONE;
    return status == DMCLP_E_INPUT ? EXIT_USAGE : EXIT_FAILED;
}

static void print_notice(void *user, enum notice_kind kind, const char *line)
{
    (void)user;
    fprintf(stderr, "%s%s\n", kind == NOTICE_WARNING ? "warning: " : "", line);
}

const struct listener console = {print_notice, NULL};
