#include "io/hdf5/netcdf.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* Reads an attribute of at most `most` values, and returns how many it has, or else 0. */
static int get_values(hid_t dataset, const char *name, hid_t type, void *values, int most)
{
    if (H5Aexists(dataset, name) <= 0)
        return 0;
    const hid_t attribute = H5Aopen(dataset, name, H5P_DEFAULT), space = H5Aget_space(attribute);
    const hssize_t count = H5Sget_simple_extent_npoints(space);
    const bool read = count > 0 && count <= most && H5Aread(attribute, type, values) >= 0;
    h5_close(space);
    h5_close(attribute);
    return read ? (int)count : 0;
}

static int get_numbers(hid_t dataset, const char *name, double *values, int most)
{
    return get_values(dataset, name, H5T_NATIVE_DOUBLE, values, most);
}

/* The attribute's type to h5_close, or a negative id. */
static hid_t attribute_type(hid_t dataset, const char *name)
{
    const hid_t attribute = H5Aopen(dataset, name, H5P_DEFAULT), type = H5Aget_type(attribute);
    h5_close(attribute);
    return type;
}

static bool is_single(hid_t type)
{
    const bool single = H5Tget_class(type) == H5T_FLOAT && H5Tget_size(type) == sizeof(float);
    h5_close(type);
    return single;
}

/* The netCDF library writes text of fixed length, and h5netcdf of variable length. */
static bool says_true(hid_t dataset, const char *name)
{
    char fixed[8] = "", *text = h5_get_text(dataset, name);
    const hid_t type = attribute_type(dataset, name);
    if (!text && H5Tget_class(type) == H5T_STRING && H5Tget_size(type) < sizeof fixed)
        get_values(dataset, name, type, fixed, 1);
    const bool is_true = strcasecmp(text ? text : fixed, "true") == 0;
    h5_close(type);
    free(text);
    return is_true;
}

/* Without _FillValue, netCDF still fills what was never written, with a code of its own. */
static int get_default_fill(hid_t root, hid_t dataset, size_t value_bytes, double *code)
{
    const hid_t creation = H5Dget_create_plist(dataset);
    H5D_fill_value_t kind;
    const bool found = H5Aexists(root, "_NCProperties") > 0 && value_bytes > 1 &&
                       H5Pfill_value_defined(creation, &kind) >= 0 &&
                       kind == H5D_FILL_VALUE_USER_DEFINED &&
                       H5Pget_fill_value(creation, H5T_NATIVE_DOUBLE, code) >= 0;
    h5_close(creation);
    return found;
}

static void find_missing(hid_t root, hid_t dataset, size_t value_bytes, struct packing *packing)
{
    double range[] = {-INFINITY, INFINITY};
    int count = get_numbers(dataset, "_FillValue", packing->missing, 1);
    if (count == 0)
        count = get_default_fill(root, dataset, value_bytes, packing->missing);
    count +=
        get_numbers(dataset, "missing_value", packing->missing + count, MOST_MISSING_CODES - count);
    const int limits = get_numbers(dataset, "valid_range", range, 2) +
                       get_numbers(dataset, "valid_min", &range[0], 1) +
                       get_numbers(dataset, "valid_max", &range[1], 1);
    /* Writers disagree on whether the range of packed values is meant before unpacking or after. */
    packing->least = packing->is_packed ? -INFINITY : range[0];
    packing->most = packing->is_packed ? INFINITY : range[1];
    packing->missing_count = count;
    packing->has_missing = count + limits > 0;
}

struct packing netcdf_packing(hid_t root, hid_t dataset)
{
    struct packing packing = {.scale = 1};
    const hid_t type = H5Dget_type(dataset);
    const size_t value_bytes = H5Tget_size(type);
    if (H5Tget_class(type) == H5T_INTEGER && says_true(dataset, "_Unsigned"))
        packing.wrap = ldexp(1, 8 * (int)value_bytes);
    h5_close(type);
    const bool has_scale = get_numbers(dataset, "scale_factor", &packing.scale, 1) > 0;
    const bool has_offset = get_numbers(dataset, "add_offset", &packing.offset, 1) > 0;
    packing.is_packed = has_scale || has_offset || packing.wrap > 0;
    packing.is_single =
        value_bytes <= 2 &&
        is_single(attribute_type(dataset, has_scale ? "scale_factor" : "add_offset"));
    find_missing(root, dataset, value_bytes, &packing);
    return packing;
}

double netcdf_unpack(const struct packing *packing, double stored)
{
    for (int code = 0; code < packing->missing_count; code++)
        if (stored == packing->missing[code])
            return NAN;
    if (stored < packing->least || stored > packing->most)
        return NAN;
    const double value =
        (stored + (stored < 0 ? packing->wrap : 0)) * packing->scale + packing->offset;
    return packing->is_single ? (float)value : value;
}

static void read_scale_names(hid_t dataset, int rank, struct axis_name *names)
{
    hvl_t scales[H5S_MAX_RANK];
    const hid_t type = H5Tvlen_create(H5T_STD_REF_OBJ);
    const int count = get_values(dataset, "DIMENSION_LIST", type, scales, rank);
    for (int axis = 0; axis < count; axis++) {
        char path[1024] = "";
        if (scales[axis].len > 0)
            H5Rget_name(dataset, H5R_OBJECT, scales[axis].p, path, sizeof path);
        if (strrchr(path, '/'))
            snprintf(names[axis].text, sizeof names[axis].text, "%s", strrchr(path, '/') + 1);
        free(scales[axis].p);
    }
    h5_close(type);
}

void netcdf_axis_names(hid_t dataset, int rank, struct axis_name *names)
{
    memset(names, 0, rank * sizeof *names);
    read_scale_names(dataset, rank, names);
    char *labels[H5S_MAX_RANK];
    const hid_t type = h5_text_type();
    const int count = get_values(dataset, "DIMENSION_LABELS", type, labels, rank);
    for (int axis = 0; axis < count; axis++) {
        if (labels[axis] && !*names[axis].text)
            snprintf(names[axis].text, sizeof names[axis].text, "%s", labels[axis]);
        free(labels[axis]);
    }
    h5_close(type);
}

/* An axis without coordinates has a dataset too, but nothing is stored in it. */
bool netcdf_has_coordinates(hid_t root, const char *axis)
{
    struct error ignored;
    hid_t dataset;
    if (!*axis || !h5_has(root, axis) || h5_open_object(root, axis, &dataset, &ignored) != DMCLP_OK)
        return false;
    const bool has = H5Aexists(dataset, "CLASS") > 0 && H5Dget_storage_size(dataset) > 0;
    h5_close(dataset);
    return has;
}
