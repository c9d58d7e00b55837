#include "io/result/trace_columns.h"

#include "model/trace.h"

static const char *const datasets[TRACE_COLUMNS] = {
    "trace/row", "trace/interval", "trace/work", "trace/seconds", "trace/value", "trace/bound"};

static hid_t type_of(enum trace_column name)
{
    return name <= TRACE_WORK ? H5T_NATIVE_INT64 : H5T_NATIVE_DOUBLE;
}

/* Users count intervals from 1. */
static bool append_step(struct trace_columns *columns, int64_t position,
                        const struct trace_step *step)
{
    const int64_t interval = step->interval + 1;
    const void *const values[TRACE_COLUMNS] = {&position,      &interval,    &step->work,
                                               &step->seconds, &step->value, &step->bound};
    bool written = true;
    for (enum trace_column name = 0; written && name < TRACE_COLUMNS; name++) {
        struct column *column = &columns->column[name];
        written = (column->writing || column_create(column, columns->file, datasets[name],
                                                    type_of(name), name != TRACE_SECONDS)) &&
                  column_append(column, values[name], 1);
    }
    return written;
}

bool trace_columns_append(struct trace_columns *columns, int64_t position,
                          const struct result_row *row)
{
    for (int32_t s = 0; s < row->intervals; s++)
        for (int64_t at = 0; at < row->results[s].trace.count; at++)
            if (!append_step(columns, position, &row->results[s].trace.steps[at]))
                return false;
    return true;
}

dmclp_status trace_columns_open(struct trace_columns *columns, struct error *error)
{
    for (enum trace_column name = 0; name < TRACE_COLUMNS && h5_has(columns->file, "trace"); name++)
        TRY(column_open(&columns->column[name], columns->file, datasets[name], type_of(name),
                        error));
    return DMCLP_OK;
}

/* Moves on to the first step of a row from `position` up. */
static bool skip_to(struct trace_columns *columns, int64_t position)
{
    struct column *rows = &columns->column[TRACE_ROW];
    for (int64_t row; columns->next < rows->length; columns->next++) {
        if (!column_read(rows, columns->next, 1, &row))
            return false;
        if (row >= position)
            break;
    }
    return true;
}

static bool read_step(struct trace_columns *columns, int64_t index, struct trace_step *step)
{
    void *const values[TRACE_COLUMNS] = {NULL,           &step->interval, &step->work,
                                         &step->seconds, &step->value,    &step->bound};
    for (enum trace_column name = TRACE_INTERVAL; name < TRACE_COLUMNS; name++)
        if (!column_read(&columns->column[name], index, 1, values[name]))
            return false;
    step->interval = step->interval > 0 ? step->interval - 1 : -1;
    return true;
}

bool trace_columns_read(struct trace_columns *columns, int64_t position, struct arena *arena,
                        struct interval_result *results, int32_t intervals)
{
    if (position <= columns->last_row)
        columns->next = 0;
    columns->last_row = position;
    if (!skip_to(columns, position))
        return false;
    const int64_t first = columns->next;
    if (!skip_to(columns, position + 1))
        return false;
    const int64_t count = columns->next - first;
    struct trace_step *steps = count > 0 ? TAKE(arena, struct trace_step, count) : NULL;
    for (int64_t at = 0; at < count; at++)
        if (!steps || !read_step(columns, first + at, &steps[at]))
            return false;
    return trace_deal(steps, count, results, intervals);
}

bool trace_columns_close(struct trace_columns *columns)
{
    bool written = true;
    for (enum trace_column name = 0; name < TRACE_COLUMNS; name++)
        written &= column_close(&columns->column[name]);
    return written;
}
