/* Instances from planners' own tables. */
#ifndef DMCLP_IO_TABLE_TABLE_H
#define DMCLP_IO_TABLE_TABLE_H

#include "io/table/sheet/options.h"
#include "io/text/selection.h"

/* Reads, edits and checks an instance, and tells the listener what it understood. */
dmclp_status table_read(const struct table_options *options, const struct listener *listener,
                        struct instance **instance, struct error *error);

/* Tells the listener a checked instance's counts, and the demand that no plan can reach. */
dmclp_status table_describe(const struct instance *instance, const struct listener *listener,
                            struct error *error);

/* Fills instance->multipliers from a table with a row per point: its id, and one
 * column of multipliers or one per interval. */
dmclp_status table_read_multipliers(const char *path, const struct table_options *options,
                                    const struct listener *listener, struct instance *instance,
                                    struct error *error);

/* The file of --instance @FILE: a list of numbers and ranges, or a table with a column named
 * "instance". The selection is not empty. On failure there is nothing to free. */
dmclp_status selection_read(const char *path, struct selection *selection, struct error *error);

#endif
