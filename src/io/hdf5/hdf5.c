/* Files, objects and attributes. */
#include "io/hdf5/hdf5.h"

#include "io/text/text.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* gzip shrinks data about a thousandfold at best. A large dataset that stores even less than that
 * was never written, and reading it would take hours to yield nothing but its fill value. */
#define MOST_VALUES_UNSTORED 0x1p23
#define MOST_BYTES_UNSTORED 0x1p28
#define MOST_SHRINKAGE 4096

void h5_quiet(void)
{
    H5dont_atexit();
    H5Eset_auto2(H5E_DEFAULT, NULL, NULL);
}

/* Our files are written under temporary names and never change, so they need no locks, which many
 * cluster file systems lack. The format of HDF5 1.8 is the oldest with checksums on metadata. */
static hid_t file_access(bool writing)
{
    const hid_t access = H5Pcreate(H5P_FILE_ACCESS);
    if (writing) {
        H5Pset_libver_bounds(access, H5F_LIBVER_V18, H5F_LIBVER_V18);
        H5Pset_cache(access, 0, 0, 0, 1); /* chunks are written whole, and once */
    }
#if H5_VERSION_GE(1, 12, 1) || (H5_VERS_MINOR == 10 && H5_VERS_RELEASE >= 7)
    H5Pset_file_locking(access, false, true);
#endif
    return access;
}

static herr_t look_for_version(unsigned depth, const H5E_error2_t *step, void *found)
{
    (void)depth;
    *(bool *)found |=
        step->min_num == H5E_VERSION || (step->desc && strstr(step->desc, "version number"));
    return 0;
}

/* Whether the last call failed on a structure that only a later HDF5 knows. Any other call to HDF5
 * clears the record of that. */
static bool met_newer_format(void)
{
    bool found = false;
    H5Ewalk2(H5E_DEFAULT, H5E_WALK_UPWARD, look_for_version, &found);
    return found;
}

static dmclp_status refuse_newer_format(const char *name, struct error *error)
{
    return error_set(error, DMCLP_E_INPUT,
                     "'%s' is in a newer format than this program's HDF5 %d.%d reads, unless it is "
                     "damaged; save it without libver=\"latest\", or build dmclp with a newer HDF5",
                     name, H5_VERS_MAJOR, H5_VERS_MINOR);
}

static bool has_signature(const char *path)
{
#if H5_VERSION_GE(1, 12, 0)
    return H5Fis_accessible(path, H5P_DEFAULT) != 0;
#else
    return H5Fis_hdf5(path) != 0;
#endif
}

bool h5_is_file(const char *path)
{
    h5_quiet();
    struct stat info;
    return stat(path, &info) == 0 && S_ISREG(info.st_mode) && access(path, R_OK) == 0 &&
           has_signature(path);
}

/* Only dmclp's own files, which have this attribute, are known to be laid out as the check expects.
 */
static bool has_sound_text(hid_t file, const char *path)
{
    return H5Aexists(file, "format_version") <= 0 || text_heaps_are_sound(path);
}

static bool is_classic_netcdf(const char *path)
{
    char start[4] = "";
    FILE *file = fopen(path, "rb");
    const bool read = file && fread(start, sizeof start, 1, file) == 1;
    if (file)
        fclose(file);
    return read && memcmp(start, "CDF", 3) == 0 && start[3] >= 1 && start[3] <= 5;
}

dmclp_status h5_open(const char *path, hid_t *file, struct error *error)
{
    h5_quiet();
    *file = H5I_INVALID_HID;
    struct stat info;
    if (stat(path, &info) != 0 || access(path, R_OK) != 0)
        return error_set(error, DMCLP_E_INPUT, "cannot read %s: %s", path, strerror(errno));
    if (!S_ISREG(info.st_mode))
        return error_set(error, DMCLP_E_INPUT, "%s is a %s; name an HDF5 file", path,
                         S_ISDIR(info.st_mode) ? "folder" : "pipe or device");
    const hid_t list = file_access(false);
    *file = H5Fopen(path, H5F_ACC_RDONLY, list);
    /* A file that this process has open already, as with h5py, must be locked in the same way. */
    if (*file < 0)
        *file = H5Fopen(path, H5F_ACC_RDONLY, H5P_DEFAULT);
    const bool is_newer = *file < 0 && met_newer_format();
    h5_close(list);
    if (*file >= 0 && has_sound_text(*file, path))
        return DMCLP_OK;
    h5_close(*file);
    *file = H5I_INVALID_HID;
    if (is_newer)
        return refuse_newer_format(path, error);
    if (is_classic_netcdf(path))
        return error_set(error, DMCLP_E_INPUT,
                         "%s is classic netCDF, which is not HDF5; convert it with \"nccopy -k nc4 "
                         "%s new.nc\", or save it from xarray with engine='netcdf4'",
                         path, path_in_command(path));
    if (has_signature(path))
        return error_set(error, DMCLP_E_INPUT,
                         "%s is truncated, damaged or still being written; copy or write it again",
                         path);
    return error_set(error, DMCLP_E_INPUT,
                     "%s is not an HDF5 file (tables go after --points, a sweep file goes to "
                     "'dmclp sweep', and MATLAB saves HDF5 with -v7.3)",
                     path);
}

/* Without time stamps, equal contents give equal files. */
static hid_t timeless(hid_t class)
{
    const hid_t list = H5Pcreate(class);
    H5Pset_obj_track_times(list, false);
    return list;
}

dmclp_status h5_create(const char *path, hid_t *file, struct error *error)
{
    h5_quiet();
    const hid_t creation = timeless(H5P_FILE_CREATE), list = file_access(true);
    errno = 0;
    *file = H5Fcreate(path, H5F_ACC_TRUNC, creation, list);
    const int cause = errno;
    h5_close(creation);
    h5_close(list);
    if (*file < 0)
        return error_set(error, DMCLP_E_IO, "cannot create %s: %s", path,
                         cause ? strerror(cause) : "it is open elsewhere");
    return DMCLP_OK;
}

bool h5_close(hid_t id)
{
    if (id <= 0)
        return true;
    return (H5Iget_type(id) == H5I_FILE ? H5Fclose(id) : H5Idec_ref(id)) >= 0;
}

bool h5_create_parents(hid_t parent, const char *name)
{
    const char *slash = strrchr(name + 1, '/');
    if (!slash)
        return true;
    char *path = strndup(name, slash - name);
    const hid_t group = path && !h5_has(parent, path) ? h5_create_group(parent, path) : 0;
    const bool exists = path && group >= 0 && h5_close(group);
    free(path);
    return exists;
}

hid_t h5_create_group(hid_t parent, const char *name)
{
    if (!h5_create_parents(parent, name))
        return H5I_INVALID_HID;
    const hid_t creation = timeless(H5P_GROUP_CREATE);
    const hid_t group = H5Gcreate2(parent, name, H5P_DEFAULT, creation, H5P_DEFAULT);
    h5_close(creation);
    return group;
}

/* HDF5 asks this before it follows a link into another file, however the link was reached. */
static herr_t refuse_link(const char *file, const char *group, const char *other_file,
                          const char *other_object, unsigned *flags, hid_t list, void *target)
{
    (void)file, (void)group, (void)other_object, (void)flags, (void)list;
    error_write(target, "%s", other_file);
    return -1;
}

static hid_t links_within_file(struct error *target)
{
    const hid_t list = H5Pcreate(H5P_LINK_ACCESS);
    H5Pset_elink_cb(list, refuse_link, target);
    return list;
}

bool h5_has(hid_t parent, const char *name)
{
    h5_quiet();
    struct error target;
    const hid_t list = links_within_file(&target);
    const bool found = H5Lexists(parent, name, list) > 0;
    h5_close(list);
    return found;
}

static dmclp_status check_storage(hid_t creation, const char *name, struct error *error)
{
    if (H5Pget_external_count(creation) > 0 || H5Pget_layout(creation) == H5D_VIRTUAL)
        return error_set(error, DMCLP_E_INPUT,
                         "'%s' is %s, and dmclp reads no file but the one that you name; write "
                         "the values into it",
                         name,
                         H5Pget_layout(creation) == H5D_VIRTUAL ? "a virtual dataset"
                                                                : "in external storage");
    for (int index = 0; index < H5Pget_nfilters(creation); index++) {
        char title[64] = "";
        const H5Z_filter_t filter =
            H5Pget_filter2(creation, index, NULL, NULL, NULL, sizeof title - 1, title, NULL);
        if (H5Zfilter_avail(filter) <= 0)
            return error_set(error, DMCLP_E_INPUT,
                             "'%s' needs the filter '%s' (number %d), which this HDF5 library "
                             "lacks; save it plain or with gzip",
                             name, title, filter);
    }
    return DMCLP_OK;
}

static dmclp_status check_extent(hid_t dataset, const char *name, struct error *error)
{
    const hid_t space = H5Dget_space(dataset), type = H5Dget_type(dataset);
    hsize_t extents[H5S_MAX_RANK];
    const int rank = H5Sget_simple_extent_dims(space, extents, NULL);
    double values = 1;
    for (int axis = 0; axis < rank; axis++)
        values *= (double)extents[axis];
    const double declared = values * (double)H5Tget_size(type);
    h5_close(space);
    h5_close(type);
    if (values <= MOST_VALUES_UNSTORED && declared <= MOST_BYTES_UNSTORED)
        return DMCLP_OK;
    const double stored = (double)H5Dget_storage_size(dataset);
    if (declared <= MOST_SHRINKAGE * stored)
        return DMCLP_OK;
    return error_set(error, DMCLP_E_INPUT,
                     "'%s' is too large for what the file holds: it declares %.0f MB, and %.0f "
                     "bytes were written; check its shape, and write all its values",
                     name, declared / 1e6, stored);
}

dmclp_status h5_open_object(hid_t parent, const char *name, hid_t *object, struct error *error)
{
    h5_quiet();
    struct error target = {""};
    const hid_t list = links_within_file(&target);
    *object = H5Oopen(parent, name, list);
    const bool is_newer = *object < 0 && met_newer_format();
    h5_close(list);
    if (is_newer)
        return refuse_newer_format(name, error);
    if (target.message[0])
        return error_set(error, DMCLP_E_INPUT,
                         "'%s' is an external link to %.300s, and dmclp reads no file but the one "
                         "that you name; copy the values into it",
                         name, target.message);
    if (*object < 0)
        return error_set(error, DMCLP_E_INPUT, "'%s' is %s", name,
                         h5_has(parent, name) ? "damaged, or a broken link" : "missing");
    if (H5Iget_type(*object) != H5I_DATASET)
        return DMCLP_OK;
    const hid_t creation = H5Dget_create_plist(*object);
    dmclp_status status = check_storage(creation, name, error);
    h5_close(creation);
    if (status == DMCLP_OK)
        status = check_extent(*object, name, error);
    if (status != DMCLP_OK) {
        h5_close(*object);
        *object = H5I_INVALID_HID;
    }
    return status;
}

hid_t h5_text_type(void)
{
    const hid_t type = H5Tcopy(H5T_C_S1);
    H5Tset_size(type, H5T_VARIABLE);
    H5Tset_cset(type, H5T_CSET_UTF8);
    return type;
}

static bool set_attribute(hid_t object, const char *name, hid_t type, const void *value)
{
    if (H5Aexists(object, name) > 0 && H5Adelete(object, name) < 0)
        return false;
    const hid_t space = H5Screate(H5S_SCALAR);
    const hid_t attribute = H5Acreate2(object, name, type, space, H5P_DEFAULT, H5P_DEFAULT);
    const bool written = attribute >= 0 && H5Awrite(attribute, type, value) >= 0;
    h5_close(space);
    return h5_close(attribute) && written;
}

int h5_get_values(hid_t object, const char *name, hid_t type, void *values, int most)
{
    const hid_t attribute = H5Aopen(object, name, H5P_DEFAULT), space = H5Aget_space(attribute);
    const hssize_t count = H5Sget_simple_extent_npoints(space);
    const bool read = count > 0 && count <= most && H5Aread(attribute, type, values) >= 0;
    h5_close(space);
    h5_close(attribute);
    return read ? (int)count : 0;
}

bool h5_set_whole(hid_t object, const char *name, int64_t value)
{
    return set_attribute(object, name, H5T_NATIVE_INT64, &value);
}

bool h5_set_number(hid_t object, const char *name, double value)
{
    return set_attribute(object, name, H5T_NATIVE_DOUBLE, &value);
}

bool h5_set_text(hid_t object, const char *name, const char *text)
{
    const hid_t type = h5_text_type();
    const bool written = set_attribute(object, name, type, &text);
    h5_close(type);
    return written;
}

bool h5_get_whole(hid_t object, const char *name, int64_t *value)
{
    return h5_get_values(object, name, H5T_NATIVE_INT64, value, 1) == 1;
}

bool h5_get_number(hid_t object, const char *name, double *value)
{
    return h5_get_values(object, name, H5T_NATIVE_DOUBLE, value, 1) == 1;
}

/* HDF5 converts neither between character sets nor between fixed and variable lengths. */
static bool read_texts(hid_t attribute, char **texts, int count)
{
    const hid_t stored = H5Aget_type(attribute), type = H5Tcopy(stored);
    h5_close(stored);
    const size_t size = H5Tget_size(type);
    bool read = H5Tget_class(type) == H5T_STRING;
    if (read && H5Tis_variable_str(type) > 0)
        read = H5Aread(attribute, type, texts) >= 0;
    else if (read) {
        char *fixed = calloc(count, size + 1);
        read = fixed && H5Tset_size(type, size + 1) >= 0 &&
               H5Tset_strpad(type, H5T_STR_NULLTERM) >= 0 && H5Aread(attribute, type, fixed) >= 0;
        for (int at = 0; read && at < count; at++)
            texts[at] = strndup(fixed + at * (size + 1), size);
        free(fixed);
    }
    h5_close(type);
    return read;
}

bool h5_get_texts(hid_t object, const char *name, char **texts, int count)
{
    const hid_t attribute = H5Aopen(object, name, H5P_DEFAULT), space = H5Aget_space(attribute);
    const bool read = count > 0 && H5Sget_simple_extent_npoints(space) == count &&
                      read_texts(attribute, texts, count);
    h5_close(space);
    h5_close(attribute);
    return read;
}

char *h5_get_text(hid_t object, const char *name)
{
    char *text;
    return h5_get_texts(object, name, &text, 1) ? text : NULL;
}

char *h5_take_text(hid_t object, const char *name, struct arena *arena)
{
    char *text = h5_get_text(object, name), *kept = arena_copy_text(arena, text);
    free(text);
    return kept;
}
