/* From a command's arguments to its input and its solver options. */
#ifndef DMCLP_CLI_INPUT_H
#define DMCLP_CLI_INPUT_H

#include "cli/command.h"
#include "io/source/edit_options.h"
#include "io/source/source.h"
#include "io/table/table.h"

/* A command that takes INPUT has 0 or 1 operands and lists table_flags (which has -k, --times,
 * --require and --forbid), and selection_flags and solver_flags if they apply. */
extern const struct flag_group selection_flags; /* --instance */
extern const struct flag_group solver_flags;    /* one for each of OPTIONS */

/* Opens the HDF5 file that the operand names, or reads the tables; applies the edits and the
 * selection; and reads a table of --multipliers. The listener may be NULL. */
dmclp_status input_open(const struct arguments *arguments, const struct listener *listener,
                        struct source **source, struct error *error);

/* Likewise for a command that works on one instance, which is then its `single`. It refuses an
 * ensemble unless --instance picks one member. `any_k` is that of struct edits. */
dmclp_status input_open_single(const struct arguments *arguments, bool any_k,
                               struct source **source, struct error *error);

/* For a command that chooses k itself: an HDF5 file, tables or a sweep file. If that has one chosen
 * instance, that is its `single`. */
dmclp_status input_open_any(const struct arguments *arguments, struct source **source,
                            struct error *error);

/* Opens the sweep file that the operand names, with the input that it varies if it has no family,
 * and applies the selection. Like input_open, it refuses a solver option that both the command line
 * and the sweep file set. The command lists base_flags and table_flags. */
dmclp_status input_open_sweep(const struct arguments *arguments, const struct listener *listener,
                              struct source **source, struct error *error);

/* The solver options that were given, over the defaults. */
dmclp_status input_options(const struct arguments *arguments, struct options *options,
                           struct error *error);

/* For a command that has one set of options, where `solve` has one for each row: adds the rules,
 * such as a cost of moves, that the input's sweep file sets and the command line does not. */
dmclp_status input_heed_rules(const struct arguments *arguments, const struct source *source,
                              struct options *options, struct error *error);

extern const struct flag_group base_flags; /* --input */

/* `any_k` is that of struct edits. Free the source even after a failure. */
dmclp_status sweep_input_open(const struct arguments *arguments, bool any_k,
                              const struct listener *listener, struct source **source,
                              struct error *error);

/* The flags that describe tables, for every command that takes INPUT. TABLE_OPTIONS and
 * EDIT_OPTIONS. */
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
