/* A result file as columns in memory. docs/library.md lists them. */
#include "api/handles.h"

#include "base/array.h"
#include "io/result/doubt.h"
#include "io/result/figures.h"
#include "io/result/results.h"

#include <stdlib.h>
#include <string.h>

struct growing_column {
    dmclp_column view;
    char *bytes;
    size_t capacity;
};

struct dmclp_results {
    int64_t rows;
    bool failed; /* out of memory */
    struct labels parameter_names;
    struct figure_list of_whole, of_interval;
    int32_t count, first_of_intervals, open_sites, first_parameter; /* among the columns */
    struct growing_column columns[];
};

static void append(dmclp_results *results, int32_t index, const void *cell, size_t size)
{
    struct growing_column *column = &results->columns[index];
    if (!ARRAY_RESERVE(column->bytes, column->capacity, column->view.bytes + size)) {
        results->failed = true;
        return;
    }
    memcpy(column->bytes + column->view.bytes, cell, size);
    column->view.cells = column->bytes;
    column->view.bytes += size;
}

static void append_text(dmclp_results *results, int32_t index, const char *text)
{
    append(results, index, text, strlen(text) + 1);
}

static void append_figures(dmclp_results *results, int32_t index, const struct figure_list *list,
                           const struct result_row *row, int32_t interval)
{
    const struct figure_place place = {.row = row, .interval = interval};
    for (const uint8_t *figure = list->items; *figure; figure++, index++) {
        const union figure_value value = figure_at(*figure, &place);
        if (FIGURES[*figure].kind == KIND_STATUS)
            append_text(results, index, outcome_name((dmclp_outcome)value.whole));
        else if (FIGURES[*figure].kind == KIND_TEXT)
            append_text(results, index, value.text ? value.text : "");
        else
            append(results, index, &value, sizeof(int64_t));
    }
}

static void append_row(dmclp_results *results, const struct run_info *run,
                       const struct result_row *row)
{
    append_figures(results, 0, &results->of_whole, row, 0);
    for (int32_t p = 0; p < run->parameter_count; p++)
        append_text(results, results->first_parameter + p,
                    run->parameters[p].values[row->choices[p]]);
    for (int32_t s = 0; s < row->intervals; s++) {
        append(results, results->first_of_intervals, &results->rows, sizeof results->rows);
        append_figures(results, results->first_of_intervals + 1, &results->of_interval, row, s);
        for (int32_t at = 0; at < row->results[s].k; at++)
            append(results, results->open_sites, &(int64_t){row->results[s].open[at]},
                   sizeof(int64_t));
    }
    results->rows++;
}

static int32_t add_column(dmclp_results *results, const char *table, const char *name,
                          dmclp_column_type type)
{
    results->columns[results->count].view =
        (dmclp_column){.table = table, .name = name, .type = type};
    return results->count++;
}

static void add_figures(dmclp_results *results, const char *table, const struct figure_list *list)
{
    for (const uint8_t *figure = list->items; *figure; figure++) {
        const enum figure_kind kind = FIGURES[*figure].kind;
        add_column(results, table, FIGURES[*figure].name,
                   IS_REAL(kind)        ? DMCLP_NUMBERS
                   : kind <= KIND_INT64 ? DMCLP_WHOLES
                                        : DMCLP_TEXTS);
    }
}

static void add_labels(dmclp_results *results, const char *table, const char *name,
                       const struct labels *labels)
{
    const int32_t index = add_column(results, table, name, DMCLP_TEXTS);
    for (int32_t at = 0; at < labels->count; at++)
        append_text(results, index, LABEL(labels, at));
}

static dmclp_results *empty_columns(const struct run_info *run)
{
    const size_t room = 2 * FIGURE_COUNT + run->parameter_count;
    dmclp_results *results = calloc(1, sizeof *results + room * sizeof *results->columns);
    if (!results)
        return NULL;
    results->of_whole = figures_in(IN_LIBRARY, false);
    results->of_interval = figures_in(IN_LIBRARY, true);
    add_figures(results, "instances", &results->of_whole);
    results->first_of_intervals = add_column(results, "intervals", "row", DMCLP_WHOLES);
    add_figures(results, "intervals", &results->of_interval);
    results->open_sites = add_column(results, "open", "site", DMCLP_WHOLES);
    add_labels(results, "sites", "id", &run->site_ids);
    add_labels(results, "interval_names", "name", &run->interval_names);
    results->first_parameter = results->count;
    struct labels *names = &results->parameter_names;
    for (int32_t p = 0; p < run->parameter_count; p++)
        results->failed |= !labels_append(names, run->parameters[p].name);
    for (int32_t p = 0; p < names->count; p++)
        add_column(results, "parameters", names->text + names->start[p], DMCLP_TEXTS);
    return results;
}

static dmclp_status read_rows(dmclp_solver *solver, struct results *file, dmclp_results **out)
{
    const struct run_info *run = results_info(file);
    const struct listener listener = listener_of(solver);
    if (!run->finished)
        notify(&listener, NOTICE_WARNING, "the run is unfinished, with %lld of its %lld rows done",
               (long long)run->rows_done, (long long)run_rows(run));
    const enum doubt doubt = run_doubt(run);
    if (doubt)
        notify(&listener, NOTICE_WARNING, "any %s in these results come from %s; solve them again",
               doubted_proofs(doubt), doubt_cause(doubt));
    if (run->outdated)
        notify(&listener, NOTICE_WARNING, "an unfinished run is to replace these results");
    for (*out = empty_columns(run); *out && !(*out)->failed;) {
        const struct result_row *row;
        TRY(results_next(file, &row, &solver->error));
        if (!row)
            return DMCLP_OK;
        append_row(*out, run, row);
    }
    return error_memory(&solver->error);
}

dmclp_status dmclp_results_read(dmclp_solver *solver, const char *path, dmclp_results **out)
{
    *out = NULL;
    TRY(path_check(path, &solver->error));
    const struct file_call call = file_call_begin(solver);
    struct results *file;
    dmclp_status status = results_open(path, &file, &solver->error);
    if (status == DMCLP_OK) {
        status = read_rows(solver, file, out);
        results_close(file);
    }
    if (status != DMCLP_OK) {
        dmclp_results_free(*out);
        *out = NULL;
    }
    return file_call_end(&call, status);
}

const dmclp_column *dmclp_results_column(const dmclp_results *results, int32_t index)
{
    return index >= 0 && index < results->count ? &results->columns[index].view : NULL;
}

void dmclp_results_free(dmclp_results *results)
{
    if (!results)
        return;
    for (int32_t index = 0; index < results->count; index++)
        free(results->columns[index].bytes);
    labels_free(&results->parameter_names);
    free(results);
}
