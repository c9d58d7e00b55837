/* The flags that describe tables, for every command that takes INPUT. */
#ifndef DMCLP_CLI_TABLE_FLAGS_H
#define DMCLP_CLI_TABLE_FLAGS_H

#include "cli/command.h"
#include "io/source/edit_options.h"
#include "io/table/table.h"

/* TABLE_OPTIONS and EDIT_OPTIONS. */
extern const struct flag_group table_flags;

/* These point into the arguments. The table options come without their edits. */
struct table_options table_options_of(const struct arguments *arguments);
struct source_edits edit_options_of(const struct arguments *arguments,
                                    const struct listener *listener);

/* Reads tables with these edits. They have so many intervals if neither they nor the edits say. */
dmclp_status tables_read(const struct arguments *arguments, struct table_options tables,
                         const struct source_edits *typed, int32_t intervals,
                         const struct listener *listener, struct instance **instance,
                         struct error *error);

#endif
