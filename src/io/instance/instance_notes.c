#include "io/instance/instance_notes.h"

#include "base/array.h"
#include "base/unicode.h"
#include "model/size.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char *const measure_names[] = {"", "coordinates", "distances", "signals"};

struct distances_path {
    char text[32];
};

static struct distances_path distances_name(int32_t matrix)
{
    struct distances_path name;
    snprintf(name.text, sizeof name.text, "distances/%d", matrix);
    return name;
}

static bool write_reach(hid_t group, const struct instance *instance)
{
    const struct reach *reach = &instance->reach;
    for (int32_t m = 0; reach->distances && m < instance->matrix_count; m++)
        if (!h5_write(group, distances_name(m).text, H5T_NATIVE_DOUBLE, reach->distances[m].values,
                      reach->distances[m].start[instance->points], 0))
            return false;
    if (reach->measure == MEASURE_UNKNOWN)
        return true;
    return h5_set_text(group, "measure", measure_names[reach->measure]) &&
           h5_set_number(group, "radius", reach->radii.inner) &&
           h5_set_number(group, "outer_radius", radii_extent(reach->radii)) &&
           (!reach->site_radii || h5_write(group, "site_radii", H5T_NATIVE_DOUBLE,
                                           reach->site_radii, instance->sites, 2));
}

struct attribute_paths {
    const char *group, *names, *cells;
};

#define ATTRIBUTE_PATHS(group) ((struct attribute_paths){group, group "/names", group "/cells"})

/* The cells are one run of bytes, since HDF5 spends some 50 bytes on each string of its own. */
static bool write_attributes(hid_t group, struct attribute_paths paths,
                             const struct attributes *attributes)
{
    return attributes->names.count == 0 ||
           (h5_write_labels(group, paths.names, &attributes->names) &&
            h5_write(group, paths.cells, H5T_NATIVE_UINT8, attributes->cells.text,
                     (int64_t)attributes->cells.text_size, 0));
}

bool instance_write_notes(hid_t group, const struct instance *instance)
{
    return write_reach(group, instance) &&
           write_attributes(group, ATTRIBUTE_PATHS("site_attributes"),
                            &instance->site_attributes) &&
           write_attributes(group, ATTRIBUTE_PATHS("point_attributes"),
                            &instance->point_attributes) &&
           (instance->interval_names.count == 0 ||
            h5_write_labels(group, "interval_names", &instance->interval_names));
}

static bool are_finite(struct radii radii)
{
    return isfinite(radii.inner) && isfinite(radii.outer);
}

static dmclp_status read_radii(hid_t group, struct instance *instance, struct error *error)
{
    struct reach *reach = &instance->reach;
    char *name = h5_get_text(group, "measure");
    for (size_t measure = 0; name && measure < COUNT_OF(measure_names); measure++)
        if (strcmp(name, measure_names[measure]) == 0)
            reach->measure = (enum reach_measure)measure;
    free(name);
    if (reach->measure == MEASURE_UNKNOWN)
        return DMCLP_OK;
    if (!h5_get_number(group, "radius", &reach->radii.inner) ||
        !h5_get_number(group, "outer_radius", &reach->radii.outer) || !are_finite(reach->radii))
        return h5_damaged("radius", error);
    if (!h5_has(group, "site_radii"))
        return DMCLP_OK;
    reach->site_radii = array_new(instance->sites, sizeof *reach->site_radii);
    if (!reach->site_radii)
        return error_memory(error);
    TRY(h5_read(group, "site_radii", H5T_NATIVE_DOUBLE, reach->site_radii,
                2 * (int64_t)instance->sites, error));
    for (int32_t site = 0; site < instance->sites; site++)
        if (!are_finite(reach->site_radii[site]))
            return h5_damaged("site_radii", error);
    return DMCLP_OK;
}

static dmclp_status read_distances(hid_t group, struct instance *instance, struct error *error)
{
    if (instance->reach.distances || !h5_has(group, "distances"))
        return DMCLP_OK;
    instance->reach.distances = array_new(instance->intervals, sizeof(struct pair_distances));
    if (!instance->reach.distances)
        return error_memory(error);
    for (int32_t m = 0; m < instance->matrix_count; m++) {
        struct pair_distances *distances = &instance->reach.distances[m];
        if (!pair_distances_start(distances, &instance->matrices[m]))
            return error_memory(error);
        TRY(h5_read(group, distances_name(m).text, H5T_NATIVE_DOUBLE, distances->values,
                    distances->start[instance->points], error));
    }
    return DMCLP_OK;
}

static dmclp_status count_values(hid_t group, const char *name, int64_t *count, struct error *error)
{
    TRY(h5_count_values(group, name, count, error));
    return *count > 0 ? size_check_memory((double)*count, error) : h5_damaged(name, error);
}

static dmclp_status split_cells(const char *path, const char *text, int64_t size,
                                struct labels *cells, struct error *error)
{
    for (const char *at = text; at < text + size; at += strlen(at) + 1) {
        if (!text_is_utf8(at))
            return h5_damaged(path, error);
        if (cells->count == INT32_MAX || !labels_append(cells, at))
            return error_memory(error);
    }
    return DMCLP_OK;
}

static dmclp_status read_attributes(hid_t group, struct attribute_paths paths, int32_t rows,
                                    struct attributes *attributes, struct error *error)
{
    const char *names = paths.names, *cells = paths.cells;
    if (!h5_has(group, paths.group))
        return DMCLP_OK;
    int64_t columns, size;
    TRY(count_values(group, names, &columns, error));
    TRY(count_values(group, cells, &size, error));
    TRY(h5_read_labels(group, names, (int32_t)MIN(columns, INT32_MAX), &attributes->names, error));
    char *text = array_new(size + 1, 1);
    dmclp_status status =
        text ? h5_read(group, cells, H5T_NATIVE_UINT8, text, size, error) : error_memory(error);
    if (status == DMCLP_OK)
        status = split_cells(cells, text, size, &attributes->cells, error);
    free(text);
    if (status == DMCLP_OK && attributes->cells.count != columns * rows)
        return h5_damaged(cells, error);
    return status;
}

dmclp_status instance_read_notes(hid_t group, struct instance *instance, struct error *error)
{
    TRY(read_radii(group, instance, error));
    TRY(read_distances(group, instance, error));
    TRY(read_attributes(group, ATTRIBUTE_PATHS("site_attributes"), instance->sites,
                        &instance->site_attributes, error));
    TRY(read_attributes(group, ATTRIBUTE_PATHS("point_attributes"), instance->points,
                        &instance->point_attributes, error));
    return h5_read_labels(group, "interval_names", instance->intervals, &instance->interval_names,
                          error);
}
