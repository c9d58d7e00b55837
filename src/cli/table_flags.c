#include "cli/input.h"

#define AS_FLAG(field, name, value, help) {name, value, help, 0},
static const struct flag flags[] = {TABLE_OPTIONS(AS_FLAG) EDIT_OPTIONS(AS_FLAG){0}};

const struct flag_group table_flags = {"Tables (the last five options also apply to an HDF5 input)",
                                       flags};

struct table_options table_options_of(const struct arguments *arguments)
{
#define AS_VALUE(field, name, value, help) .field = argument(arguments, name),
    return (struct table_options){TABLE_OPTIONS(AS_VALUE)};
}

static void warn_if_blank(const struct arguments *arguments, const char *name,
                          const struct listener *listener)
{
    const char *list = argument(arguments, name);
    if (list && is_blank(list))
        notify(listener, NOTICE_WARNING, "--%s is empty, so it applies to no site", name);
}

struct source_edits edit_options_of(const struct arguments *arguments,
                                    const struct listener *listener)
{
    warn_if_blank(arguments, "require", listener);
    warn_if_blank(arguments, "forbid", listener);
    return (struct source_edits){.instances = argument(arguments, "instance"),
                                 .common = argument(arguments, "common"),
                                 EDIT_OPTIONS(AS_VALUE)};
}

dmclp_status tables_read(const struct arguments *arguments, struct table_options tables,
                         const struct source_edits *typed, int32_t intervals,
                         const struct listener *listener, struct instance **instance,
                         struct error *error)
{
    /* A schedule has its own k, but the -k that it was solved with still counts the intervals. */
    struct source_edits counted = *typed;
    counted.any_k &= !argument(arguments, "plan") || !typed->k;
    struct arena arena = {0};
    dmclp_status status = edit_options_parse(&counted, &arena, &tables.edits, error);
    const int32_t given = edits_intervals(&tables.edits);
    tables.edits.intervals = given > 1 || typed->times ? given : intervals;
    tables.edits.any_k = typed->any_k;
    if (status == DMCLP_OK)
        status = table_read(&tables, listener, instance, error);
    arena_free(&arena);
    return status;
}
