#include "io/hdf5/column.h"

#include "base/array.h"

#include <stdlib.h>
#include <string.h>

static bool start(struct column *column, hid_t type)
{
    h5_quiet();
    column->type = column->stored_type = type;
    column->text = H5Tis_variable_str(type) > 0;
    column->item_size = H5Tget_size(type);
    column->buffer = malloc(H5_CHUNK_ROWS * column->item_size);
    return column->buffer != NULL;
}

static void empty_buffer(struct column *column)
{
    for (int64_t index = 0; column->text && index < column->held; index++)
        free(((char **)column->buffer)[index]);
    column->held = 0;
}

static bool transfer(const struct column *column, int64_t first, int64_t count, void *values)
{
    h5_quiet();
    const hsize_t offset = first, extent = count;
    const hid_t memory = H5Screate_simple(1, &extent, NULL), file = H5Dget_space(column->dataset);
    const bool done =
        H5Sselect_hyperslab(file, H5S_SELECT_SET, &offset, NULL, &extent, NULL) >= 0 &&
        (column->writing
             ? H5Dwrite(column->dataset, column->type, memory, file, H5P_DEFAULT, values)
             : H5Dread(column->dataset, column->type, memory, file, H5P_DEFAULT, values)) >= 0;
    h5_close(memory);
    h5_close(file);
    return done;
}

bool column_create(struct column *column, hid_t parent, const char *name, hid_t type,
                   bool compressed)
{
    *column = (struct column){
        .parent = parent, .name = strdup(name), .writing = true, .compressed = compressed};
    column->failed = !start(column, type) || !column->name || !h5_create_parents(parent, name);
    return !column->failed;
}

void column_narrow(struct column *column, int64_t most)
{
    if (most <= UINT16_MAX)
        column->stored_type = most <= UINT8_MAX ? H5T_NATIVE_UINT8 : H5T_NATIVE_UINT16;
}

/* The dataset is created this late so that a short column takes no more room than it needs. */
static bool flush(struct column *column, bool last)
{
    h5_quiet();
    const hsize_t length = column->length;
    if (column->dataset == 0) {
        const struct h5_storage storage = {
            .rows = column->length, .extendible = !last, .compressed = column->compressed};
        column->dataset =
            h5_create_dataset(column->parent, column->name, column->stored_type, storage);
    } else if (H5Dset_extent(column->dataset, &length) < 0)
        return false;
    if (column->dataset < 0 || (column->held > 0 && !transfer(column, column->length - column->held,
                                                              column->held, column->buffer)))
        return false;
    empty_buffer(column);
    return true;
}

bool column_append(struct column *column, const void *values, int64_t count)
{
    const char *from = values;
    while (count > 0 && !column->failed) {
        const int64_t part = MIN(count, H5_CHUNK_ROWS - column->held);
        char *to = column->buffer + column->held * column->item_size;
        memcpy(to, from, part * column->item_size);
        for (int64_t index = 0; column->text && index < part; index++) {
            char **text = (char **)to + index;
            *text = strdup(*text ? *text : "");
            column->failed |= !*text;
        }
        from += part * column->item_size;
        count -= part;
        column->held += part;
        column->length += part;
        if (column->held == H5_CHUNK_ROWS && !flush(column, false))
            column->failed = true;
    }
    return !column->failed;
}

dmclp_status column_open(struct column *column, hid_t parent, const char *name, hid_t type,
                         struct error *error)
{
    *column = (struct column){0};
    TRY(h5_open_object(parent, name, &column->dataset, error));
    /* A column keeps a chunk in its buffer, so it is opened again without HDF5's own cache. */
    h5_close(column->dataset);
    const hid_t access = H5Pcreate(H5P_DATASET_ACCESS);
    H5Pset_chunk_cache(access, 0, 0, 1);
    column->dataset = H5Dopen2(parent, name, access);
    h5_close(access);
    const hid_t space = H5Dget_space(column->dataset);
    const bool is_list = H5Sget_simple_extent_ndims(space) == 1;
    column->length = H5Sget_simple_extent_npoints(space);
    h5_close(space);
    if (is_list && start(column, type))
        return DMCLP_OK;
    column_close(column);
    return is_list ? error_memory(error)
                   : error_set(error, DMCLP_E_INPUT, "'%s' must be a dataset with one axis", name);
}

static bool fill_buffer(struct column *column, int64_t position)
{
    empty_buffer(column);
    column->first = position - position % H5_CHUNK_ROWS;
    const int64_t count = MIN(H5_CHUNK_ROWS, column->length - column->first);
    if (!transfer(column, column->first, count, column->buffer))
        return false;
    column->held = count;
    for (int64_t index = 0; column->text && index < count; index++) {
        char **text = (char **)column->buffer + index;
        if (!*text && !(*text = strdup(""))) {
            empty_buffer(column);
            return false;
        }
    }
    return true;
}

bool column_read(struct column *column, int64_t first, int64_t count, void *values)
{
    if (first < 0 || count < 0 || count > column->length - first)
        return false;
    char *to = values;
    while (count > 0) {
        if ((first < column->first || first >= column->first + column->held) &&
            !fill_buffer(column, first))
            return false;
        const int64_t offset = first - column->first, part = MIN(count, column->held - offset);
        memcpy(to, column->buffer + offset * column->item_size, part * column->item_size);
        to += part * column->item_size;
        first += part;
        count -= part;
    }
    return true;
}

bool column_close(struct column *column)
{
    const bool written = !column->failed && (!column->writing || flush(column, true));
    const bool closed = h5_close(column->dataset);
    empty_buffer(column);
    free(column->buffer);
    free(column->name);
    *column = (struct column){0};
    return written && closed;
}
