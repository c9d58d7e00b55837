#include "cli/table_flags.h"

#define AS_FLAG(field, name, value, help) {name, value, help, 0},
static const struct flag flags[] = {TABLE_OPTIONS(AS_FLAG) EDIT_OPTIONS(AS_FLAG){0}};

const struct flag_group table_flags = {"Tables (the last four options also apply to an HDF5 input)",
                                       flags};

struct table_options table_options_of(const struct arguments *arguments)
{
#define AS_VALUE(field, name, value, help) .field = argument(arguments, name),
    return (struct table_options){TABLE_OPTIONS(AS_VALUE)};
}

struct source_edits edit_options_of(const struct arguments *arguments)
{
    return (struct source_edits){.instances = argument(arguments, "instance"),
                                 EDIT_OPTIONS(AS_VALUE)};
}
