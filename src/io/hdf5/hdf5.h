/* Small helpers over HDF5, serial or parallel. One thread at a time may call them.
 *
 * Types are native ones, such as H5T_NATIVE_INT64; HDF5 converts from what a file holds. Calls that
 * return bool leave the message to their caller, who knows which file it is. */
#ifndef DMCLP_IO_HDF5_HDF5_H
#define DMCLP_IO_HDF5_HDF5_H

#include "base/arena.h"
#include "base/error.h"
#include "model/labels.h"

#include <hdf5.h>

/* Stops HDF5 from printing its error stack on this thread, and from cleaning up at exit, where it
 * crashes after a full disk. Opening and creating files call it. */
void h5_quiet(void);

/* Whether a regular file is of HDF5, if only a damaged one. A pipe is not looked into, since that
 * would use it up. */
bool h5_is_file(const char *path);

/* Whether the sizes add up in each heap of strings that begins in the file's first 64 MiB. The
 * file's lengths must take 8 bytes. A file that cannot be mapped passes. */
bool text_heaps_are_sound(const char *path);

/* For reading. A missing, foreign or truncated file is DMCLP_E_INPUT. */
dmclp_status h5_open(const char *path, hid_t *file, struct error *error);

/* Replaces any file at the path, so write to a temporary name. */
dmclp_status h5_create(const char *path, hid_t *file, struct error *error);

/* Closes an id of any kind, and ignores a negative one. False means that data may be lost. */
bool h5_close(hid_t id);

/* Creates the missing groups on the way to a path. The calls that create an object do this too,
 * and give a negative id on failure. */
bool h5_create_parents(hid_t parent, const char *name);
hid_t h5_create_group(hid_t parent, const char *name);

enum { H5_CHUNK_ROWS = 16384 };

struct h5_storage {
    int64_t rows, width; /* a width of 0 means one axis */
    bool extendible, compressed;
};
hid_t h5_create_dataset(hid_t parent, const char *name, hid_t type, struct h5_storage storage);

/* Whether there is a link of this name, which may be a path. */
bool h5_has(hid_t parent, const char *name);

/* Opens a dataset or group. Refuses one whose data lie in another file, that needs a filter which
 * this HDF5 lacks, or that declares far more than it stores. The message names no file. */
dmclp_status h5_open_object(hid_t parent, const char *name, hid_t *object, struct error *error);

/* The failure for an object whose values cannot be right. */
static inline dmclp_status h5_damaged(const char *name, struct error *error)
{
    return error_set(error, DMCLP_E_INPUT, "'%s' is damaged; copy or write the file again", name);
}

/* Scalar attributes. h5_get_text gives NULL or text to free(); h5_take_text puts that in an arena.
 */
bool h5_set_whole(hid_t object, const char *name, int64_t value);
bool h5_set_number(hid_t object, const char *name, double value);
bool h5_set_text(hid_t object, const char *name, const char *text);
bool h5_get_whole(hid_t object, const char *name, int64_t *value);
bool h5_get_number(hid_t object, const char *name, double *value);
char *h5_get_text(hid_t object, const char *name);
char *h5_take_text(hid_t object, const char *name, struct arena *arena);

/* Reads an attribute of at most `most` values, and returns how many it has, or else 0. */
int h5_get_values(hid_t object, const char *name, hid_t type, void *values, int most);

/* An attribute of just `count` strings of any kind. Each is NULL, or text to free(). */
bool h5_get_texts(hid_t object, const char *name, char **texts, int count);

/* Whole datasets: `rows` values, or with `width` above 0 a table of rows x width. Reading fails
 * unless the dataset holds just `count` values. */
bool h5_write(hid_t parent, const char *name, hid_t type, const void *values, int64_t rows,
              int64_t width);
dmclp_status h5_read(hid_t parent, const char *name, hid_t type, void *values, int64_t count,
                     struct error *error);

dmclp_status h5_count_values(hid_t parent, const char *name, int64_t *count, struct error *error);

/* `count` distinct ids, as UTF-8 text. Reading also takes strings of fixed length, and numbers,
 * and leaves the labels empty if there is no such dataset. */
bool h5_write_labels(hid_t parent, const char *name, const struct labels *labels);
dmclp_status h5_read_labels(hid_t parent, const char *name, int32_t count, struct labels *labels,
                            struct error *error);

/* The type of `char *` UTF-8 strings, to h5_close. A column takes it too. */
hid_t h5_text_type(void);

#endif
