/* Any program may have written the file, so every count and index is checked before its use. */
#include "io/instance/instance_file.h"

#include "base/array.h"
#include "model/datasets.h"

#include <stdlib.h>
#include <string.h>

enum { BATCH = 1024 };

#define AS_NAME(symbol, name, type) name,
static const char *const names[] = {INSTANCE_COLUMNS(AS_NAME)};

struct instance_head {
    int32_t sites, points, intervals, matrices;
    int64_t first_interval, first_weight, first_matrix;
};

struct matrix_head {
    int32_t rows;
    int64_t entries, first_point, first_row, first_entry;
};

static dmclp_status read_values(struct instance_store *store, enum stored_column column,
                                int64_t first, int64_t count, void *values, struct error *error)
{
    return column_read(&store->columns[column], first, count, values)
               ? DMCLP_OK
               : h5_damaged(names[column], error);
}

static dmclp_status check_range(const struct instance_store *store, enum stored_column column,
                                int64_t first, int64_t count, struct error *error)
{
    return first >= 0 && count >= 0 && count <= store->columns[column].length - first
               ? DMCLP_OK
               : h5_damaged(names[column], error);
}

bool store_is_in(hid_t group)
{
    char *format = h5_get_text(group, "format");
    const bool ours = format && strcmp(format, INSTANCE_FORMAT) == 0;
    free(format);
    return ours;
}

static dmclp_status list_numbers(struct instance_store *store, struct selection *numbers,
                                 struct error *error)
{
    int64_t previous = -1;
    for (int64_t position = 0; position < store->columns[STORED_NUMBER].length; position++) {
        int64_t number;
        TRY(read_values(store, STORED_NUMBER, position, 1, &number, error));
        if (number <= previous || number == INT64_MAX)
            return h5_damaged(names[STORED_NUMBER], error);
        if (!selection_add(numbers, number, number))
            return error_memory(error);
        previous = number;
    }
    return numbers->count > 0 ? DMCLP_OK : h5_damaged(names[STORED_NUMBER], error);
}

static dmclp_status read_head(struct instance_store *store, int64_t position,
                              struct instance_head *head, struct error *error)
{
    TRY(read_values(store, STORED_SITES, position, 1, &head->sites, error));
    TRY(read_values(store, STORED_POINTS, position, 1, &head->points, error));
    TRY(read_values(store, STORED_INTERVALS, position, 1, &head->intervals, error));
    TRY(read_values(store, STORED_MATRICES, position, 1, &head->matrices, error));
    TRY(read_values(store, STORED_FIRST_INTERVAL, position, 1, &head->first_interval, error));
    TRY(read_values(store, STORED_FIRST_WEIGHT, position, 1, &head->first_weight, error));
    TRY(read_values(store, STORED_FIRST_MATRIX, position, 1, &head->first_matrix, error));
    TRY(size_check_counts(head->sites, head->points, head->intervals, error));
    if (head->matrices < 1 || head->matrices > head->intervals)
        return h5_damaged(names[STORED_MATRICES], error);
    TRY(check_range(store, STORED_ROWS, head->first_matrix, head->matrices, error));
    return check_range(store, STORED_WEIGHT, head->first_weight,
                       (int64_t)head->intervals * head->points, error);
}

static dmclp_status read_matrix_head(struct instance_store *store, int64_t index,
                                     struct matrix_head *head, struct error *error)
{
    TRY(read_values(store, STORED_ROWS, index, 1, &head->rows, error));
    TRY(read_values(store, STORED_ENTRIES, index, 1, &head->entries, error));
    TRY(read_values(store, STORED_FIRST_POINT, index, 1, &head->first_point, error));
    TRY(read_values(store, STORED_FIRST_ROW, index, 1, &head->first_row, error));
    TRY(read_values(store, STORED_FIRST_ENTRY, index, 1, &head->first_entry, error));
    TRY(check_range(store, STORED_LENGTH, head->first_row, head->rows, error));
    return check_range(store, STORED_SITE, head->first_entry, head->entries, error);
}

/* A damaged instance has no size here, and fails when it is loaded. */
struct instance_size store_size(struct instance_store *store, int64_t position)
{
    struct error unused;
    struct instance_head head;
    if (read_head(store, position, &head, &unused) != DMCLP_OK)
        return (struct instance_size){0};
    struct instance_size size = {
        .sites = head.sites, .points = head.points, .intervals = head.intervals};
    for (int32_t m = 0; m < head.matrices; m++) {
        struct matrix_head matrix;
        if (read_matrix_head(store, head.first_matrix + m, &matrix, &unused) != DMCLP_OK)
            break;
        size.rows = MAX(size.rows, matrix.rows);
        size.entries = MAX(size.entries, (double)matrix.entries);
    }
    size.bytes = size_bytes(&size, head.matrices);
    return size;
}

static dmclp_status read_starts(struct instance_store *store, const struct matrix_head *head,
                                struct matrix *matrix, struct error *error)
{
    int32_t lengths[BATCH];
    for (int64_t first = 0; first < head->rows; first += BATCH) {
        const int64_t batch = MIN(BATCH, head->rows - first);
        TRY(read_values(store, STORED_LENGTH, head->first_row + first, batch, lengths, error));
        for (int64_t index = 0; index < batch; index++) {
            if (lengths[index] < 0)
                return h5_damaged(names[STORED_LENGTH], error);
            matrix->start[first + index + 1] = matrix->start[first + index] + lengths[index];
        }
    }
    return matrix->start[head->rows] == head->entries ? DMCLP_OK
                                                      : h5_damaged(names[STORED_LENGTH], error);
}

static dmclp_status read_entries(struct instance_store *store, const struct matrix_head *head,
                                 struct entry *entries, struct error *error)
{
    int32_t sites[BATCH], degrees[BATCH];
    for (int64_t first = 0; first < head->entries; first += BATCH) {
        const int64_t batch = MIN(BATCH, head->entries - first);
        TRY(read_values(store, STORED_SITE, head->first_entry + first, batch, sites, error));
        TRY(read_values(store, STORED_DEGREE, head->first_entry + first, batch, degrees, error));
        for (int64_t index = 0; index < batch; index++)
            entries[first + index] = (struct entry){sites[index], degrees[index]};
    }
    return DMCLP_OK;
}

static dmclp_status check_matrix(const struct matrix *matrix, int32_t sites, struct error *error)
{
    for (int32_t j = 0; j < matrix->points; j++)
        if (matrix->row_of[j] < 0 || matrix->row_of[j] >= matrix->rows)
            return h5_damaged(names[STORED_ROW], error);
    for (int32_t r = 0; r < matrix->rows; r++) {
        const struct row row = matrix_row(matrix, r);
        int32_t previous = -1;
        for (const struct entry *entry = row.entries; entry < row.entries + row.count; entry++) {
            if (entry->site <= previous || entry->site >= sites)
                return h5_damaged(names[STORED_SITE], error);
            if (entry->degree <= 0 || entry->degree > DEGREE_FULL)
                return h5_damaged(names[STORED_DEGREE], error);
            previous = entry->site;
        }
    }
    return DMCLP_OK;
}

static dmclp_status read_matrix(struct instance_store *store, int64_t index,
                                const struct instance *instance, struct matrix *matrix,
                                struct error *error)
{
    struct matrix_head head;
    TRY(read_matrix_head(store, index, &head, error));
    *matrix = (struct matrix){.points = instance->points,
                              .rows = head.rows,
                              .row_of = array_new(instance->points, sizeof *matrix->row_of),
                              .start = array_new((size_t)head.rows + 1, sizeof *matrix->start),
                              .entries = array_new(head.entries, sizeof *matrix->entries)};
    if (!matrix->row_of || !matrix->start || !matrix->entries)
        return error_memory(error);
    TRY(read_values(store, STORED_ROW, head.first_point, matrix->points, matrix->row_of, error));
    TRY(read_starts(store, &head, matrix, error));
    TRY(read_entries(store, &head, matrix->entries, error));
    return check_matrix(matrix, instance->sites, error);
}

static dmclp_status read_intervals(struct instance_store *store, const struct instance_head *head,
                                   struct instance *instance, struct error *error)
{
    const int64_t first = head->first_interval, count = head->intervals;
    TRY(read_values(store, STORED_START, first, 1, instance->times, error));
    TRY(read_values(store, STORED_END, first, count, instance->times + 1, error));
    TRY(read_values(store, STORED_K, first, count, instance->k, error));
    TRY(read_values(store, STORED_MATRIX, first, count, instance->matrix_of, error));
    for (int32_t s = 0; s < count; s++)
        if (instance->matrix_of[s] < 0 || instance->matrix_of[s] >= head->matrices)
            return h5_damaged(names[STORED_MATRIX], error);
    return read_values(store, STORED_WEIGHT, head->first_weight, count * head->points,
                       instance->weights, error);
}

static dmclp_status start_member(struct instance_store *store, int64_t position,
                                 struct instance_head *head, struct instance **member,
                                 struct error *error)
{
    TRY(read_head(store, position, head, error));
    TRY(size_check_memory(store_size(store, position).bytes, error));
    *member = instance_new(head->sites, head->points, head->intervals);
    return *member ? DMCLP_OK : error_memory(error);
}

static dmclp_status share_details(const struct instance *shared, struct instance *member,
                                  struct error *error)
{
    const unsigned other_sizes = (member->sites != shared->sites ? BY_SITE : 0) |
                                 (member->points != shared->points ? BY_POINT : 0) |
                                 (member->intervals != shared->intervals ? BY_INTERVAL : 0);
    FOR_DATASETS (dataset)
        if (!(dataset->traits & IS_CORE) && dataset->axes & other_sizes &&
            dataset_values(dataset, shared))
            return error_set(
                error, DMCLP_E_INPUT,
                "its size does not suit the ids and places that all members share; write "
                "the file again");
    return instance_share_details(member, shared) ? DMCLP_OK : error_memory(error);
}

dmclp_status store_open(struct instance_store *store, hid_t group, struct selection *numbers,
                        struct error *error)
{
    *store = (struct instance_store){.group = group};
    int64_t version;
    if (!store_is_in(group) || !h5_get_whole(group, "format_version", &version))
        return h5_damaged("format_version", error);
    if (version != INSTANCE_FORMAT_VERSION)
        return error_set(error, DMCLP_E_INPUT,
                         "the instances have format version %lld, but this dmclp reads version "
                         "%d; use a newer one",
                         (long long)version, INSTANCE_FORMAT_VERSION);
#define AS_TYPE(symbol, name, type) H5T_NATIVE_##type,
    const hid_t types[] = {INSTANCE_COLUMNS(AS_TYPE)};
    for (int index = 0; index < STORED_COLUMN_COUNT; index++)
        TRY(column_open(&store->columns[index], group, names[index], types[index], error));
    TRY(list_numbers(store, numbers, error));
    if (numbers->count == 1 || !details_are_in(group))
        return DMCLP_OK;
    struct instance_head head;
    TRY(start_member(store, 0, &head, &store->shared, error));
    return details_read(group, store->shared, error);
}

static dmclp_status take_ranks(const struct matrix *ranks, const struct matrix *matrix,
                               struct pair_distances *distances, struct error *error)
{
    if (!pair_distances_start(distances, matrix))
        return error_memory(error);
    for (int32_t point = 0; point < matrix->points; point++) {
        const struct row row = matrix_point(ranks, point);
        for (int32_t at = 0; at < MIN(row.count, matrix_point(matrix, point).count); at++)
            distances->values[distances->start[point] + at] = row.entries[at].degree;
    }
    return DMCLP_OK;
}

/* Version 0.1 kept no distances, but a second matrix that ranks each point's sites by them. */
static dmclp_status read_nearness(struct instance_store *store, int64_t first,
                                  struct instance *instance, struct error *error)
{
    int64_t present;
    if (!h5_get_whole(store->group, "nearness", &present) || !present)
        return DMCLP_OK;
    struct pair_distances *distances = array_new(instance->intervals, sizeof *distances);
    instance->reach.distances = distances;
    dmclp_status status = distances ? DMCLP_OK : error_memory(error);
    for (int32_t m = 0; status == DMCLP_OK && m < instance->matrix_count; m++) {
        struct matrix ranks = {0};
        status = read_matrix(store, first + m, instance, &ranks, error);
        if (status == DMCLP_OK)
            status = take_ranks(&ranks, &instance->matrices[m], &distances[m], error);
        matrix_free(&ranks);
    }
    return status;
}

dmclp_status store_load(struct instance_store *store, int64_t position, struct instance **loaded,
                        struct error *error)
{
    struct instance_head head;
    TRY(start_member(store, position, &head, loaded, error));
    struct instance *instance = *loaded;
    TRY(read_intervals(store, &head, instance, error));
    instance->matrix_count = head.matrices;
    for (int32_t m = 0; m < head.matrices; m++)
        TRY(read_matrix(store, head.first_matrix + m, instance, &instance->matrices[m], error));
    if (store->columns[STORED_NUMBER].length > 1)
        return store->shared ? share_details(store->shared, instance, error) : DMCLP_OK;
    TRY(read_nearness(store, head.first_matrix + head.matrices, instance, error));
    return details_read(store->group, instance, error);
}

dmclp_status instance_read(hid_t parent, const char *name, struct instance **instance,
                           struct error *error)
{
    hid_t group;
    struct instance_store store;
    struct selection numbers = {0};
    *instance = NULL;
    TRY(h5_open_object(parent, name, &group, error));
    dmclp_status status = store_open(&store, group, &numbers, error);
    if (status == DMCLP_OK)
        status = store_load(&store, 0, instance, error);
    if (status == DMCLP_OK)
        status = instance_check(*instance, error);
    if (status != DMCLP_OK) {
        instance_free(*instance);
        *instance = NULL;
    }
    store_close(&store);
    h5_close(group);
    selection_free(&numbers);
    return status;
}
