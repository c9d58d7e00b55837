/* What the files that open a source and answer for it share. */
#ifndef DMCLP_IO_SOURCE_SOURCE_PRIVATE_H
#define DMCLP_IO_SOURCE_SOURCE_PRIVATE_H

#include "io/instance/dense_file.h"
#include "io/instance/instance_file.h"
#include "io/source/source.h"

struct source {
    enum source_kind kind;
    const char *path;
    const char *name; /* of the sweep file, for messages */
    struct source_edits typed;
    struct edits edits;
    struct arena texts;       /* of the path and the edits */
    struct selection present; /* the instance numbers that the input has */
    struct selection chosen;
    struct selection groups;         /* under --common: the first chosen number of each */
    struct instance_size stack_size; /* likewise, if it has been measured */
    const atomic_int *stop;
    bool shared_k_varies; /* the members of an ensemble share their k, and it changes over time */

    struct sweep sweep; /* without text if there is none */
    int32_t parameter_count;
    const struct sweep_key *parameters[KEY_COUNT];

    struct instance *single;
    struct instance *base; /* that the scenarios vary, or NULL */
    hid_t file;
    bool is_dense, is_rearranged;
    struct dense_file dense;
    struct instance_store store;
};

/* From the sparse form, unedited. What a failure leaves is the caller's to free. */
dmclp_status source_read_stored(struct source *source, int64_t number, struct instance **instance,
                                struct error *error);

/* Generates or reads, edits and checks the instance with this number. */
dmclp_status source_make(struct source *source, int64_t number, struct instance **instance,
                         struct error *error);

#endif
