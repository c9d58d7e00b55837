/* Any input, as a list of rows to solve: a sweep file, an HDF5 file, or one instance in memory.
 *
 * A row is one instance under one choice of the solver options that a sweep file lists as keys.
 * Rows count from 0 without gaps. Those of one instance are adjacent, and share its number, which
 * is what users see and which a selection does not change.
 *
 * A group is the chosen replicates of one cell of a sweep's grid, or all chosen members of another
 * ensemble. With the edit `common`, a row's instance is the stack of a group (model/stack.h), and
 * the groups are numbered from 0. */
#ifndef DMCLP_IO_SOURCE_SOURCE_H
#define DMCLP_IO_SOURCE_SOURCE_H

#include "io/instance/dense_file.h"
#include "io/instance/instance_file.h"
#include "io/source/edit_options.h"
#include "io/sweep/sweep.h"

/* In a file of generated scenarios: the group of their base, and the attribute of their sweep. */
#define BASE_GROUP "base"
#define SCENARIOS_ATTRIBUTE "scenarios"

enum source_kind {
    SOURCE_SINGLE,   /* one instance in memory, read and checked when the source was opened */
    SOURCE_ENSEMBLE, /* instances that stay in an HDF5 file until they are loaded */
    SOURCE_SWEEP     /* instances that are generated when they are loaded */
};

/* Only io/source writes to it. A result keeps the kind, the path and the typed edits, to open the
 * same source again. */
struct source {
    enum source_kind kind;
    const char *path;          /* as given; NULL if not from one file */
    const char *name;          /* of the sweep file, for messages */
    struct source_edits typed; /* a single instance has them in it */
    struct edits edits;
    struct arena texts;       /* of the path and the edits */
    struct selection present; /* the instance numbers that the input has */
    struct selection chosen;
    struct selection groups;         /* under --common: the first chosen number of each */
    struct instance_size stack_size; /* likewise, if it has been measured */
    const atomic_int *stop;
    bool shared_k_varies; /* the members of an ensemble share their k, and it changes over time */

    /* Also of an ensemble that `generate` wrote; without text if there is none. What the text
     * generates depends on GENERATOR_VERSION in model/family.h. */
    struct sweep sweep;
    int32_t parameter_count; /* of keys with several values, solver options among them */
    const struct sweep_key *parameters[KEY_COUNT];

    struct instance *single; /* NULL for other kinds */
    struct instance *base;   /* that the scenarios vary, or NULL */
    hid_t file;
    bool is_dense;
    bool is_rearranged; /* netCDF values are put in another order, or times in another unit */
    struct dense_file dense;
    struct instance_store store;
};

/* `edits` may be NULL, and is copied. `name` stands for the sweep file in messages. */
dmclp_status source_open_sweep(const char *path, const struct source_edits *edits,
                               struct source **source, struct error *error);
dmclp_status source_of_sweep_text(const char *name, const char *text,
                                  const struct source_edits *edits, struct source **source,
                                  struct error *error);
dmclp_status source_open_hdf5(const char *path, const struct source_edits *edits,
                              const struct listener *listener, struct source **source,
                              struct error *error);
/* Takes the instance over, even on failure, and checks it. */
dmclp_status source_of_instance(struct instance *instance, const struct source_edits *edits,
                                struct source **source, struct error *error);
/* Likewise for one that may have come from an ensemble: it keeps its number, and its parameters in
 * the sweep. Either text may be NULL. */
dmclp_status source_of_member(struct instance *instance, const char *number, const char *sweep_text,
                              struct source **source, struct error *error);
void source_free(struct source *source);

/* A sweep that varies an input has no instances until it is given its base. This takes the base
 * over, even on failure, and checks every cell against it. */
dmclp_status source_set_base(struct source *source, struct instance *base, struct error *error);

/* Reads a base: the one instance of an HDF5 file, or the one in `group` if the file has that, or
 * the base of generated scenarios. */
dmclp_status source_read_base(const char *path, const char *group, const struct source_edits *edits,
                              const struct listener *listener, struct instance **base,
                              struct error *error);

/* For a sweep that is about to be drawn: refuses what would take too long, and warns of repeats. */
dmclp_status source_review_sweep(const struct source *source, const struct listener *listener,
                                 struct error *error);

/* From now on, drawing and stacking fail soon after the flag is set. */
void source_heed(struct source *source, const atomic_int *stop);

/* Loads the one chosen instance of a file, and makes the source SOURCE_SINGLE. */
dmclp_status source_make_single(struct source *source, struct error *error);

const struct labels *source_site_ids(const struct source *source); /* all instances share them */
const struct labels *source_interval_names(const struct source *source); /* likewise */
const struct instance *source_embedded(const struct source *source); /* `single`, or else `base` */

/* A fingerprint of the content, without the selection: of a single instance as edited, of a sweep's
 * parsed values, base and generator's version, or of an ensemble's bytes (all read) and edits. */
dmclp_status source_hash(const struct source *source, uint64_t *hash, struct error *error);

/* From here on, any thread may call, except as source_load and source_size say. */
int64_t source_rows(const struct source *source);
int64_t source_number(const struct source *source, int64_t row);

/* In the file's order. */
const struct parameter *source_parameter(const struct source *source, int32_t parameter);
/* An index into that parameter's values. */
int32_t source_choice(const struct source *source, int64_t row, int32_t parameter);
int64_t source_replicates(const struct source *source); /* number % replicates is the replicate */

/* Lays the sweep file's solver options for this row over `options`. */
void source_options(const struct source *source, int64_t row, struct options *options);
bool source_sets_option(const struct source *source, int option);
/* Whether k changes over time in a chosen cell of the grid, or in all members of an ensemble. */
bool source_k_varies(const struct source *source);

/* Gives a checked instance. DMCLP_E_INPUT or DMCLP_E_MEMORY fails this row only, and the message
 * does not name it. An ensemble's members are loaded and sized by the one thread that uses HDF5,
 * and fastest in order; any thread may release. */
dmclp_status source_load(struct source *source, int64_t row, const struct instance **instance,
                         struct error *error);
void source_release(const struct source *source, const struct instance *instance);

/* The size of a row's instance, before it is loaded. An estimate where the degrees are yet to be
 * drawn or read.
 */
struct instance_size source_size(struct source *source, int64_t row);

/* The groups, whether or not the rows are their stacks. */
struct instance_group {
    int64_t first, count; /* positions among the chosen instances */
};

/* The group of a chosen instance, and the one after a group. All zeros comes before the first, and
 * a count of 0 after the last. */
struct instance_group source_group(const struct source *source, int64_t number);
struct instance_group source_next_group(const struct source *source, struct instance_group group);

/* The numbers of a group's members, and of the first in a row's stack (or of the row's instance).
 */
int64_t source_group_member(const struct source *source, struct instance_group group, int64_t at);
int64_t source_first_member(const struct source *source, int64_t row);

/* As source_load, but by number, never a stack, and heeding this flag alone, which may be NULL.
 * Threads may call it side by side, while no other uses HDF5. */
dmclp_status source_load_member(struct source *source, int64_t number, const atomic_int *stop,
                                const struct instance **instance, struct error *error);

struct group_stack {
    struct instance *instance; /* free it */
    double share;              /* of the group's members that were stacked */
    int32_t member_points;     /* of the first */
};

/* As source_load under `common`, but it ends once the members have added over `most_degrees`. */
dmclp_status source_stack(struct source *source, int64_t row, double most_degrees,
                          struct group_stack *stacked, struct error *error);

/* The instance on which a row's common plan is shown: the base at the scenario's k, times and
 * radii, with no noise and no failure; or else the first member. Free it. */
dmclp_status source_make_typical(struct source *source, int64_t row, struct instance **instance,
                                 struct error *error);

/* For io/source alone. From the sparse form, unedited. What a failure leaves is the caller's to
 * free. */
dmclp_status source_read_stored(struct source *source, int64_t number, struct instance **instance,
                                struct error *error);

/* Generates or reads, edits and checks the instance with this number. */
dmclp_status source_make(struct source *source, int64_t number, struct instance **instance,
                         struct error *error);

#endif
