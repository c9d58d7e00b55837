#include "io/hdf5/netcdf.h"

#include "base/array.h"

#include <fnmatch.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <time.h>

static int get_numbers(hid_t dataset, const char *name, double *values, int most)
{
    return h5_get_values(dataset, name, H5T_NATIVE_DOUBLE, values, most);
}

/* The size of an attribute's values if they are in floating point, and otherwise 0. */
static size_t real_bytes(hid_t dataset, const char *name)
{
    const hid_t attribute = H5Aopen(dataset, name, H5P_DEFAULT), type = H5Aget_type(attribute);
    const size_t bytes = H5Tget_class(type) == H5T_FLOAT ? H5Tget_size(type) : 0;
    h5_close(type);
    h5_close(attribute);
    return bytes;
}

static double unwrapped(const struct packing *packing, double stored)
{
    return stored + (stored < 0 && isfinite(stored) ? packing->wrap : 0);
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
    /* CF 8.1 gives the range the packed type. Older files give it the unpacked one, and mean that.
     */
    packing->has_unpacked_range = packing->rounding > 0 && (real_bytes(dataset, "valid_range") ||
                                                            real_bytes(dataset, "valid_min") ||
                                                            real_bytes(dataset, "valid_max"));
    const bool unpacked = packing->has_unpacked_range;
    packing->least = unpacked ? range[0] - packing->rounding : unwrapped(packing, range[0]);
    packing->most = unpacked ? range[1] + packing->rounding : unwrapped(packing, range[1]);
    packing->missing_count = count;
    packing->has_missing = count + limits > 0;
}

struct packing netcdf_packing(hid_t root, hid_t dataset)
{
    struct packing packing = {.scale = 1};
    const hid_t type = H5Dget_type(dataset);
    const size_t value_bytes = H5Tget_size(type);
    const bool is_whole = H5Tget_class(type) == H5T_INTEGER;
    char *is_unsigned = h5_get_text(dataset, "_Unsigned");
    if (is_whole && is_unsigned && strcasecmp(is_unsigned, "true") == 0)
        packing.wrap = ldexp(1, 8 * (int)value_bytes);
    free(is_unsigned);
    h5_close(type);
    const bool has_scale = get_numbers(dataset, "scale_factor", &packing.scale, 1) > 0;
    const bool has_offset = get_numbers(dataset, "add_offset", &packing.offset, 1) > 0;
    packing.is_packed = has_scale || has_offset || packing.wrap > 0;
    packing.rounding = is_whole && (has_scale || has_offset) ? fabs(packing.scale) / 2 : 0;
    packing.is_single =
        value_bytes <= 2 &&
        real_bytes(dataset, has_scale ? "scale_factor" : "add_offset") == sizeof(float);
    find_missing(root, dataset, value_bytes, &packing);
    return packing;
}

double netcdf_unpack(const struct packing *packing, double stored)
{
    for (int code = 0; code < packing->missing_count; code++)
        if (stored == packing->missing[code])
            return NAN;
    const double packed = unwrapped(packing, stored);
    const double value = packed * packing->scale + packing->offset;
    const double limited = packing->has_unpacked_range ? value : packed;
    if (limited < packing->least || limited > packing->most)
        return NAN;
    return packing->is_single ? (float)value : value;
}

static double seconds_in(const char *unit, size_t length)
{
    static const struct {
        const char *spellings;
        double seconds;
    } units[] = {{" days day d ", 86400},
                 {" hours hour hr h ", 3600},
                 {" minutes minute min ", 60},
                 {" seconds second sec s ", 1},
                 {" milliseconds millisecond ms ", 1e-3},
                 {" microseconds microsecond us ", 1e-6},
                 {" nanoseconds nanosecond ns ", 1e-9}};
    char word[24];
    snprintf(word, sizeof word, " %.*s ", (int)MIN(length, sizeof word), unit);
    for (size_t at = 0; at < COUNT_OF(units); at++)
        if (strcasestr(units[at].spellings, word))
            return units[at].seconds;
    return 0;
}

/* The time of day and its offset may be left out. */
static double seconds_since_1970(const char *date)
{
    static const char *const parts[] = {" %Y-%m-%d", "T", " %H:%M", ":%S", " %z"};
    struct tm moment = {0};
    for (size_t at = 0; at < COUNT_OF(parts); at++) {
        const char *rest = strptime(date, parts[at], &moment);
        date = rest ? rest : date;
    }
    const long offset = moment.tm_gmtoff;
    return (double)(timegm(&moment) - offset);
}

struct time_unit netcdf_time_unit(hid_t root, const char *dataset)
{
    struct time_unit unit = {0};
    struct error ignored;
    hid_t id;
    if (h5_open_object(root, dataset, &id, &ignored) != DMCLP_OK)
        return unit;
    char *text = h5_get_text(id, "units");
    const char *since = text ? strcasestr(text, " since ") : NULL;
    if (text)
        unit.seconds = seconds_in(text, since ? (size_t)(since - text) : strlen(text));
    unit.is_date = since && unit.seconds > 0;
    if (unit.is_date)
        unit.epoch = seconds_since_1970(since + strlen(" since "));
    free(text);
    h5_close(id);
    return unit;
}

/* An axis without coordinates has a scale too, but nothing is stored in it. */
static void read_scale(hid_t dataset, const void *reference, struct axis_name *name)
{
    char path[sizeof name->coordinates] = "";
    H5Rget_name(dataset, H5R_OBJECT, reference, path, sizeof path);
    struct error ignored;
    hid_t scale;
    if (!strrchr(path, '/') || h5_open_object(dataset, path, &scale, &ignored) != DMCLP_OK)
        return;
    snprintf(name->text, sizeof name->text, "%s", strrchr(path, '/') + 1);
    if (H5Dget_storage_size(scale) > 0)
        memcpy(name->coordinates, path, sizeof path);
    h5_close(scale);
}

void netcdf_axis_names(hid_t dataset, int rank, struct axis_name *names)
{
    memset(names, 0, rank * sizeof *names);
    hvl_t scales[H5S_MAX_RANK];
    const hid_t type = H5Tvlen_create(H5T_STD_REF_OBJ);
    const int count = h5_get_values(dataset, "DIMENSION_LIST", type, scales, rank);
    h5_close(type);
    for (int axis = 0; axis < count; axis++) {
        if (scales[axis].len > 0)
            read_scale(dataset, scales[axis].p, &names[axis]);
        free(scales[axis].p);
    }
    char *labels[H5S_MAX_RANK];
    const bool has_labels = h5_get_texts(dataset, "DIMENSION_LABELS", labels, rank);
    for (int axis = 0; axis < rank; axis++) {
        char *text = names[axis].text, *label = has_labels ? labels[axis] : NULL;
        if (label && *label)
            snprintf(text, sizeof names[axis].text, "%s", label);
        if (fnmatch("dim_[0-9]*", text, 0) == 0 || fnmatch("phony_dim_*", text, 0) == 0)
            *text = '\0';
        free(label);
    }
}
