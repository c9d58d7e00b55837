/* The options that change what any input gives, from their text to the model's edits. */
#ifndef DMCLP_IO_SOURCE_EDIT_OPTIONS_H
#define DMCLP_IO_SOURCE_EDIT_OPTIONS_H

#include "base/arena.h"
#include "model/edits.h"

/* X(field, name, placeholder, help) */
#define EDIT_OPTIONS(X)                                                                            \
    X(k, "k", "K,...", "sites to open, required ones included; one number, or one per interval")   \
    X(times, "times", "T0,...", "the switching times; by default 0, 1, 2, ...")                    \
    X(require, "require", "ID,...", "sites that must be open")                                     \
    X(forbid, "forbid", "ID,...", "sites that must stay closed")                                   \
    X(start, "start", "ID,...", "the sites that are open before the first interval")

/* Each as typed, which is how a result keeps them; NULL if not given. */
struct source_edits {
    const char *instances; /* "3,10-19"; a file of part of a sweep implies it */
    const char *k, *times, *require, *forbid, *start;
    const char *common; /* a row stands for a group of instances; see source.h */
    bool any_k;         /* that of struct edits */
};

/* The edits' arrays are taken from the arena. */
dmclp_status edit_options_parse(const struct source_edits *typed, struct arena *arena,
                                struct edits *edits, struct error *error);

/* `text` is one CSV record, or NULL. Messages name the option, such as "--open". */
dmclp_status id_list_parse(const char *option, const char *text, struct arena *arena,
                           struct id_list *list, struct error *error);

#endif
