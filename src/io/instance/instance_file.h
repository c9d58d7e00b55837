/* dmclp's own form of instances in an HDF5 group: sparse, in columns, of mixed sizes.
 * docs/instances.md describes it. Messages name no file. */
#ifndef DMCLP_IO_INSTANCE_INSTANCE_FILE_H
#define DMCLP_IO_INSTANCE_INSTANCE_FILE_H

#include "io/hdf5/column.h"
#include "io/text/selection.h"
#include "model/size.h"

#define INSTANCE_FORMAT "dmclp instances"
enum { INSTANCE_FORMAT_VERSION = 1 };

/* One instance with all its datasets, in a group of its
 * own. What is read has passed instance_check. */
dmclp_status instance_write(hid_t group, const struct instance *instance, struct error *error);
bool instance_write_group(hid_t parent, const char *name, const struct instance *instance);
dmclp_status instance_read(hid_t parent, const char *name, struct instance **instance,
                           struct error *error);

/* X(symbol, name, native type) */
#define INSTANCE_COLUMNS(X)                                                                        \
    X(NUMBER, "instances/number", INT64)                                                           \
    X(SITES, "instances/sites", INT32)                                                             \
    X(POINTS, "instances/points", INT32)                                                           \
    X(INTERVALS, "instances/intervals", INT32)                                                     \
    X(MATRICES, "instances/matrices", INT32)                                                       \
    X(FIRST_INTERVAL, "instances/first_interval", INT64)                                           \
    X(FIRST_WEIGHT, "instances/first_weight", INT64)                                               \
    X(FIRST_MATRIX, "instances/first_matrix", INT64)                                               \
    X(START, "intervals/start", DOUBLE)                                                            \
    X(END, "intervals/end", DOUBLE)                                                                \
    X(K, "intervals/k", INT32)                                                                     \
    X(MATRIX, "intervals/matrix", INT32)                                                           \
    X(WEIGHT, "weights", DOUBLE)                                                                   \
    X(ROWS, "matrices/rows", INT32)                                                                \
    X(ENTRIES, "matrices/entries", INT64)                                                          \
    X(FIRST_POINT, "matrices/first_point", INT64)                                                  \
    X(FIRST_ROW, "matrices/first_row", INT64)                                                      \
    X(FIRST_ENTRY, "matrices/first_entry", INT64)                                                  \
    X(ROW, "points/row", INT32)                                                                    \
    X(LENGTH, "rows/length", INT32)                                                                \
    X(SITE, "entries/site", INT32)                                                                 \
    X(DEGREE, "entries/degree", INT32)

#define AS_STORED_COLUMN(symbol, name, type) STORED_##symbol,
enum stored_column { INSTANCE_COLUMNS(AS_STORED_COLUMN) STORED_COLUMN_COUNT };

/* Any number of instances in a group, which must stay open. All zeros is a closed store. */
struct instance_store {
    hid_t group;
    struct column columns[STORED_COLUMN_COUNT];
    struct instance *shared; /* when reading: the details of all members, or NULL */
};

/* No instance may have more sites or points than stated here. Add them by ascending number.
 * The group may also have what details_write writes, which then holds for all.
 * A failure to write shows in store_close. */
void store_create(struct instance_store *store, hid_t group, int32_t most_sites,
                  int32_t most_points);
bool store_add(struct instance_store *store, int64_t number, const struct instance *instance);

/* Whether a group says that it is of this format. */
bool store_is_in(hid_t group);

/* Also lists the instances' numbers. Close the store and free the list even after a failure. */
dmclp_status store_open(struct instance_store *store, hid_t group, struct selection *numbers,
                        struct error *error);

/* By position. What is loaded is sound, but has yet to pass instance_check. After a failure the
 * instance may be partly made, and is still the caller's to free. */
dmclp_status store_load(struct instance_store *store, int64_t position, struct instance **loaded,
                        struct error *error);
struct instance_size store_size(struct instance_store *store, int64_t position);

bool store_close(struct instance_store *store);

/* The optional parts of a stored instance: those datasets of model/datasets.h, the metric and the
 * reach. */
bool details_write(hid_t group, const struct instance *instance);

/* Whether the group has any such dataset. */
bool details_are_in(hid_t group);

/* Call once the instance has its matrices. */
dmclp_status details_read(hid_t group, struct instance *instance, struct error *error);

/* Gives a copy of a member, with its sites and points in the order of the first member's ids, or
 * leaves `*ordered` if it is in that order. Free the copy even after a failure. The member's sites
 * must be those of the first.
 *
 * `*shared` is NULL before the first member, and the caller's to free. It keeps only what holds for
 * every member so far. A member that is refused changes nothing. */
dmclp_status member_labels_join(struct instance **shared, const struct instance *member,
                                struct instance **ordered, struct error *error);

#endif
