#include "model/datasets.h"

#include "base/array.h"
#include "base/hash.h"

#include <float.h>
#include <stdlib.h>
#include <string.h>

#define AT(field) offsetof(struct instance, field)

/* Fingerprints follow this order. */
const struct dataset DATASETS[] = {
    {"times", AT(times), OF_NUMBERS, BY_EDGE, IS_CORE | HASHED_UNNAMED, 1, 0, 0},
    {"k", AT(k), OF_WHOLES, BY_INTERVAL, IS_CORE | HASHED_UNNAMED, 1, 0, 0},
    {"weights", AT(weights), OF_NUMBERS, BY_INTERVAL | BY_POINT, IS_CORE | HASHED_UNNAMED, 1, 0, 0},
    {"matrix", AT(matrix_of), OF_WHOLES, BY_INTERVAL, IS_CORE | HASHED_UNNAMED, 1, 0, 0},
    {"site_rules", AT(site_rules), OF_BYTES, BY_SITE, HASHED_UNNAMED | HASHED_IF_ABSENT, 1, 0,
     SITE_FORBIDDEN},
    {"start", AT(start), OF_BYTES, BY_SITE, HASHED_UNNAMED, 1, 0, 1},
    {"multipliers", AT(multipliers), OF_NUMBERS, BY_INTERVAL | BY_POINT,
     IS_NOT_DERIVED | HASHED_UNNAMED | HASHED_IF_ABSENT, 1, 0, DBL_MAX},
    {"site_ids", AT(site_ids), OF_LABELS, BY_SITE, IS_DETAIL, 1, 0, 0},
    {"point_ids", AT(point_ids), OF_LABELS, BY_POINT, IS_DETAIL, 1, 0, 0},
    {"interval_names", AT(interval_names), OF_LABELS, BY_INTERVAL, IS_DETAIL, 1, 0, 0},
    {"site_positions", AT(geometry.sites), OF_NUMBERS, BY_SITE, IS_DETAIL, 2, -DBL_MAX, DBL_MAX},
    {"point_positions", AT(geometry.points), OF_NUMBERS, BY_POINT, IS_DETAIL, 2, -DBL_MAX, DBL_MAX},
    {"site_radii", AT(reach.site_radii), OF_NUMBERS, BY_SITE, IS_DETAIL, 2, -DBL_MAX, DBL_MAX},
    {"site_attributes", AT(site_attributes), OF_ATTRIBUTES, BY_SITE, IS_DETAIL, 1, 0, 0},
    {"point_attributes", AT(point_attributes), OF_ATTRIBUTES, BY_POINT, IS_DETAIL, 1, 0, 0},
    {0},
};

static size_t field_bytes(const struct dataset *dataset)
{
    return dataset->type == OF_ATTRIBUTES ? sizeof(struct attributes)
           : dataset->type == OF_LABELS   ? sizeof(struct labels)
                                          : sizeof(void *);
}

void *dataset_values(const struct dataset *dataset, const struct instance *instance)
{
    void *field = dataset_field(dataset, instance), *values;
    /* Attributes begin with the labels of their columns. */
    if (dataset->type >= OF_LABELS)
        return ((struct labels *)field)->count > 0 ? field : NULL;
    memcpy(&values, field, sizeof values);
    return values;
}

size_t dataset_items(const struct dataset *dataset, const struct instance *instance)
{
    const unsigned axes = dataset->axes;
    return (size_t)(axes & BY_SITE ? instance->sites : 1) *
           (axes & BY_POINT ? instance->points : 1) *
           (axes & BY_INTERVAL ? instance->intervals
            : axes & BY_EDGE   ? instance->intervals + 1
                               : 1);
}

static size_t item_bytes(const struct dataset *dataset)
{
    return dataset->width * (dataset->type == OF_NUMBERS  ? sizeof(double)
                             : dataset->type == OF_WHOLES ? sizeof(int32_t)
                                                          : 1);
}

size_t dataset_bytes(const struct dataset *dataset, const struct instance *instance)
{
    return dataset_items(dataset, instance) * item_bytes(dataset);
}

void *dataset_allocate(const struct dataset *dataset, struct instance *instance)
{
    void *values = array_new(dataset_items(dataset, instance), item_bytes(dataset));
    memcpy(dataset_field(dataset, instance), &values, sizeof values);
    return values;
}

bool dataset_copy(const struct dataset *dataset, const struct instance *from, struct instance *to)
{
    const void *values = dataset_values(dataset, from);
    if (!values)
        return true;
    if (dataset->type == OF_LABELS)
        return labels_copy(values, dataset_field(dataset, to));
    if (dataset->type == OF_ATTRIBUTES) {
        const struct attributes *given = values;
        struct attributes *copy = dataset_field(dataset, to);
        return labels_copy(&given->names, &copy->names) && labels_copy(&given->cells, &copy->cells);
    }
    void *copy = dataset_values(dataset, to);
    if (!copy && !(copy = dataset_allocate(dataset, to)))
        return false;
    memmove(copy, values, dataset_bytes(dataset, from));
    return true;
}

void dataset_share(const struct dataset *dataset, const struct instance *from, struct instance *to)
{
    memcpy(dataset_field(dataset, to), dataset_field(dataset, from), field_bytes(dataset));
}

void dataset_drop(const struct dataset *dataset, struct instance *instance)
{
    void *field = dataset_field(dataset, instance);
    if (dataset->traits & IS_DETAIL && instance->shares_details)
        memset(field, 0, field_bytes(dataset));
    else if (dataset->type == OF_ATTRIBUTES)
        attributes_free(field);
    else if (dataset->type == OF_LABELS)
        labels_free(field);
    else {
        free(dataset_values(dataset, instance));
        memset(field, 0, field_bytes(dataset));
    }
}

static bool rows_equal(const struct attributes *a, int32_t row_of_a, const struct attributes *b,
                       int32_t row_of_b)
{
    const int32_t columns = a->names.count;
    bool equal = b->names.count == columns;
    for (int32_t at = 0; equal && at < columns; at++) {
        const int32_t theirs = labels_find(&b->names, LABEL(&a->names, at));
        equal = theirs >= 0 && strcmp(LABEL(&a->cells, row_of_a * columns + at),
                                      LABEL(&b->cells, row_of_b * columns + theirs)) == 0;
    }
    return equal;
}

bool dataset_items_equal(const struct dataset *dataset, const struct instance *a, size_t item_of_a,
                         const struct instance *b, size_t item_of_b)
{
    const void *of_a = dataset_values(dataset, a), *of_b = dataset_values(dataset, b);
    if (dataset->type == OF_ATTRIBUTES)
        return rows_equal(of_a, (int32_t)item_of_a, of_b, (int32_t)item_of_b);
    if (dataset->type == OF_LABELS)
        return strcmp(LABEL(of_a, (int32_t)item_of_a), LABEL(of_b, (int32_t)item_of_b)) == 0;
    const size_t size = item_bytes(dataset);
    return memcmp((const char *)of_a + item_of_a * size, (const char *)of_b + item_of_b * size,
                  size) == 0;
}

uint64_t instance_fingerprint(const struct instance *instance)
{
    uint64_t hash = hash_mix(instance->sites);
    FOR_DATASETS (dataset) {
        const void *values = dataset_values(dataset, instance);
        if (dataset->traits & IS_DETAIL || !(values || dataset->traits & HASHED_IF_ABSENT))
            continue;
        if (!(dataset->traits & HASHED_UNNAMED))
            hash = hash_bytes(hash, dataset->name, strlen(dataset->name));
        hash = hash_array(hash, values, dataset_bytes(dataset, instance), 1);
        for (int32_t m = 0; values == instance->matrix_of && m < instance->matrix_count; m++)
            hash = matrix_hash(hash, &instance->matrices[m]);
    }
    return hash;
}

/* An interval's part of what states the problem. NULL if the dataset has none. */
static const char *interval_part(const struct dataset *dataset, const struct instance *instance,
                                 int32_t s, size_t *size)
{
    if (!(dataset->axes & BY_INTERVAL) || dataset->traits & IS_DETAIL)
        return NULL;
    const char *values = dataset_values(dataset, instance);
    *size = dataset_bytes(dataset, instance) / instance->intervals;
    return values ? values + s * *size : NULL;
}

bool intervals_are_twins(const struct instance *instance, int32_t s, int32_t t)
{
    FOR_DATASETS (dataset) {
        size_t size;
        const char *part = interval_part(dataset, instance, s, &size);
        if (part && memcmp(part, part + (t - s) * (ptrdiff_t)size, size) != 0)
            return false;
    }
    return true;
}

uint64_t interval_hash(const struct instance *instance, int32_t s)
{
    uint64_t hash = 0;
    FOR_DATASETS (dataset) {
        size_t size;
        const char *part = interval_part(dataset, instance, s, &size);
        hash = part ? hash_bytes(hash, part, size) : hash;
    }
    return hash;
}
