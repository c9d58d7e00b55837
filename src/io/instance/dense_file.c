#include "io/instance/dense_file.h"

#include "base/array.h"
#include "base/number.h"
#include "base/quoted.h"

#include <math.h>
#include <stdlib.h>

/* In values. A block of small members stays in the cache. One that must span whole chunks, or part
 * of a large matrix, may be larger. */
enum { SMALL_BLOCK = 1 << 16, LARGE_BLOCK = 1 << 22, LARGEST_BLOCK = 1 << 24 };

enum { HOUR = 3600 };

static dmclp_status read_shape(struct dense_dataset *dataset, const char *name, struct error *error)
{
    hsize_t extents[H5S_MAX_RANK], chunk[H5S_MAX_RANK];
    const hid_t space = H5Dget_space(dataset->id), creation = H5Dget_create_plist(dataset->id);
    const int rank = H5Sget_simple_extent_dims(space, extents, NULL);
    const bool empty = H5Sget_simple_extent_npoints(space) <= 0;
    const bool chunked = H5Pget_chunk(creation, H5S_MAX_RANK, chunk) == rank;
    h5_close(space);
    h5_close(creation);
    if (empty)
        return error_set(error, DMCLP_E_INPUT,
                         "%s is empty; give at least one interval, site and point", name);
    if (rank > AXIS_COUNT)
        return error_set(error, DMCLP_E_INPUT, "%s has a shape of %d axes, but may have at most %d",
                         name, rank, AXIS_COUNT);
    dataset->shape.rank = rank;
    for (int axis = 0; axis < rank; axis++) {
        dataset->shape.extents[axis] = (int64_t)extents[axis];
        dataset->chunk[axis] = chunked ? (int64_t)chunk[axis] : 1;
    }
    return DMCLP_OK;
}

/* h5py writes booleans as an enumeration, and Julia as bit fields. */
static dmclp_status open_dataset(hid_t root, const char *name, struct dense_dataset *dataset,
                                 struct error *error)
{
    if (!h5_has(root, name))
        return error_set(error, DMCLP_E_INPUT,
                         "there is no dataset %s; an instance needs /times, /k, /weights and "
                         "/eligibility",
                         name);
    TRY(h5_open_object(root, name, &dataset->id, error));
    if (H5Iget_type(dataset->id) != H5I_DATASET)
        return error_set(error, DMCLP_E_INPUT,
                         "%s is not a dataset; write a full array of numbers, not a sparse matrix "
                         "or a data frame",
                         name);
    const hid_t type = H5Dget_type(dataset->id);
    const H5T_class_t class = H5Tget_class(type);
    dataset->is_bits = class == H5T_BITFIELD && H5Tget_size(type) == 1;
    h5_close(type);
    if (class != H5T_INTEGER && class != H5T_FLOAT && class != H5T_ENUM && !dataset->is_bits)
        return error_set(error, DMCLP_E_INPUT, "%s holds %s, but must hold real numbers", name,
                         class == H5T_STRING ? "text" : "values of a composite type");
    dataset->packing = netcdf_packing(root, dataset->id);
    return read_shape(dataset, name, error);
}

dmclp_status dense_open(struct dense_file *file, hid_t root, struct error *error)
{
    *file = (struct dense_file){0};
    struct shape shapes[DENSE_ARRAY_COUNT];
    for (enum dense_array array = 0; array < DENSE_ARRAY_COUNT; array++) {
        TRY(open_dataset(root, dense_name(array), &file->datasets[array], error));
        shapes[array] = file->datasets[array].shape;
        netcdf_axis_names(file->datasets[array].id, shapes[array].rank, file->names.of[array]);
    }
    TRY(dense_name_by_labels(file, root, error));
    TRY(dense_form_choose(&file->names, shapes, &file->form, error));
    const int64_t *counts = file->form.counts;
    TRY(size_check_counts((double)counts[AXIS_SITE], (double)counts[AXIS_POINT],
                          (double)counts[AXIS_INTERVAL], error));
    /* xarray picks the unit that makes the times whole. A move cost needs one that stays. */
    const struct time_unit unit = netcdf_time_unit(root, dense_name(DENSE_TIMES));
    if (unit.seconds != HOUR)
        file->time_unit = unit;
    return dense_join_labels(file, root, error);
}

static bool is_reordered(const struct dense_dataset *dataset)
{
    return dataset->order[AXIS_MEMBER] || dataset->order[AXIS_INTERVAL] ||
           dataset->order[AXIS_POINT];
}

bool dense_is_rearranged(const struct dense_file *file)
{
    bool is_rearranged = file->time_unit.seconds > 0;
    for (enum dense_array array = 0; array < DENSE_ARRAY_COUNT; array++)
        is_rearranged |= is_reordered(&file->datasets[array]);
    return is_rearranged;
}

void dense_tell_reading(const struct dense_file *file, const char *path,
                        const struct listener *listener)
{
    const struct dense_form *form = &file->form;
    if (form->is_named)
        notify(listener, NOTICE_INFO,
               "%s: the axes are read by their names; the sites lie along %s and the points along "
               "%s%s",
               path, quoted(dense_axis(file, DENSE_ELIGIBILITY, AXIS_SITE)->text).text,
               quoted(dense_axis(file, DENSE_ELIGIBILITY, AXIS_POINT)->text).text,
               file->has_coordinate_ids ? ", whose coordinates give the ids" : "");
    if (form->reversed)
        notify(listener, NOTICE_INFO, "%s: the axes are reversed, as MATLAB and Julia write them",
               path);
    if (form->symmetric)
        notify(listener, NOTICE_INFO,
               "%s: read as intervals x sites x points; these shapes would not show it if Julia or "
               "MATLAB had reversed the axes",
               path);
    for (enum dense_array array = 0; array < DENSE_ARRAY_COUNT; array++) {
        const struct packing *packing = &file->datasets[array].packing;
        if (packing->is_packed)
            notify(listener, NOTICE_INFO,
                   "%s: %s is unpacked, with the scale %.7g and the offset %.7g", path,
                   dense_name(array), packing->scale, packing->offset);
        if (is_reordered(&file->datasets[array]))
            notify(listener, NOTICE_INFO, "%s: %s is put in order by its coordinates", path,
                   dense_name(array));
    }
    if (file->time_unit.seconds > 0)
        notify(listener, NOTICE_INFO, "%s: /times is taken in hours%s", path,
               file->time_unit.is_date ? ", from the first" : "");
    if (file->datasets[DENSE_ELIGIBILITY].packing.has_missing)
        notify(listener, NOTICE_INFO, "%s: any missing degree counts as 0", path);
}

void dense_close(struct dense_file *file)
{
    for (enum dense_array array = 0; array < DENSE_ARRAY_COUNT; array++) {
        h5_close(file->datasets[array].id);
        free(file->datasets[array].block.values);
        for (enum dense_axis axis = 0; axis < AXIS_COUNT; axis++)
            free(file->datasets[array].order[axis]);
    }
    instance_free(file->shared);
    labels_free(&file->site_ids);
    labels_free(&file->point_ids);
    labels_free(&file->interval_names);
    *file = (struct dense_file){0};
}

/* The steps along an axis to read at once, when each has this many values. HDF5 unpacks a chunk
 * whenever it is touched, so whole chunks are best. */
static int64_t steps_at_once(double values_per_step, int64_t chunk, double wanted_values)
{
    const double wanted = ceil(wanted_values / values_per_step / (double)chunk) * (double)chunk;
    return (int64_t)MAX(1, MIN(wanted, LARGEST_BLOCK / values_per_step));
}

/* Chooses the box to read for a place: some whole members if they are small, or else all sites for
 * some points of one interval. */
static void choose_box(const struct dense_dataset *dataset, const int *places, const int64_t *at,
                       struct dense_block *block)
{
    int64_t chunk[AXIS_COUNT], steps[AXIS_COUNT], extents[AXIS_COUNT];
    for (enum dense_axis axis = 0; axis < AXIS_COUNT; axis++) {
        steps[axis] = extents[axis] = places[axis] < 0 ? 1 : dataset->shape.extents[places[axis]];
        chunk[axis] = places[axis] < 0 ? 1 : dataset->chunk[places[axis]];
    }
    const double sites = (double)extents[AXIS_SITE];
    const double member = (double)extents[AXIS_INTERVAL] * sites * (double)extents[AXIS_POINT];
    if (member <= LARGE_BLOCK)
        steps[AXIS_MEMBER] = steps_at_once(member, chunk[AXIS_MEMBER], SMALL_BLOCK);
    else {
        steps[AXIS_MEMBER] = steps[AXIS_INTERVAL] = 1;
        steps[AXIS_POINT] = steps_at_once(sites, chunk[AXIS_POINT], LARGE_BLOCK);
    }
    for (enum dense_axis axis = 0; axis < AXIS_COUNT; axis++) {
        block->first[axis] = places[axis] < 0 ? 0 : at[axis] - at[axis] % steps[axis];
        block->count[axis] = MIN(steps[axis], extents[axis] - block->first[axis]);
    }
}

static bool read_box(struct dense_dataset *dataset, const hsize_t *offsets, const hsize_t *extents,
                     int64_t total)
{
    h5_quiet();
    double *values = dataset->block.values;
    const int rank = dataset->shape.rank;
    const hid_t memory = H5Screate_simple(rank, extents, NULL), stored = H5Dget_space(dataset->id);
    const bool read = (rank == 0 || H5Sselect_hyperslab(stored, H5S_SELECT_SET, offsets, NULL,
                                                        extents, NULL) >= 0) &&
                      H5Dread(dataset->id, dataset->is_bits ? H5T_NATIVE_B8 : H5T_NATIVE_DOUBLE,
                              memory, stored, H5P_DEFAULT, values) >= 0;
    h5_close(memory);
    h5_close(stored);
    for (int64_t index = total - 1; read && dataset->is_bits && index >= 0; index--)
        values[index] = ((const unsigned char *)values)[index];
    return read;
}

/* Packing rounds to whole steps, which may carry a weight or a degree just out of its range. A
 * missing degree is 0, as in a table; any other missing value stays NaN, and is refused. */
static void unpack(const struct packing *packing, enum dense_array array, double *values,
                   int64_t count)
{
    const double slack = packing->rounding;
    for (double *value = values; value < values + count; value++) {
        *value = netcdf_unpack(packing, *value);
        if (array >= DENSE_WEIGHTS && *value < 0 && *value >= -slack)
            *value = 0;
        if (array == DENSE_ELIGIBILITY && *value > 1 && *value <= 1 + slack)
            *value = 1;
        if (array == DENSE_ELIGIBILITY && isnan(*value) && packing->has_missing)
            *value = 0;
    }
}

static dmclp_status read_block(struct dense_file *file, enum dense_array array, const int64_t *at,
                               struct error *error)
{
    struct dense_dataset *dataset = &file->datasets[array];
    struct dense_block *block = &dataset->block;
    const int *places = file->form.places[array];
    choose_box(dataset, places, at, block);
    hsize_t offsets[AXIS_COUNT] = {0}, extents[AXIS_COUNT] = {1, 1, 1, 1};
    int64_t total = 1;
    for (int place = dataset->shape.rank - 1; place >= 0; place--)
        for (enum dense_axis axis = 0; axis < AXIS_COUNT; axis++)
            if (places[axis] == place) {
                offsets[place] = block->first[axis];
                extents[place] = block->count[axis];
                block->stride[axis] = total;
                total *= block->count[axis];
            }
    block->is_read = false;
    if ((size_t)total > block->capacity)
        TRY(size_check_memory((double)total * sizeof *block->values, error));
    if (!ARRAY_RESERVE(block->values, block->capacity, total))
        return error_memory(error);
    if (!read_box(dataset, offsets, extents, total))
        return error_set(error, DMCLP_E_INPUT, "%s is damaged; copy or write the file again",
                         dense_name(array));
    if (dataset->packing.is_packed || dataset->packing.has_missing)
        unpack(&dataset->packing, array, block->values, total);
    block->is_read = true;
    return DMCLP_OK;
}

/* Where the value at a place lies in the block, or NULL. An axis that the dataset lacks has a
 * stride of 0. */
static const double *find_in_block(const struct dense_block *block, const int64_t *at)
{
    int64_t index = 0;
    for (enum dense_axis axis = 0; axis < AXIS_COUNT; axis++) {
        const int64_t offset = block->stride[axis] > 0 ? at[axis] - block->first[axis] : 0;
        if (offset < 0 || offset >= block->count[axis])
            return NULL;
        index += offset * block->stride[axis];
    }
    return block->is_read ? block->values + index : NULL;
}

/* Points to the value of the first site, which the others follow at the block's stride. */
static dmclp_status fetch(struct dense_file *file, enum dense_array array, int64_t member,
                          int32_t interval, int32_t point, const double **value,
                          struct error *error)
{
    struct dense_block *block = &file->datasets[array].block;
    int64_t *const *order = file->datasets[array].order;
    int64_t at[AXIS_COUNT] = {member, interval, 0, point};
    for (enum dense_axis axis = 0; axis < AXIS_COUNT; axis++)
        if (order[axis])
            at[axis] = order[axis][at[axis]];
    while (!(*value = find_in_block(block, at)))
        TRY(read_block(file, array, at, error));
    return DMCLP_OK;
}

static dmclp_status read_times(struct dense_file *file, int64_t member, struct instance *instance,
                               struct error *error)
{
    for (int32_t s = 0; s <= instance->intervals; s++) {
        const double *time;
        TRY(fetch(file, DENSE_TIMES, member, s, 0, &time, error));
        instance->times[s] = *time;
    }
    const struct time_unit unit = file->time_unit;
    const double first = unit.is_date ? instance->times[0] : 0;
    for (int32_t s = 0; unit.seconds > 0 && s <= instance->intervals; s++)
        instance->times[s] = (instance->times[s] - first) * unit.seconds / HOUR;
    return DMCLP_OK;
}

static dmclp_status read_k(struct dense_file *file, int64_t member, struct instance *instance,
                           struct error *error)
{
    for (int32_t s = 0; !file->skips_k && s < instance->intervals; s++) {
        const double *k;
        TRY(fetch(file, DENSE_K, member, s, 0, &k, error));
        if (*k != floor(*k) || fabs(*k) > INT32_MAX)
            return error_set(error, DMCLP_E_INPUT,
                             "interval %d: k is %s, but must be a whole number from 0 to %d", s + 1,
                             number_text(*k).text, instance->sites);
        instance->k[s] = (int32_t)*k;
    }
    return DMCLP_OK;
}

static dmclp_status read_weights(struct dense_file *file, int64_t member, struct instance *instance,
                                 struct error *error)
{
    for (int32_t s = 0; s < instance->intervals; s++)
        for (int32_t j = 0; j < instance->points; j++) {
            const double *weight;
            TRY(fetch(file, DENSE_WEIGHTS, member, s, j, &weight, error));
            if (isnan(*weight) && file->datasets[DENSE_WEIGHTS].packing.has_missing)
                return error_set(error, DMCLP_E_INPUT,
                                 "interval %d, point %s: the weight is missing from /weights; fill "
                                 "it in, as with xarray's fillna(0)",
                                 s + 1, quoted(LABEL(&file->point_ids, j)).text);
            instance_weights(instance, s)[j] = *weight;
        }
    return DMCLP_OK;
}

/* Returns the first site whose degree is out of range, or else `sites`. */
static int32_t gather_row(const double *degrees, int64_t stride, int32_t sites,
                          struct entry *entries, int32_t *count)
{
    int32_t found = 0;
    for (int32_t i = 0; i < sites; i++) {
        const double degree = degrees[i * stride];
        if (!(degree >= 0 && degree <= 1))
            return i;
        entries[found] = (struct entry){i, degree_of_fraction(degree)};
        found += entries[found].degree > 0;
    }
    *count = found;
    return sites;
}

static dmclp_status read_interval(struct dense_file *file, int64_t member, int32_t s,
                                  struct instance *instance, struct entry *entries,
                                  struct matrix *matrix, struct error *error)
{
    for (int32_t j = 0; j < instance->points; j++) {
        const double *degrees;
        TRY(fetch(file, DENSE_ELIGIBILITY, member, s, j, &degrees, error));
        const int64_t stride = file->datasets[DENSE_ELIGIBILITY].block.stride[AXIS_SITE];
        struct row row = {entries, 0};
        const int32_t bad = gather_row(degrees, stride, instance->sites, entries, &row.count);
        if (bad < instance->sites)
            return error_set(error, DMCLP_E_INPUT,
                             "interval %d, site %s, point %s: the degree in /eligibility is "
                             "%s, but must be a number from 0 to 1",
                             s + 1, quoted(LABEL(&file->site_ids, bad)).text,
                             quoted(LABEL(&file->point_ids, j)).text,
                             number_text(degrees[bad * stride]).text);
        TRY(size_add_point(matrix, row, error));
    }
    instance_set_matrix(instance, s, matrix);
    return DMCLP_OK;
}

static dmclp_status start_instance(const struct dense_file *file, int32_t points,
                                   struct instance **instance, struct error *error)
{
    const int64_t *counts = file->form.counts;
    *instance = instance_new((int32_t)counts[AXIS_SITE], points, (int32_t)counts[AXIS_INTERVAL]);
    return *instance && labels_copy(&file->site_ids, &(*instance)->site_ids) ? DMCLP_OK
                                                                             : error_memory(error);
}

/* An instance with its ids and matrices. */
static dmclp_status load_degrees(struct dense_file *file, int64_t member, struct instance **loaded,
                                 struct error *error)
{
    TRY(size_check_memory(dense_size(file).bytes, error));
    TRY(start_instance(file, (int32_t)file->form.counts[AXIS_POINT], loaded, error));
    struct instance *instance = *loaded;
    const bool by_interval = file->form.places[DENSE_ELIGIBILITY][AXIS_INTERVAL] >= 0;
    struct entry *entries = array_new(instance->sites, sizeof *entries);
    struct matrix matrix = {0};
    dmclp_status status = entries && labels_copy(&file->point_ids, &instance->point_ids) &&
                                  labels_copy(&file->interval_names, &instance->interval_names)
                              ? DMCLP_OK
                              : error_memory(error);
    for (int32_t s = 0; status == DMCLP_OK && s < (by_interval ? instance->intervals : 1); s++)
        status = read_interval(file, member, s, instance, entries, &matrix, error);
    matrix_free(&matrix);
    free(entries);
    return status;
}

dmclp_status dense_load(struct dense_file *file, int64_t member, struct instance **loaded,
                        struct error *error)
{
    if (!file->shared)
        TRY(load_degrees(file, member, loaded, error));
    else if (!(*loaded = instance_derive(file->shared)))
        return error_memory(error);
    TRY(read_times(file, member, *loaded, error));
    TRY(read_k(file, member, *loaded, error));
    return read_weights(file, member, *loaded, error);
}

dmclp_status dense_load_common(struct dense_file *file, struct instance **instance,
                               struct error *error)
{
    if (file->form.shares_degrees && !file->shared)
        TRY(load_degrees(file, 0, &file->shared, error));
    TRY(start_instance(file, 1, instance, error));
    if (file->form.places[DENSE_TIMES][AXIS_MEMBER] < 0)
        TRY(read_times(file, 0, *instance, error));
    return file->form.places[DENSE_K][AXIS_MEMBER] < 0 ? read_k(file, 0, *instance, error)
                                                       : DMCLP_OK;
}

struct instance_size dense_size(const struct dense_file *file)
{
    if (file->shared && file->shared->matrix_count > 0) {
        struct instance_size size = size_of_instance(file->shared);
        size.bytes = size_bytes(&size, 0);
        return size;
    }
    const int64_t *counts = file->form.counts;
    struct instance_size size = {.sites = (double)counts[AXIS_SITE],
                                 .points = (double)counts[AXIS_POINT],
                                 .intervals = (double)counts[AXIS_INTERVAL],
                                 .rows = (double)counts[AXIS_POINT]};
    size.entries = size.points * MIN(size.sites, 8);
    size.bytes = size_bytes(&size, 1);
    return size;
}
