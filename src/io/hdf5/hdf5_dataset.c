/* Datasets that are written or read at once. */
#include "io/hdf5/hdf5.h"

#include "base/array.h"
#include "base/number.h"
#include "base/quoted.h"
#include "base/unicode.h"
#include "model/size.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

/* A header holds 64 KiB, and the address of a string takes 16 bytes in a file. */
enum { MOST_COMPACT_BYTES = 4096, MOST_COMPACT_STRINGS = 4000 };

/* A small dataset lies in its header, under the header's checksum. Filters would see only the
 * addresses of text, so it gets none. */
static hid_t creation_list(hid_t type, const struct h5_storage *storage)
{
    const hid_t list = H5Pcreate(H5P_DATASET_CREATE);
    H5Pset_obj_track_times(list, false);
    const int64_t row_bytes = (int64_t)H5Tget_size(type) * MAX(storage->width, 1);
    const bool is_text = H5Tis_variable_str(type) > 0;
    const bool is_small = is_text ? storage->rows * MAX(storage->width, 1) <= MOST_COMPACT_STRINGS
                                  : storage->rows * row_bytes <= MOST_COMPACT_BYTES;
    if (!storage->extendible && is_small) {
        H5Pset_layout(list, storage->rows > 0 ? H5D_COMPACT : H5D_CONTIGUOUS);
        return list;
    }
    const hsize_t chunk[] = {MIN(storage->rows, H5_CHUNK_ROWS), MIN(storage->width, 16)};
    const hsize_t wide_chunk[] = {1, MIN(storage->width, H5_CHUNK_ROWS)};
    H5Pset_chunk(list, storage->width > 0 ? 2 : 1, storage->width > 16 ? wide_chunk : chunk);
    if (is_text)
        return list;
    if (storage->compressed && H5Zfilter_avail(H5Z_FILTER_DEFLATE) > 0) {
        H5Pset_shuffle(list);
        H5Pset_deflate(list, 1);
    }
    H5Pset_fletcher32(list);
    return list;
}

hid_t h5_create_dataset(hid_t parent, const char *name, hid_t type, struct h5_storage storage)
{
    if (!h5_create_parents(parent, name))
        return H5I_INVALID_HID;
    const hsize_t extents[] = {storage.rows, storage.width};
    const hsize_t most[] = {storage.extendible ? H5S_UNLIMITED : extents[0], storage.width};
    const hid_t space = H5Screate_simple(storage.width > 0 ? 2 : 1, extents, most);
    const hid_t list = creation_list(type, &storage);
    const hid_t dataset = H5Dcreate2(parent, name, type, space, H5P_DEFAULT, list, H5P_DEFAULT);
    h5_close(space);
    h5_close(list);
    return dataset;
}

bool h5_write(hid_t parent, const char *name, hid_t type, const void *values, int64_t rows,
              int64_t width)
{
    const hid_t dataset =
        h5_create_dataset(parent, name, type, (struct h5_storage){.rows = rows, .width = width});
    const bool written = dataset >= 0 && (rows == 0 || H5Dwrite(dataset, type, H5S_ALL, H5S_ALL,
                                                                H5P_DEFAULT, values) >= 0);
    return h5_close(dataset) && written;
}

static int64_t value_count(hid_t dataset)
{
    const hid_t space = H5Dget_space(dataset);
    const int64_t count = H5Sget_simple_extent_npoints(space);
    h5_close(space);
    return count;
}

dmclp_status h5_count_values(hid_t parent, const char *name, int64_t *count, struct error *error)
{
    hid_t dataset;
    TRY(h5_open_object(parent, name, &dataset, error));
    *count = value_count(dataset);
    h5_close(dataset);
    return *count >= 0 ? DMCLP_OK : h5_damaged(name, error);
}

static dmclp_status check_count(hid_t dataset, const char *name, int64_t count, struct error *error)
{
    const int64_t found = value_count(dataset);
    if (found == count)
        return DMCLP_OK;
    return error_set(error, DMCLP_E_INPUT, "'%s' holds %lld values, but must hold %lld", name,
                     (long long)MAX(found, 0), (long long)count);
}

static dmclp_status read_all(hid_t dataset, const char *name, hid_t type, void *values,
                             struct error *error)
{
    if (H5Dread(dataset, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, values) < 0)
        return error_set(error, DMCLP_E_INPUT, "'%s' is damaged, or of the wrong type", name);
    return DMCLP_OK;
}

dmclp_status h5_read(hid_t parent, const char *name, hid_t type, void *values, int64_t count,
                     struct error *error)
{
    hid_t dataset;
    TRY(h5_open_object(parent, name, &dataset, error));
    dmclp_status status = check_count(dataset, name, count, error);
    if (status == DMCLP_OK)
        status = read_all(dataset, name, type, values, error);
    h5_close(dataset);
    return status;
}

bool h5_write_labels(hid_t parent, const char *name, const struct labels *labels)
{
    const char **ids = array_new(labels->count, sizeof *ids);
    for (int32_t index = 0; ids && index < labels->count; index++)
        ids[index] = labels->text + labels->start[index];
    const hid_t type = h5_text_type();
    const bool written = ids && h5_write(parent, name, type, ids, labels->count, 0);
    h5_close(type);
    free(ids);
    return written;
}

static dmclp_status add_label(struct labels *labels, const char *name, const char *id,
                              struct error *error)
{
    if (!id || !*id)
        return error_set(error, DMCLP_E_INPUT, "'%s': id number %d is empty; give it a name", name,
                         labels->count + 1);
    if (!text_is_utf8(id))
        return error_set(error, DMCLP_E_INPUT,
                         "'%s': id number %d is not UTF-8; encode the ids that way", name,
                         labels->count + 1);
    if (labels_find(labels, id) >= 0)
        return error_set(error, DMCLP_E_INPUT,
                         "'%s' has the id %s twice, as numbers %d and %d; ids must differ", name,
                         quoted(id).text, labels_find(labels, id) + 1, labels->count + 1);
    return labels_add(labels, id) ? DMCLP_OK : error_memory(error);
}

enum id_kind { ID_POINTER, ID_CHARACTERS, ID_SIGNED, ID_UNSIGNED, ID_REAL };

/* The type in which to read ids of a stored type. Strings keep their character set, since HDF5
 * converts none, and those of fixed length get room for a NUL. */
static hid_t id_type(hid_t stored, enum id_kind *kind)
{
    if (H5Tget_class(stored) == H5T_STRING) {
        const hid_t type = H5Tcopy(stored);
        *kind = H5Tis_variable_str(stored) > 0 ? ID_POINTER : ID_CHARACTERS;
        if (*kind == ID_CHARACTERS) {
            H5Tset_size(type, H5Tget_size(stored) + 1);
            H5Tset_strpad(type, H5T_STR_NULLTERM);
        }
        return type;
    }
    if (H5Tget_class(stored) != H5T_INTEGER) {
        *kind = ID_REAL;
        return H5Tcopy(H5T_NATIVE_DOUBLE);
    }
    *kind = H5Tget_sign(stored) == H5T_SGN_NONE ? ID_UNSIGNED : ID_SIGNED;
    return H5Tcopy(*kind == ID_SIGNED ? H5T_NATIVE_LLONG : H5T_NATIVE_ULLONG);
}

/* The shortest decimal that gives this value when it is rounded to so many significant bits. */
static double as_typed(double value, int bits)
{
    for (int digits = 1; bits < DBL_MANT_DIG && value != floor(value) && digits <= DBL_DIG;
         digits++) {
        struct number_text decimal;
        snprintf(decimal.text, sizeof decimal.text, "%.*g", digits, value);
        const double typed = strtod(decimal.text, NULL);
        int exponent;
        const double fraction = frexp(typed, &exponent);
        if (ldexp(rint(ldexp(fraction, bits)), exponent - bits) == value)
            return typed;
    }
    return value;
}

static int significant_bits(hid_t type)
{
    size_t mantissa = DBL_MANT_DIG - 1;
    if (H5Tget_class(type) == H5T_FLOAT)
        H5Tget_fields(type, NULL, NULL, NULL, NULL, &mantissa);
    return (int)mantissa + 1;
}

static const char *id_text(enum id_kind kind, const void *item, int bits, struct number_text *space)
{
    if (kind == ID_POINTER)
        return *(char *const *)item;
    if (kind == ID_CHARACTERS)
        return item;
    if (kind == ID_REAL)
        *space = number_text(as_typed(*(const double *)item, bits));
    else if (kind == ID_SIGNED)
        snprintf(space->text, sizeof space->text, "%lld", *(const long long *)item);
    else
        snprintf(space->text, sizeof space->text, "%llu", *(const unsigned long long *)item);
    return space->text;
}

static dmclp_status read_ids(hid_t dataset, const char *name, hid_t stored, hid_t type,
                             enum id_kind kind, int32_t count, struct labels *labels,
                             struct error *error)
{
    /* MATLAB's save stores characters as numbers, and cells and strings as references to objects.
     */
    if (H5Tget_class(stored) == H5T_REFERENCE || H5Aexists(dataset, "MATLAB_int_decode") > 0 ||
        H5Aexists(dataset, "MATLAB_object_decode") > 0)
        return error_set(error, DMCLP_E_INPUT,
                         "'%s' holds text as MATLAB's save writes it; save the ids as numbers, or "
                         "add them as strings with h5create and h5write",
                         name);
    TRY(check_count(dataset, name, count, error));
    const size_t size = H5Tget_size(type);
    TRY(size_check_memory((double)count * (double)size, error));
    char *items = array_new(count, size);
    if (!items)
        return error_memory(error);
    dmclp_status status = read_all(dataset, name, type, items, error);
    const bool owns_text = status == DMCLP_OK && kind == ID_POINTER;
    const int bits = significant_bits(stored);
    struct number_text space;
    for (int32_t index = 0; status == DMCLP_OK && index < count; index++)
        status = add_label(labels, name, id_text(kind, items + index * size, bits, &space), error);
    for (int32_t index = 0; owns_text && index < count; index++)
        free(((char **)items)[index]);
    free(items);
    return status;
}

dmclp_status h5_read_labels(hid_t parent, const char *name, int32_t count, struct labels *labels,
                            struct error *error)
{
    if (!h5_has(parent, name))
        return DMCLP_OK;
    hid_t dataset;
    TRY(h5_open_object(parent, name, &dataset, error));
    enum id_kind kind;
    const hid_t stored = H5Dget_type(dataset), type = id_type(stored, &kind);
    const dmclp_status status = read_ids(dataset, name, stored, type, kind, count, labels, error);
    h5_close(type);
    h5_close(stored);
    h5_close(dataset);
    return status;
}
