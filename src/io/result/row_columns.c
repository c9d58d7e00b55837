#include "io/result/result_file.h"

#include "base/array.h"
#include "base/number.h"
#include "io/hdf5/column.h"
#include "io/result/figures.h"
#include "model/trace.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { STATUS_SIZE = sizeof "feasible" };

/* A figure's column has the figure's number. These follow. */
enum {
    FINGERPRINT = FIGURE_COUNT,
    FIRST_INTERVAL,
    FIRST_OPEN,
    OPEN,
    FAILED_ROW,
    REASON,
    TRACE, /* the first column of a group that is there only if some row has a trace */
    TRACE_COLUMNS = 6,
    COLUMN_COUNT = TRACE + TRACE_COLUMNS
};

/* A swept parameter's column holds numbers if all of its values are numbers, and otherwise text. */
struct parameter_column {
    struct column column;
    hid_t type;
    size_t cell_size;
    char *cells;    /* each value as it is stored, and room for one more */
    int32_t choice; /* the last one read */
};

struct row_columns {
    const struct run_info *run;
    bool writing;
    hid_t file, status_type, text_type;
    struct figure_list figures[2]; /* of the whole, and of an interval */
    struct column column[COLUMN_COUNT];
    int64_t last_row, next_step; /* the row last read, and the step of the traces after its own */
    int64_t failure;             /* the last one read */
    struct parameter_column parameters[];
};

static hid_t fixed_text_type(size_t size)
{
    const hid_t type = H5Tcopy(H5T_C_S1);
    H5Tset_size(type, size);
    return type;
}

static bool lay_out_cells(const struct parameter *parameter, struct parameter_column *out)
{
    bool numeric = true;
    size_t longest = 0;
    for (int32_t v = 0; v < parameter->value_count; v++) {
        double number;
        numeric = numeric && parse_number(parameter->values[v], &number) && number < 0x1p53;
        longest = MAX(longest, strlen(parameter->values[v]));
    }
    out->cell_size = numeric ? sizeof(double) : longest + 1;
    out->type = numeric ? H5Tcopy(H5T_NATIVE_DOUBLE) : fixed_text_type(out->cell_size);
    out->cells = array_new(parameter->value_count + 1, out->cell_size);
    for (int32_t v = 0; out->cells && v < parameter->value_count; v++) {
        void *cell = out->cells + v * out->cell_size;
        if (numeric)
            parse_number(parameter->values[v], cell);
        else
            snprintf(cell, out->cell_size, "%s", parameter->values[v]);
    }
    return out->cells != NULL;
}

bool row_columns_close(struct row_columns *columns)
{
    if (!columns)
        return true;
    bool written = true;
    for (int name = 0; name < COLUMN_COUNT; name++)
        written &= column_close(&columns->column[name]);
    for (int32_t p = 0; p < columns->run->parameter_count; p++) {
        written &= column_close(&columns->parameters[p].column);
        h5_close(columns->parameters[p].type);
        free(columns->parameters[p].cells);
    }
    h5_close(columns->status_type);
    h5_close(columns->text_type);
    free(columns);
    return written;
}

struct dataset {
    char name[96];
    hid_t type;
    bool is_noise;      /* which is slow to compress, and gains little */
    bool may_be_absent; /* from the files of earlier versions */
};

/* Creates a column or opens it. One that cannot be created says so when it is closed. */
static dmclp_status attach(const struct row_columns *columns, struct column *column,
                           struct dataset dataset, struct error *error)
{
    if (columns->writing)
        column_create(column, columns->file, dataset.name, dataset.type, !dataset.is_noise);
    else if (!dataset.may_be_absent || h5_has(columns->file, dataset.name))
        return column_open(column, columns->file, dataset.name, dataset.type, error);
    return DMCLP_OK;
}

static struct dataset figure_dataset(struct row_columns *columns, enum figure figure)
{
    const struct figure_head *head = &FIGURES[figure];
    const bool counts_moves = figure == WHOLE_moves || figure == WHOLE_switches ||
                              figure == WHOLE_move_cost || figure == INTERVAL_moves ||
                              figure == INTERVAL_switches;
    struct dataset dataset = {.type = head->kind == KIND_INT32    ? H5T_NATIVE_INT32
                                      : head->kind == KIND_INT64  ? H5T_NATIVE_INT64
                                      : head->kind == KIND_STATUS ? columns->status_type
                                                                  : H5T_NATIVE_DOUBLE,
                              .is_noise = head->kind == KIND_SECONDS,
                              .may_be_absent = counts_moves || figure >= FIRST_ADDED_FIGURE};
    snprintf(dataset.name, sizeof dataset.name, "%s/%s",
             head->of_interval ? "intervals" : "instances", head->name);
    return dataset;
}

static dmclp_status attach_all(struct row_columns *columns, struct error *error)
{
    const struct run_info *run = columns->run;
    const struct dataset others[TRACE - FINGERPRINT] = {
        {"instances/fingerprint", H5T_NATIVE_UINT64, true, true},
        {"instances/first_interval", .type = H5T_NATIVE_INT64},
        {"intervals/first_open", .type = H5T_NATIVE_INT64},
        {"open", .type = H5T_NATIVE_INT32},
        {"failures/row", .type = H5T_NATIVE_INT64},
        {"failures/reason", .type = columns->text_type}};
    for (int of_interval = 0; of_interval < 2; of_interval++)
        for (const uint8_t *figure = columns->figures[of_interval].items; *figure; figure++)
            TRY(attach(columns, &columns->column[*figure], figure_dataset(columns, *figure),
                       error));
    for (int name = FINGERPRINT; name < TRACE; name++)
        TRY(attach(columns, &columns->column[name], others[name - FINGERPRINT], error));
    for (int32_t p = 0; p < run->parameter_count; p++) {
        if (!lay_out_cells(&run->parameters[p], &columns->parameters[p]))
            return error_memory(error);
        struct dataset dataset = {.type = columns->parameters[p].type};
        snprintf(dataset.name, sizeof dataset.name, "parameters/%s", run->parameters[p].name);
        TRY(attach(columns, &columns->parameters[p].column, dataset, error));
    }
    return DMCLP_OK;
}

static dmclp_status attach_trace(struct row_columns *columns, struct error *error)
{
    const struct dataset datasets[TRACE_COLUMNS] = {
        {"trace/row", .type = H5T_NATIVE_INT64},
        {"trace/interval", .type = H5T_NATIVE_INT64},
        {"trace/work", .type = H5T_NATIVE_INT64},
        {"trace/seconds", H5T_NATIVE_DOUBLE, .is_noise = true},
        {"trace/value", .type = H5T_NATIVE_DOUBLE},
        {"trace/bound", .type = H5T_NATIVE_DOUBLE}};
    for (int at = 0; at < TRACE_COLUMNS; at++)
        TRY(attach(columns, &columns->column[TRACE + at], datasets[at], error));
    return DMCLP_OK;
}

dmclp_status row_columns_open(hid_t file, const struct run_info *run, bool writing,
                              struct row_columns **columns, struct error *error)
{
    struct row_columns *opened = *columns =
        calloc(1, sizeof *opened + run->parameter_count * sizeof *opened->parameters);
    if (!opened)
        return error_memory(error);
    *opened =
        (struct row_columns){.run = run,
                             .writing = writing,
                             .file = file,
                             .status_type = fixed_text_type(STATUS_SIZE),
                             .text_type = h5_text_type(),
                             .figures = {figures_in(IN_FILE, false), figures_in(IN_FILE, true)}};
    TRY(attach_all(opened, error));
    if (!writing && opened->column[WHOLE_instance].length != run_rows(run))
        return error_set(error, DMCLP_E_INPUT, "the file is damaged: it has %lld rows, not %lld",
                         (long long)opened->column[WHOLE_instance].length,
                         (long long)run_rows(run));
    return h5_has(file, "trace") ? attach_trace(opened, error) : DMCLP_OK;
}

#define PUT(columns, name, value) column_put(&(columns)->column[name], value, sizeof *(value))

static bool put_status(struct row_columns *columns, enum figure figure, dmclp_outcome outcome)
{
    char status[STATUS_SIZE] = "";
    memcpy(status, outcome_name(outcome), strlen(outcome_name(outcome)));
    return PUT(columns, figure, &status);
}

static bool put_figures(struct row_columns *columns, bool of_interval, const struct result_row *row,
                        int32_t interval)
{
    const struct figure_place place = {.row = row, .interval = interval};
    bool written = true;
    for (const uint8_t *figure = columns->figures[of_interval].items; *figure; figure++) {
        const union figure_value value = figure_at(*figure, &place);
        if (FIGURES[*figure].kind == KIND_STATUS)
            written &= put_status(columns, *figure, (dmclp_outcome)value.whole);
        else if (FIGURES[*figure].kind == KIND_INT32)
            written &= PUT(columns, *figure, &(int32_t){(int32_t)value.whole});
        else
            written &= PUT(columns, *figure, &value.whole); /* or the bytes of a number */
    }
    return written;
}

/* Users count intervals from 1. */
static bool append_step(struct row_columns *columns, int64_t position,
                        const struct trace_step *step)
{
    const int64_t interval = step->interval + 1;
    const void *const values[TRACE_COLUMNS] = {&position,      &interval,    &step->work,
                                               &step->seconds, &step->value, &step->bound};
    if (!columns->column[TRACE].writing)
        attach_trace(columns, &(struct error){""});
    bool written = true;
    for (int at = 0; written && at < TRACE_COLUMNS; at++)
        written = column_append(&columns->column[TRACE + at], values[at], 1);
    return written;
}

static bool append_interval(struct row_columns *columns, int64_t position,
                            const struct result_row *row, int32_t s)
{
    bool written = put_figures(columns, true, row, s) &&
                   PUT(columns, FIRST_OPEN, &columns->column[OPEN].length);
    for (int32_t index = 0; written && index < row->results[s].k; index++)
        written = PUT(columns, OPEN, &(int32_t){row->results[s].open[index] + 1});
    for (int64_t at = 0; written && at < row->results[s].trace.count; at++)
        written = append_step(columns, position, &row->results[s].trace.steps[at]);
    return written;
}

bool row_columns_append(struct row_columns *columns, const struct result_row *row)
{
    const int64_t position = columns->column[WHOLE_instance].length;
    if (row->failure && !(PUT(columns, FAILED_ROW, &position) &&
                          column_append(&columns->column[REASON], &row->failure, 1)))
        return false;
    bool written = put_figures(columns, false, row, 0) &&
                   PUT(columns, FINGERPRINT, &row->fingerprint) &&
                   PUT(columns, FIRST_INTERVAL, &columns->column[FIRST_OPEN].length);
    for (int32_t s = 0; written && s < row->intervals; s++)
        written = append_interval(columns, position, row, s);
    for (int32_t p = 0; written && p < columns->run->parameter_count; p++) {
        struct parameter_column *to = &columns->parameters[p];
        written =
            column_put(&to->column, to->cells + row->choices[p] * to->cell_size, to->cell_size);
    }
    return written;
}

#define GET(columns, name, at, value)                                                              \
    column_get(&(columns)->column[name], at, value, sizeof *(value))

static bool get_status(struct row_columns *columns, int name, int64_t index, dmclp_outcome *outcome)
{
    char status[STATUS_SIZE];
    if (!GET(columns, name, index, &status))
        return false;
    for (int candidate = 0; candidate <= DMCLP_FEASIBLE; candidate++) {
        *outcome = (dmclp_outcome)candidate;
        if (strncmp(status, outcome_name(*outcome), STATUS_SIZE) == 0)
            return true;
    }
    return false;
}

static bool read_plan(struct row_columns *columns, int64_t index, int32_t sites,
                      struct arena *arena, struct interval_result *result)
{
    int64_t first;
    if (!GET(columns, FIRST_OPEN, index, &first) || first < 0 || result->k < 0 ||
        result->k > columns->column[OPEN].length - first)
        return false;
    result->open = TAKE(arena, int32_t, (size_t)result->k + 1);
    if (!result->open || !column_read(&columns->column[OPEN], first, result->k, result->open))
        return false;
    for (int32_t *site = result->open; site < result->open + result->k; site++) {
        if (*site < 1 || *site > sites)
            return false;
        --*site;
    }
    return true;
}

/* Moves on to the first step of a row from `position` up. */
static bool skip_to(struct row_columns *columns, int64_t position)
{
    struct column *rows = &columns->column[TRACE];
    for (int64_t row; columns->next_step < rows->length; columns->next_step++) {
        if (!column_read(rows, columns->next_step, 1, &row))
            return false;
        if (row >= position)
            break;
    }
    return true;
}

static bool read_step(struct row_columns *columns, int64_t index, struct trace_step *step)
{
    void *const values[TRACE_COLUMNS] = {NULL,           &step->interval, &step->work,
                                         &step->seconds, &step->value,    &step->bound};
    for (int at = 1; at < TRACE_COLUMNS; at++)
        if (!column_read(&columns->column[TRACE + at], index, 1, values[at]))
            return false;
    step->interval = step->interval > 0 ? step->interval - 1 : -1;
    return true;
}

static bool read_traces(struct row_columns *columns, int64_t position, struct arena *arena,
                        struct interval_result *results, int32_t intervals)
{
    if (position <= columns->last_row)
        columns->next_step = 0;
    columns->last_row = position;
    if (!skip_to(columns, position))
        return false;
    const int64_t first = columns->next_step;
    if (!skip_to(columns, position + 1))
        return false;
    const int64_t count = columns->next_step - first;
    struct trace_step *steps = count > 0 ? TAKE(arena, struct trace_step, count) : NULL;
    for (int64_t at = 0; at < count; at++)
        if (!steps || !read_step(columns, first + at, &steps[at]))
            return false;
    return trace_deal(steps, count, results, intervals);
}

static bool has_moves(const struct row_columns *columns)
{
    return columns->column[WHOLE_moves].length > 0;
}

static bool read_intervals(struct row_columns *columns, int64_t index, int64_t first,
                           struct arena *arena, struct result_row *row)
{
    const int32_t named = columns->run->site_ids.count;
    if (first < 0 || row->intervals < 1 || (named > 0 && row->sites != named) ||
        row->intervals > columns->column[INTERVAL_start].length - first)
        return false;
    double *times = TAKE(arena, double, (size_t)row->intervals + 1);
    struct interval_result *results = TAKE_ZEROS(arena, struct interval_result, row->intervals);
    row->times = times;
    row->results = results;
    bool read = !arena->failed && GET(columns, INTERVAL_start, first, times);
    /* Later changes follow from the plans. */
    if (read && has_moves(columns))
        read = GET(columns, WHOLE_move_cost, index, &results->lead_in.move_cost) &&
               GET(columns, INTERVAL_moves, first, &results->lead_in.changes.moves) &&
               GET(columns, INTERVAL_switches, first, &results->lead_in.changes.switches);
    for (int32_t s = 0; read && s < row->intervals; s++) {
        double start;
        figures_clear_added(&results[s]);
#define FIELD(name, kind, tag)                                                                     \
    if ((tag) == 0 || columns->column[INTERVAL_##name].length > 0)                                 \
        read = read && GET(columns, INTERVAL_##name, first + s, &results[s].name);
#include "model/figures.def"
        read = read && GET(columns, INTERVAL_start, first + s, &start) && start == times[s] &&
               GET(columns, INTERVAL_end, first + s, &times[s + 1]) &&
               get_status(columns, INTERVAL_status, first + s, &results[s].outcome) &&
               results[s].outcome && read_plan(columns, first + s, row->sites, arena, &results[s]);
    }
    return read && read_traces(columns, index, arena, results, row->intervals);
}

/* This search and the next start where they last ended, and so take a step or two. */
static bool read_failure(struct row_columns *columns, int64_t index, struct result_row *row)
{
    const int64_t count = columns->column[FAILED_ROW].length;
    for (int64_t step = 0, failed; step < count; step++) {
        if (GET(columns, FAILED_ROW, columns->failure, &failed) && failed == index)
            return column_read(&columns->column[REASON], columns->failure, 1, &row->failure) &&
                   row->failure;
        columns->failure = (columns->failure + 1) % count;
    }
    return false;
}

static bool read_choice(struct parameter_column *from, int32_t count, int64_t index)
{
    char *cell = from->cells + count * from->cell_size;
    if (!column_get(&from->column, index, cell, from->cell_size))
        return false;
    for (int32_t step = 0; step < count; step++) {
        if (memcmp(cell, from->cells + from->choice * from->cell_size, from->cell_size) == 0)
            return true;
        from->choice = (from->choice + 1) % count;
    }
    return false;
}

static bool read_row(struct row_columns *columns, int64_t index, struct arena *arena,
                     struct result_row *row)
{
    const struct run_info *run = columns->run;
    int32_t *choices = TAKE(arena, int32_t, run->parameter_count + 1);
    *row = (struct result_row){.index = run_row_index(run, index), .choices = choices};
    for (int32_t p = 0; p < run->parameter_count; p++) {
        if (!choices ||
            !read_choice(&columns->parameters[p], run->parameters[p].value_count, index))
            return false;
        choices[p] = columns->parameters[p].choice;
    }
    if (columns->column[FINGERPRINT].length > 0 &&
        !GET(columns, FINGERPRINT, index, &row->fingerprint))
        return false;
    struct totals *totals = &row->totals;
    dmclp_outcome outcome;
    int64_t first;
    double seconds;
    if (!GET(columns, WHOLE_instance, index, &row->instance) ||
        !GET(columns, WHOLE_sites, index, &row->sites) ||
        !GET(columns, WHOLE_points, index, &row->points) ||
        !GET(columns, WHOLE_seconds, index, &seconds) ||
        !get_status(columns, WHOLE_status, index, &outcome))
        return false;
    if (outcome ? !GET(columns, WHOLE_intervals, index, &row->intervals) ||
                      !GET(columns, FIRST_INTERVAL, index, &first) ||
                      !read_intervals(columns, index, first, arena, row)
                : !read_failure(columns, index, row))
        return false;
    /* The totals that the file states are passed on, so that they can be verified too. */
    row_add_up(row, seconds);
    totals->outcome = outcome;
    if (has_moves(columns) && !(GET(columns, WHOLE_moves, index, &totals->moves) &&
                                GET(columns, WHOLE_switches, index, &totals->switches)))
        return false;
    return GET(columns, WHOLE_objective, index, &totals->objective) &&
           GET(columns, WHOLE_bound, index, &totals->bound) &&
           GET(columns, WHOLE_integral, index, &totals->integral);
}

dmclp_status row_columns_read(struct row_columns *columns, int64_t index, struct arena *arena,
                              struct result_row *row, struct error *error)
{
    if (read_row(columns, index, arena, row))
        return DMCLP_OK;
    if (arena->failed)
        return error_memory(error);
    return error_set(error, DMCLP_E_INPUT, "the file is damaged at row %lld; solve it again",
                     (long long)index);
}
