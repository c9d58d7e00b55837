/* Instances from planners' own tables. */
#ifndef DMCLP_IO_TABLE_TABLE_H
#define DMCLP_IO_TABLE_TABLE_H

#include "io/table/sheet/options.h"

/* Reads, edits and checks an instance, and tells the listener what it understood. */
dmclp_status table_read(const struct table_options *options, const struct listener *listener,
                        struct instance **instance, struct error *error);

/* Tells the listener a checked instance's counts, and the demand that no plan can reach. */
dmclp_status table_describe(const struct instance *instance, const struct listener *listener,
                            struct error *error);

/* Fills instance->multipliers from a table with a row per point: an optional id column, and one
 * column of multipliers or one per interval. */
dmclp_status table_read_multipliers(const char *path, const struct table_options *options,
                                    const struct listener *listener, struct instance *instance,
                                    struct error *error);

#endif
