/* The optional parts of a stored instance. */
#include "io/instance/instance_file.h"

#include "base/array.h"
#include "base/unicode.h"
#include "model/datasets.h"
#include "model/size.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char *const measure_names[] = {"", "coordinates", "distances", "signals"};

struct path {
    char text[48];
};

static struct path distances_name(int32_t matrix)
{
    struct path name;
    snprintf(name.text, sizeof name.text, "distances/%d", matrix);
    return name;
}

static struct path part_name(const struct dataset *dataset, const char *part)
{
    struct path name;
    snprintf(name.text, sizeof name.text, "%s/%s", dataset->name, part);
    return name;
}

static hid_t type_of(const struct dataset *dataset)
{
    return dataset->type == OF_NUMBERS  ? H5T_NATIVE_DOUBLE
           : dataset->type == OF_WHOLES ? H5T_NATIVE_INT32
                                        : H5T_NATIVE_UINT8;
}

static bool write_metric(hid_t group, const struct geometry *geometry)
{
    const bool earth = geometry->metric == METRIC_EARTH;
    return (geometry->metric == METRIC_NONE ||
            h5_set_text(group, "metric", earth ? "earth" : "plane")) &&
           (!earth || h5_set_number(group, "earth_radius", geometry->earth_radius));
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
           h5_set_number(group, "outer_radius", radii_extent(reach->radii));
}

static bool write_dataset(hid_t group, const struct dataset *dataset,
                          const struct instance *instance)
{
    const void *values = dataset_values(dataset, instance);
    if (!values)
        return true;
    if (dataset->type == OF_LABELS)
        return h5_write_labels(group, dataset->name, values);
    if (dataset->type == OF_ATTRIBUTES) {
        /* The cells are one run of bytes, since HDF5 spends some 50 on each string of its own. */
        const struct attributes *attributes = values;
        return h5_write_labels(group, part_name(dataset, "names").text, &attributes->names) &&
               h5_write(group, part_name(dataset, "cells").text, H5T_NATIVE_UINT8,
                        attributes->cells.text, (int64_t)attributes->cells.text_size, 0);
    }
    const int64_t items = (int64_t)dataset_items(dataset, instance);
    const bool has_two_axes = dataset->axes & BY_INTERVAL && dataset->axes != BY_INTERVAL;
    const int64_t rows = has_two_axes ? instance->intervals : items;
    return h5_write(group, dataset->name, type_of(dataset), values, rows,
                    has_two_axes || dataset->width > 1 ? items / rows * dataset->width : 0);
}

bool details_write(hid_t group, const struct instance *instance)
{
    FOR_DATASETS (dataset)
        if (!(dataset->traits & IS_CORE) && !write_dataset(group, dataset, instance))
            return false;
    return write_metric(group, &instance->geometry) && write_reach(group, instance);
}

static dmclp_status read_metric(hid_t group, struct geometry *geometry, struct error *error)
{
    char *metric = h5_get_text(group, "metric");
    if (metric)
        geometry->metric = strcmp(metric, "earth") == 0 ? METRIC_EARTH : METRIC_PLANE;
    free(metric);
    if (geometry->metric == METRIC_EARTH &&
        !h5_get_number(group, "earth_radius", &geometry->earth_radius))
        return h5_damaged("earth_radius", error);
    return DMCLP_OK;
}

static dmclp_status read_radii(hid_t group, struct reach *reach, struct error *error)
{
    char *name = h5_get_text(group, "measure");
    for (size_t measure = 0; name && measure < COUNT_OF(measure_names); measure++)
        if (strcmp(name, measure_names[measure]) == 0)
            reach->measure = (enum reach_measure)measure;
    free(name);
    if (reach->measure == MEASURE_UNKNOWN)
        return DMCLP_OK;
    if (!h5_get_number(group, "radius", &reach->radii.inner) ||
        !h5_get_number(group, "outer_radius", &reach->radii.outer) ||
        !isfinite(reach->radii.inner) || !isfinite(reach->radii.outer))
        return h5_damaged("radius", error);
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

static dmclp_status read_attributes(hid_t group, const char *names, const char *cells, int32_t rows,
                                    struct attributes *attributes, struct error *error)
{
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

static dmclp_status read_dataset(hid_t group, const struct dataset *dataset,
                                 struct instance *instance, struct error *error)
{
    void *field = dataset_field(dataset, instance);
    const size_t items = dataset_items(dataset, instance);
    if (dataset->type == OF_LABELS)
        return h5_read_labels(group, dataset->name, (int32_t)items, field, error);
    if (dataset->type == OF_ATTRIBUTES)
        return read_attributes(group, part_name(dataset, "names").text,
                               part_name(dataset, "cells").text, (int32_t)items, field, error);
    TRY(size_check_memory((double)dataset_bytes(dataset, instance), error));
    const int64_t count = (int64_t)items * dataset->width;
    void *values = dataset_allocate(dataset, instance);
    if (!values)
        return error_memory(error);
    TRY(h5_read(group, dataset->name, type_of(dataset), values, count, error));
    for (int64_t at = 0; at < count; at++) {
        const double value = dataset->type == OF_NUMBERS  ? ((const double *)values)[at]
                             : dataset->type == OF_WHOLES ? ((const int32_t *)values)[at]
                                                          : ((const uint8_t *)values)[at];
        if (!(value >= dataset->least && value <= dataset->most))
            return h5_damaged(dataset->name, error);
    }
    return DMCLP_OK;
}

static bool is_in(hid_t group, const struct dataset *dataset)
{
    return !(dataset->traits & IS_CORE) && h5_has(group, dataset->name);
}

bool details_are_in(hid_t group)
{
    FOR_DATASETS (dataset)
        if (is_in(group, dataset))
            return true;
    return false;
}

dmclp_status details_read(hid_t group, struct instance *instance, struct error *error)
{
    FOR_DATASETS (dataset)
        if (is_in(group, dataset))
            TRY(read_dataset(group, dataset, instance, error));
    TRY(read_metric(group, &instance->geometry, error));
    TRY(read_radii(group, &instance->reach, error));
    return read_distances(group, instance, error);
}
