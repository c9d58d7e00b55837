#include "io/result/row_columns.h"

#include "base/array.h"
#include "base/number.h"
#include "io/hdf5/column.h"
#include "io/result/trace_columns.h"
#include "model/moves.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum type {
    TYPE_int32_t,
    TYPE_int64_t,
    TYPE_uint64_t,
    TYPE_double,
    TYPE_STATUS,
    TYPE_TEXT,
    TYPE_COUNT
};
enum { STATUS_SIZE = sizeof "feasible" };

/* X(symbol, dataset, type), besides those of INTERVAL_NUMBERS. */
#define COLUMNS(X)                                                                                 \
    X(INSTANCE, "instances/instance", TYPE_int64_t)                                                \
    X(FINGERPRINT, "instances/fingerprint", TYPE_uint64_t)                                         \
    X(STATUS, "instances/status", TYPE_STATUS)                                                     \
    X(OBJECTIVE, "instances/objective", TYPE_double)                                               \
    X(BOUND, "instances/bound", TYPE_double)                                                       \
    X(INTEGRAL, "instances/integral", TYPE_double)                                                 \
    X(MOVES, "instances/moves", TYPE_int64_t)                                                      \
    X(SWITCHES, "instances/switches", TYPE_int64_t)                                                \
    X(MOVE_COST, "instances/move_cost", TYPE_double)                                               \
    X(INTERVAL_MOVES, "intervals/moves", TYPE_int32_t)                                             \
    X(INTERVAL_SWITCHES, "intervals/switches", TYPE_int32_t)                                       \
    X(SECONDS, "instances/seconds", TYPE_double)                                                   \
    X(CPU_SECONDS, "instances/cpu_seconds", TYPE_double)                                           \
    X(SITES, "instances/sites", TYPE_int32_t)                                                      \
    X(POINTS, "instances/points", TYPE_int32_t)                                                    \
    X(INTERVALS, "instances/intervals", TYPE_int32_t)                                              \
    X(FIRST_INTERVAL, "instances/first_interval", TYPE_int64_t)                                    \
    X(INTERVAL_STATUS, "intervals/status", TYPE_STATUS)                                            \
    X(START, "intervals/start", TYPE_double)                                                       \
    X(END, "intervals/end", TYPE_double)                                                           \
    X(FIRST_OPEN, "intervals/first_open", TYPE_int64_t)                                            \
    X(OPEN, "open", TYPE_int32_t)                                                                  \
    X(FAILED_ROW, "failures/row", TYPE_int64_t)                                                    \
    X(REASON, "failures/reason", TYPE_TEXT)

#define AS_SYMBOL(symbol, dataset, type) symbol,
#define AS_NUMBER_SYMBOL(type, name) COLUMN_##name,
enum column_name { COLUMNS(AS_SYMBOL) INTERVAL_NUMBERS(AS_NUMBER_SYMBOL) COLUMN_COUNT };

#define AS_LAYOUT(symbol, dataset, type) {dataset, type},
#define AS_NUMBER_LAYOUT(type, name) {"intervals/" #name, TYPE_##type},
static const struct {
    const char *dataset;
    enum type type;
} layout[] = {COLUMNS(AS_LAYOUT) INTERVAL_NUMBERS(AS_NUMBER_LAYOUT)};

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
    hid_t types[TYPE_COUNT];
    struct column column[COLUMN_COUNT];
    struct trace_columns trace;
    int64_t failure; /* the last one read */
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

static struct row_columns *columns_new(hid_t file, const struct run_info *run)
{
    struct row_columns *columns =
        calloc(1, sizeof *columns + run->parameter_count * sizeof *columns->parameters);
    if (!columns)
        return NULL;
    columns->run = run;
    columns->trace.file = file;
    columns->types[TYPE_int32_t] = H5Tcopy(H5T_NATIVE_INT32);
    columns->types[TYPE_int64_t] = H5Tcopy(H5T_NATIVE_INT64);
    columns->types[TYPE_uint64_t] = H5Tcopy(H5T_NATIVE_UINT64);
    columns->types[TYPE_double] = H5Tcopy(H5T_NATIVE_DOUBLE);
    columns->types[TYPE_STATUS] = fixed_text_type(STATUS_SIZE);
    columns->types[TYPE_TEXT] = h5_text_type();
    bool fits = true;
    for (int32_t p = 0; p < run->parameter_count; p++)
        fits &= lay_out_cells(&run->parameters[p], &columns->parameters[p]);
    if (!fits)
        row_columns_close(columns);
    return fits ? columns : NULL;
}

bool row_columns_close(struct row_columns *columns)
{
    if (!columns)
        return true;
    bool written = trace_columns_close(&columns->trace);
    for (int name = 0; name < COLUMN_COUNT; name++)
        written &= column_close(&columns->column[name]);
    for (int32_t p = 0; p < columns->run->parameter_count; p++) {
        written &= column_close(&columns->parameters[p].column);
        h5_close(columns->parameters[p].type);
        free(columns->parameters[p].cells);
    }
    for (int type = 0; type < TYPE_COUNT; type++)
        h5_close(columns->types[type]);
    free(columns);
    return written;
}

struct dataset_name {
    char text[96];
};

static struct dataset_name parameter_dataset(const struct parameter *parameter)
{
    struct dataset_name name;
    snprintf(name.text, sizeof name.text, "parameters/%s", parameter->name);
    return name;
}

/* Measured times and fingerprints are noise, which is slow to compress and gains little. */
static bool is_noise(enum column_name name)
{
    return name == FINGERPRINT || name == SECONDS || name == COLUMN_seconds ||
           name == CPU_SECONDS || name == COLUMN_cpu_seconds;
}

/* Version 0.1.0 stored no fingerprints and no moves, and 0.2.0 no CPU times. */
static bool may_be_absent(enum column_name name)
{
    return name == FINGERPRINT || (name >= MOVES && name <= INTERVAL_SWITCHES) ||
           name == CPU_SECONDS || name == COLUMN_cpu_seconds;
}

struct row_columns *row_columns_create(hid_t file, const struct run_info *run)
{
    struct row_columns *columns = columns_new(file, run);
    if (!columns)
        return NULL;
    for (int name = 0; name < COLUMN_COUNT; name++)
        column_create(&columns->column[name], file, layout[name].dataset,
                      columns->types[layout[name].type], !is_noise(name));
    for (int32_t p = 0; p < run->parameter_count; p++)
        column_create(&columns->parameters[p].column, file,
                      parameter_dataset(&run->parameters[p]).text, columns->parameters[p].type,
                      true);
    return columns;
}

static bool put(struct row_columns *columns, enum column_name name, const void *value)
{
    return column_append(&columns->column[name], value, 1);
}

static bool put_status(struct row_columns *columns, enum column_name name, dmclp_outcome outcome)
{
    char status[STATUS_SIZE] = "";
    return put(columns, name, memcpy(status, outcome_name(outcome), strlen(outcome_name(outcome))));
}

static bool append_changes(struct row_columns *columns, const struct result_row *row)
{
    const double cost = row->intervals > 0 ? row->results->lead_in.move_cost : 0;
    bool written = put(columns, MOVES, &row->totals.moves) &&
                   put(columns, SWITCHES, &row->totals.switches) && put(columns, MOVE_COST, &cost);
    for (int32_t s = 0; written && s < row->intervals; s++) {
        const struct changes changes = changes_into(row->results, s);
        written = put(columns, INTERVAL_MOVES, &changes.moves) &&
                  put(columns, INTERVAL_SWITCHES, &changes.switches);
    }
    return written;
}

static bool append_interval(struct row_columns *columns, const struct interval_result *result,
                            const double *times)
{
    bool written = put_status(columns, INTERVAL_STATUS, result->outcome) &&
                   put(columns, START, &times[0]) && put(columns, END, &times[1]) &&
                   put(columns, FIRST_OPEN, &columns->column[OPEN].length);
#define PUT_NUMBER(type, name) written = written && put(columns, COLUMN_##name, &result->name);
    INTERVAL_NUMBERS(PUT_NUMBER)
    for (int32_t index = 0; written && index < result->k; index++)
        written = put(columns, OPEN, &(int32_t){result->open[index] + 1});
    return written;
}

bool row_columns_append(struct row_columns *columns, const struct result_row *row)
{
    const struct totals *totals = &row->totals;
    if (row->failure && !(put(columns, FAILED_ROW, &columns->column[INSTANCE].length) &&
                          put(columns, REASON, &row->failure)))
        return false;
    bool written =
        trace_columns_append(&columns->trace, columns->column[INSTANCE].length, row) &&
        put(columns, INSTANCE, &row->instance) && put(columns, FINGERPRINT, &row->fingerprint) &&
        put_status(columns, STATUS, totals->outcome) &&
        put(columns, OBJECTIVE, &totals->objective) && put(columns, BOUND, &totals->bound) &&
        put(columns, INTEGRAL, &totals->integral) && put(columns, SECONDS, &totals->seconds) &&
        put(columns, CPU_SECONDS, &totals->cpu_seconds) && put(columns, SITES, &row->sites) &&
        put(columns, POINTS, &row->points) && put(columns, INTERVALS, &row->intervals) &&
        put(columns, FIRST_INTERVAL, &columns->column[START].length) &&
        append_changes(columns, row);
    for (int32_t s = 0; written && s < row->intervals; s++)
        written = append_interval(columns, &row->results[s], &row->times[s]);
    for (int32_t p = 0; written && p < columns->run->parameter_count; p++) {
        struct parameter_column *to = &columns->parameters[p];
        written = column_append(&to->column, to->cells + row->choices[p] * to->cell_size, 1);
    }
    return written;
}

dmclp_status row_columns_open(hid_t file, const struct run_info *run, struct row_columns **columns,
                              struct error *error)
{
    struct row_columns *opened = *columns = columns_new(file, run);
    if (!opened)
        return error_memory(error);
    for (int name = 0; name < COLUMN_COUNT; name++)
        if (!may_be_absent(name) || h5_has(file, layout[name].dataset))
            TRY(column_open(&opened->column[name], file, layout[name].dataset,
                            opened->types[layout[name].type], error));
    for (int32_t p = 0; p < run->parameter_count; p++)
        TRY(column_open(&opened->parameters[p].column, file,
                        parameter_dataset(&run->parameters[p]).text, opened->parameters[p].type,
                        error));
    if (opened->column[INSTANCE].length != run_rows(run))
        return error_set(error, DMCLP_E_INPUT, "the file is damaged: it has %lld rows, not %lld",
                         (long long)opened->column[INSTANCE].length, (long long)run_rows(run));
    return trace_columns_open(&opened->trace, error);
}

static bool get(struct row_columns *columns, enum column_name name, int64_t index, void *value)
{
    return index >= 0 && column_read(&columns->column[name], index, 1, value);
}

/* Leaves the value as it is if the file is from before that column. */
static bool get_if_stored(struct row_columns *columns, enum column_name name, int64_t index,
                          void *value)
{
    return (may_be_absent(name) && columns->column[name].length == 0) ||
           get(columns, name, index, value);
}

static bool get_status(struct row_columns *columns, enum column_name name, int64_t index,
                       dmclp_outcome *outcome)
{
    char status[STATUS_SIZE];
    if (!get(columns, name, index, status))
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
    if (!get(columns, FIRST_OPEN, index, &first) || first < 0 || result->k < 0 ||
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

static bool has_moves(const struct row_columns *columns)
{
    return columns->column[MOVES].length > 0;
}

/* Later changes follow from the plans. */
static bool read_lead_in(struct row_columns *columns, int64_t index, int64_t first,
                         struct lead_in *lead_in)
{
    return !has_moves(columns) ||
           (get(columns, MOVE_COST, index, &lead_in->move_cost) &&
            get(columns, INTERVAL_MOVES, first, &lead_in->changes.moves) &&
            get(columns, INTERVAL_SWITCHES, first, &lead_in->changes.switches));
}

static bool read_intervals(struct row_columns *columns, int64_t index, int64_t first,
                           struct arena *arena, struct result_row *row)
{
    const int32_t named = columns->run->site_ids.count;
    if (first < 0 || row->intervals < 1 || (named > 0 && row->sites != named) ||
        row->intervals > columns->column[START].length - first)
        return false;
    double *times = TAKE(arena, double, (size_t)row->intervals + 1);
    struct interval_result *results = TAKE_ZEROS(arena, struct interval_result, row->intervals);
    row->times = times;
    row->results = results;
    bool read = !arena->failed && get(columns, START, first, times) &&
                read_lead_in(columns, index, first, &results->lead_in);
    for (int32_t s = 0; read && s < row->intervals; s++) {
        double start;
        results[s].cpu_seconds = NAN;
#define GET_NUMBER(type, name)                                                                     \
    read = read && get_if_stored(columns, COLUMN_##name, first + s, &results[s].name);
        INTERVAL_NUMBERS(GET_NUMBER)
        read = read && get(columns, START, first + s, &start) && start == times[s] &&
               get(columns, END, first + s, &times[s + 1]) &&
               get_status(columns, INTERVAL_STATUS, first + s, &results[s].outcome) &&
               results[s].outcome && read_plan(columns, first + s, row->sites, arena, &results[s]);
    }
    return read && trace_columns_read(&columns->trace, index, arena, results, row->intervals);
}

/* This search and the next start where they last ended, and so take a step or two. */
static bool read_failure(struct row_columns *columns, int64_t index, struct result_row *row)
{
    const int64_t count = columns->column[FAILED_ROW].length;
    for (int64_t step = 0, failed; step < count; step++) {
        if (get(columns, FAILED_ROW, columns->failure, &failed) && failed == index)
            return get(columns, REASON, columns->failure, &row->failure) && row->failure;
        columns->failure = (columns->failure + 1) % count;
    }
    return false;
}

static bool read_choice(struct parameter_column *from, int32_t count, int64_t index)
{
    char *cell = from->cells + count * from->cell_size;
    if (!column_read(&from->column, index, 1, cell))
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
    if (!get_if_stored(columns, FINGERPRINT, index, &row->fingerprint))
        return false;
    struct totals *totals = &row->totals;
    dmclp_outcome outcome;
    int64_t first;
    double seconds;
    if (!get(columns, INSTANCE, index, &row->instance) ||
        !get(columns, SITES, index, &row->sites) || !get(columns, POINTS, index, &row->points) ||
        !get(columns, SECONDS, index, &seconds) || !get_status(columns, STATUS, index, &outcome))
        return false;
    if (outcome ? !get(columns, INTERVALS, index, &row->intervals) ||
                      !get(columns, FIRST_INTERVAL, index, &first) ||
                      !read_intervals(columns, index, first, arena, row)
                : !read_failure(columns, index, row))
        return false;
    /* The totals that the file states are passed on, so that they can be verified too. */
    row_add_up(row, seconds);
    totals->outcome = outcome;
    if (has_moves(columns) && !(get(columns, MOVES, index, &totals->moves) &&
                                get(columns, SWITCHES, index, &totals->switches)))
        return false;
    return get(columns, OBJECTIVE, index, &totals->objective) &&
           get(columns, BOUND, index, &totals->bound) &&
           get(columns, INTEGRAL, index, &totals->integral);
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
