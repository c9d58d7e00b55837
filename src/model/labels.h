/* The user's ids for sites or points, as UTF-8 text. With none, they are named "1", "2", ... */
#ifndef DMCLP_MODEL_LABELS_H
#define DMCLP_MODEL_LABELS_H

#include "base/hash_table.h"

/* All zeros is an empty list. */
struct labels {
    int32_t count;
    char *text; /* the ids one after another, each closed by a NUL */
    size_t *start;
    size_t text_size, text_capacity, start_capacity;
    struct hash_table table; /* for labels_find */
};

/* Appends an id, which must not be there yet. False means out of memory. */
bool labels_add(struct labels *labels, const char *id);

/* Appends all of `from` to an empty list. */
bool labels_copy(const struct labels *from, struct labels *to);

/* The faster way for many ids: append them all, and index them before anything is looked up.
 * `*repeat` is the first that equals an earlier one, or -1. */
bool labels_append(struct labels *labels, const char *id);
bool labels_index(struct labels *labels, int32_t *repeat);

/* The index of an id that was added, or -1. */
int32_t labels_find(const struct labels *labels, const char *id);

/* The first of the wanted ids that the labels lack, or -1. */
int32_t labels_first_absent(const struct labels *wanted, const struct labels *labels);

/* The index among `count` things, named by these labels or else by number; or -1. */
int32_t labels_resolve(const struct labels *labels, int32_t count, const char *id);

struct label_space {
    char text[12];
};

/* The id at an index. A default name is written into `space`; LABEL's lasts to the end of its
 * block. */
const char *labels_get(const struct labels *labels, int32_t index, struct label_space *space);
#define LABEL(labels, index) labels_get(labels, index, &(struct label_space){""})

void labels_free(struct labels *labels);

#endif
