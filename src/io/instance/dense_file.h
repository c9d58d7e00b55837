/* The four datasets that users write: one instance, or an ensemble of equal sizes. It is read in
 * blocks, and never held whole. Messages name no file. */
#ifndef DMCLP_IO_INSTANCE_DENSE_FILE_H
#define DMCLP_IO_INSTANCE_DENSE_FILE_H

#include "io/instance/dense_shape.h"
#include "model/size.h"

/* A box of one dataset's values, by our axes. */
struct dense_block {
    int64_t first[AXIS_COUNT], count[AXIS_COUNT], stride[AXIS_COUNT];
    double *values;
    size_t capacity;
    bool is_read;
};

/* All zeros is a closed file. */
struct dense_file {
    struct dense_form form;
    struct dense_dataset {
        hid_t id;
        struct shape shape;
        int64_t chunk[AXIS_COUNT]; /* by its own axes */
        bool is_bits;
        struct packing packing;
        int64_t *order[AXIS_COUNT]; /* its own step for each of ours; NULL if they are the same */
        struct dense_block block;   /* the last one read */
    } datasets[DENSE_ARRAY_COUNT];
    struct dense_names names;
    struct labels site_ids, point_ids, interval_names;
    struct time_unit time_unit; /* of /times, if they are to be turned into hours */
    bool has_coordinate_ids;    /* some of those are the coordinates of an axis */
    struct instance *shared; /* the ids and matrices of all members, if they share /eligibility */
    bool skips_k;            /* set by a caller that replaces k, so that its values do not matter */
};

/* Call dense_close even after a failure. */
dmclp_status dense_open(struct dense_file *file, hid_t root, struct error *error);
void dense_close(struct dense_file *file);

/* Whether its values are put in another order, or its times in another unit. */
bool dense_is_rearranged(const struct dense_file *file);

/* Says how an open file is read, where that is not plain. */
void dense_tell_reading(const struct dense_file *file, const char *path,
                        const struct listener *listener);

/* What is loaded has yet to pass instance_check. After a failure the instance may be partly made,
 * and is still the caller's to free, before the file is closed. */
dmclp_status dense_load(struct dense_file *file, int64_t member, struct instance **loaded,
                        struct error *error);

/* Likewise what all members have in common: the sites, and the times and k if they are shared.
 * It has one point and no matrix. Shared degrees are read now, and kept for dense_load. */
dmclp_status dense_load_common(struct dense_file *file, struct instance **instance,
                               struct error *error);

/* The degrees are yet unread, so their number is a guess; loading checks the memory as it goes. */
struct instance_size dense_size(const struct dense_file *file);

/* In dense_labels.c, for dense_open. */

/* Before the form is known: an axis of /weights and the one axis of /eligibility that has the
 * same coordinates get the same name. */
dmclp_status dense_name_by_labels(struct dense_file *file, hid_t root, struct error *error);

/* After it: fills in each dataset's order, the ids, and the names of the intervals. */
dmclp_status dense_join_labels(struct dense_file *file, hid_t root, struct error *error);

/* The name that a dataset has for one of our axes. It is empty if the dataset lacks that. */
const struct axis_name *dense_axis(const struct dense_file *file, enum dense_array array,
                                   enum dense_axis axis);

#endif
