/* A result file as columns in memory. docs/library.md lists them. */
#include "api/file_call.h"

#include "base/array.h"
#include "io/result/doubt.h"
#include "io/result/results.h"
#include "model/moves.h"

#include <stdlib.h>
#include <string.h>

/* X(name, type, cell), of a `row`. */
#define ROW_CELLS(X)                                                                               \
    X(instance, WHOLES, row->instance)                                                             \
    X(status, TEXTS, outcome_name(row->totals.outcome))                                            \
    X(objective, NUMBERS, row->totals.objective)                                                   \
    X(bound, NUMBERS, row->totals.bound)                                                           \
    X(integral, NUMBERS, row->totals.integral)                                                     \
    X(moves, WHOLES, row->totals.moves)                                                            \
    X(switches, WHOLES, row->totals.switches)                                                      \
    X(move_cost, NUMBERS, row->intervals > 0 ? row->results->lead_in.move_cost : 0)                \
    X(seconds, NUMBERS, row->totals.seconds)                                                       \
    X(sites, WHOLES, row->sites)                                                                   \
    X(points, WHOLES, row->points)                                                                 \
    X(intervals, WHOLES, row->intervals)                                                           \
    X(reason, TEXTS, row->failure ? row->failure : "")                                             \
    X(cpu_seconds, NUMBERS, row->totals.cpu_seconds)

/* Likewise of its interval `s`, whose result is `found`. */
#define INTERVAL_CELLS(X)                                                                          \
    X(row, WHOLES, results->rows)                                                                  \
    X(instance, WHOLES, row->instance)                                                             \
    X(interval, WHOLES, s)                                                                         \
    X(start, NUMBERS, row->times[s])                                                               \
    X(end, NUMBERS, row->times[s + 1])                                                             \
    X(k, WHOLES, found->k)                                                                         \
    X(status, TEXTS, outcome_name(found->outcome))                                                 \
    X(value, NUMBERS, found->value)                                                                \
    X(bound, NUMBERS, found->bound)                                                                \
    X(total_weight, NUMBERS, found->total_weight)                                                  \
    X(reachable_weight, NUMBERS, found->reachable_weight)                                          \
    X(required_value, NUMBERS, found->required_value)                                              \
    X(paper_dual, NUMBERS, found->paper_dual)                                                      \
    X(moves, WHOLES, changes_into(row->results, s).moves)                                          \
    X(switches, WHOLES, changes_into(row->results, s).switches)                                    \
    X(seconds, NUMBERS, found->seconds)                                                            \
    X(work, WHOLES, found->work)                                                                   \
    X(nodes, WHOLES, found->nodes)                                                                 \
    X(cpu_seconds, NUMBERS, found->cpu_seconds)

#define AS_ROW_PLACE(name, type, cell) ROW_##name,
#define AS_INTERVAL_PLACE(name, type, cell) INTERVAL_##name,
enum {
    ROW_CELLS(AS_ROW_PLACE) INTERVAL_CELLS(AS_INTERVAL_PLACE) OPEN_SITE,
    SITE_ID,
    INTERVAL_NAME,
    FIRST_PARAMETER
};

#define AS_ROW_HEAD(cell_name, kind, cell)                                                         \
    {.table = "instances", .name = #cell_name, .type = DMCLP_##kind},
#define AS_INTERVAL_HEAD(cell_name, kind, cell)                                                    \
    {.table = "intervals", .name = #cell_name, .type = DMCLP_##kind},
static const dmclp_column heads[FIRST_PARAMETER] = {
    [OPEN_SITE] = {.table = "open", .name = "site", .type = DMCLP_WHOLES},
    [SITE_ID] = {.table = "sites", .name = "id", .type = DMCLP_TEXTS},
    [INTERVAL_NAME] = {.table = "interval_names", .name = "name", .type = DMCLP_TEXTS},
    [0] = ROW_CELLS(AS_ROW_HEAD) INTERVAL_CELLS(AS_INTERVAL_HEAD)};

struct growing_column {
    dmclp_column view;
    char *bytes;
    size_t capacity;
};

struct dmclp_results {
    int64_t rows;
    bool failed; /* out of memory */
    struct labels parameter_names;
    int32_t count;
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

#define APPEND_WHOLES(index, cell) append(results, index, &(int64_t){cell}, sizeof(int64_t));
#define APPEND_NUMBERS(index, cell) append(results, index, &(double){cell}, sizeof(double));
#define APPEND_TEXTS(index, cell) append_text(results, index, cell);
#define APPEND_TO_ROWS(name, type, cell) APPEND_##type(ROW_##name, cell)
#define APPEND_TO_INTERVALS(name, type, cell) APPEND_##type(INTERVAL_##name, cell)

static void append_row(dmclp_results *results, const struct run_info *run,
                       const struct result_row *row)
{
    ROW_CELLS(APPEND_TO_ROWS)
    for (int32_t p = 0; p < run->parameter_count; p++)
        append_text(results, FIRST_PARAMETER + p, run->parameters[p].values[row->choices[p]]);
    for (int32_t s = 0; s < row->intervals; s++) {
        const struct interval_result *found = &row->results[s];
        INTERVAL_CELLS(APPEND_TO_INTERVALS)
        for (int32_t at = 0; at < found->k; at++)
            APPEND_WHOLES(OPEN_SITE, found->open[at])
    }
    results->rows++;
}

static void append_labels(dmclp_results *results, int32_t index, const struct labels *labels)
{
    for (int32_t at = 0; at < labels->count; at++)
        append_text(results, index, LABEL(labels, at));
}

static dmclp_results *empty_columns(const struct run_info *run)
{
    const int32_t count = FIRST_PARAMETER + run->parameter_count;
    dmclp_results *results = calloc(1, sizeof *results + count * sizeof *results->columns);
    if (!results)
        return NULL;
    results->count = count;
    for (int32_t index = 0; index < FIRST_PARAMETER; index++)
        results->columns[index].view = heads[index];
    struct labels *names = &results->parameter_names;
    for (int32_t p = 0; p < run->parameter_count; p++)
        results->failed |= !labels_append(names, run->parameters[p].name);
    for (int32_t p = 0; p < names->count; p++)
        results->columns[FIRST_PARAMETER + p].view = (dmclp_column){
            .table = "parameters", .name = names->text + names->start[p], .type = DMCLP_TEXTS};
    append_labels(results, SITE_ID, &run->site_ids);
    append_labels(results, INTERVAL_NAME, &run->interval_names);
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
