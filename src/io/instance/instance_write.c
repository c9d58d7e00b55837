#include "io/instance/instance_file.h"

#include "base/array.h"

enum { BATCH = 1024 };

void store_create(struct instance_store *store, hid_t group, int32_t most_sites,
                  int32_t most_points)
{
    struct column *columns = store->columns;
    store->group = group;
    store->shared = NULL;
#define CREATE(symbol, name, type)                                                                 \
    column_create(&columns[STORED_##symbol], group, name, H5T_NATIVE_##type, false);
    INSTANCE_COLUMNS(CREATE)
    column_narrow(&columns[STORED_ROW], most_points - 1);
    column_narrow(&columns[STORED_LENGTH], most_sites);
    column_narrow(&columns[STORED_SITE], most_sites - 1);
    if (!h5_set_text(group, "format", INSTANCE_FORMAT) ||
        !h5_set_whole(group, "format_version", INSTANCE_FORMAT_VERSION) ||
        !h5_set_text(group, "dmclp_version", DMCLP_VERSION))
        columns[STORED_NUMBER].failed = true;
}

/* Notes in one column where the next values of another will begin. */
static void mark_start(struct column *columns, enum stored_column starts, enum stored_column values)
{
    column_append(&columns[starts], &columns[values].length, 1);
}

static void add_entries(struct column *columns, const struct entry *entries, int64_t count)
{
    int32_t sites[BATCH], degrees[BATCH];
    for (int64_t first = 0; first < count; first += BATCH) {
        const int64_t batch = MIN(BATCH, count - first);
        for (int64_t index = 0; index < batch; index++) {
            sites[index] = entries[first + index].site;
            degrees[index] = entries[first + index].degree;
        }
        column_append(&columns[STORED_SITE], sites, batch);
        column_append(&columns[STORED_DEGREE], degrees, batch);
    }
}

static void add_matrix(struct column *columns, const struct matrix *matrix)
{
    const int64_t entries = matrix_entry_count(matrix);
    column_append(&columns[STORED_ROWS], &matrix->rows, 1);
    column_append(&columns[STORED_ENTRIES], &entries, 1);
    mark_start(columns, STORED_FIRST_POINT, STORED_ROW);
    mark_start(columns, STORED_FIRST_ROW, STORED_LENGTH);
    mark_start(columns, STORED_FIRST_ENTRY, STORED_SITE);
    column_append(&columns[STORED_ROW], matrix->row_of, matrix->points);
    for (int32_t row = 0; row < matrix->rows; row++) {
        const int32_t length = matrix_row(matrix, row).count;
        column_append(&columns[STORED_LENGTH], &length, 1);
    }
    add_entries(columns, matrix->entries, entries);
}

bool store_add(struct instance_store *store, int64_t number, const struct instance *instance)
{
    struct column *columns = store->columns;
    const int32_t intervals = instance->intervals;
    column_append(&columns[STORED_NUMBER], &number, 1);
    column_append(&columns[STORED_SITES], &instance->sites, 1);
    column_append(&columns[STORED_POINTS], &instance->points, 1);
    column_append(&columns[STORED_INTERVALS], &intervals, 1);
    column_append(&columns[STORED_MATRICES], &instance->matrix_count, 1);
    mark_start(columns, STORED_FIRST_INTERVAL, STORED_K);
    mark_start(columns, STORED_FIRST_WEIGHT, STORED_WEIGHT);
    mark_start(columns, STORED_FIRST_MATRIX, STORED_ROWS);
    column_append(&columns[STORED_START], instance->times, intervals);
    column_append(&columns[STORED_END], instance->times + 1, intervals);
    column_append(&columns[STORED_K], instance->k, intervals);
    column_append(&columns[STORED_MATRIX], instance->matrix_of, intervals);
    column_append(&columns[STORED_WEIGHT], instance->weights,
                  (int64_t)intervals * instance->points);
    for (int32_t m = 0; m < instance->matrix_count; m++)
        add_matrix(columns, &instance->matrices[m]);
    for (int index = 0; index < STORED_COLUMN_COUNT; index++)
        if (columns[index].failed)
            return false;
    return true;
}

bool store_close(struct instance_store *store)
{
    instance_free(store->shared);
    store->shared = NULL;
    bool written = true;
    for (int index = 0; index < STORED_COLUMN_COUNT; index++)
        written &= column_close(&store->columns[index]);
    return written;
}

dmclp_status instance_write(hid_t group, const struct instance *instance, struct error *error)
{
    struct instance_store store;
    store_create(&store, group, instance->sites, instance->points);
    const bool added = store_add(&store, 0, instance) && details_write(group, instance);
    if (!store_close(&store) || !added)
        return error_set(error, DMCLP_E_IO, "cannot write the instance; is the disk full?");
    return DMCLP_OK;
}

bool instance_write_group(hid_t parent, const char *name, const struct instance *instance)
{
    struct error ignored; /* the caller reports the failed write, with the file's name */
    const hid_t group = h5_create_group(parent, name);
    const bool written = group >= 0 && instance_write(group, instance, &ignored) == DMCLP_OK;
    return h5_close(group) && written;
}
