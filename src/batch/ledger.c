#include "batch/ledger.h"

#include "base/array.h"
#include "base/clock.h"

#include <math.h>
#include <stdlib.h>

/* A row of many slices changes often, so it is logged only at a commit and when it is finished. */
struct whole {
    struct bytes record;
    bool unlogged;
};

/* `gaps` gets the spans of tasks that are left, ascending. */
static dmclp_status find_gaps(struct ledger *ledger, struct bytes *gaps, struct bytes *saved,
                              struct error *error)
{
    for (int64_t first = 0;;) {
        const struct record *record;
        TRY(run_log_next(ledger->reader, &record, error));
        const int64_t row =
            record ? run_row_position(ledger->run, record->index) : run_rows(ledger->run);
        if (record && record->kind == RECORD_UNFINISHED) {
            if (!bytes_append(saved, record, record->size) ||
                (ledger->wholes &&
                 !bytes_append(&ledger->wholes[row].record, record, record->size)))
                return error_memory(error);
            continue;
        }
        const struct span gap = {first * ledger->slices, (row - first) * ledger->slices};
        if (gap.count > 0 && !bytes_append(gaps, &gap, sizeof gap))
            return error_memory(error);
        if (!record)
            return DMCLP_OK;
        first = row + 1;
    }
}

dmclp_status ledger_load(struct ledger *ledger, int32_t ranks, int32_t threads, struct bytes *saved,
                         struct error *error)
{
    struct run_info *run = ledger->run;
    if (ledger->slices > 1)
        ledger->wholes = array_new(run_rows(run), sizeof *ledger->wholes);
    if (!manager_init(&ledger->manager, ranks, threads) || (ledger->slices > 1 && !ledger->wholes))
        return error_memory(error);
    TRY(ledger_reread(ledger, error));
    TRY(checkpoint_cut(&ledger->checkpoint, run_log_size(ledger->reader), error));
    ledger->earlier_seconds = run->wall_seconds;
    run->starts++;
    run->ranks = ranks;
    run->threads = threads;

    struct bytes gaps = {0};
    dmclp_status status = find_gaps(ledger, &gaps, saved, error);
    const struct span *spans = (const struct span *)gaps.data;
    for (size_t at = gaps.size / sizeof *spans; status == DMCLP_OK && at-- > 0;)
        if (!manager_add(&ledger->manager, spans[at]))
            status = error_memory(error);
    bytes_free(&gaps);
    return status == DMCLP_OK ? checkpoint_commit(&ledger->checkpoint, run, false, error) : status;
}

void ledger_close(struct ledger *ledger)
{
    for (int64_t row = 0; ledger->wholes && row < run_rows(ledger->run); row++)
        bytes_free(&ledger->wholes[row].record);
    free(ledger->wholes);
    run_log_close(ledger->reader);
    manager_free(&ledger->manager);
    checkpoint_close(&ledger->checkpoint);
}

void ledger_tick(struct ledger *ledger)
{
    ledger->run->wall_seconds = ledger->earlier_seconds + clock_seconds() - ledger->started;
}

static bool is_further(const struct interval_result *new, const struct interval_result *old)
{
    return !interval_is_finished(old) &&
           (!old->outcome || interval_is_finished(new) || new->seconds > old->seconds);
}

static void take_further(struct result_row *row, const struct result_row *old, double elapsed)
{
    struct interval_result *results = (struct interval_result *)row->results;
    double summed = 0;
    for (int32_t s = 0; s < row->intervals; s++) {
        if (!is_further(&results[s], &old->results[s]))
            results[s] = old->results[s];
        summed += results[s].seconds;
    }
    row->totals.seconds =
        fmax(fmax(row->totals.seconds, old->totals.seconds), fmin(summed, elapsed));
}

/* Adds what a slice knows to `whole`, a record of the same row that may still be empty. `elapsed`
 * is the most that the row's wall time can be. False means out of memory. */
static bool join_slice(struct bytes *whole, const struct record *slice, int32_t parameters,
                       double elapsed)
{
    if (whole->size == 0)
        return bytes_append(whole, slice, slice->size);
    struct arena arena = {0};
    struct result_row old, row;
    struct bytes joined = {0};
    bool fits = record_decode(record_after(whole, NULL), &arena, &old) &&
                record_decode(slice, &arena, &row);
    if (fits)
        take_further(&row, &old, elapsed);
    fits = fits && record_encode(&joined, &row, parameters);
    arena_free(&arena);
    bytes_free(whole);
    *whole = joined;
    return fits;
}

dmclp_status ledger_enter(struct ledger *ledger, const struct record *record, struct error *error)
{
    struct run_info *run = ledger->run;
    if (ledger->wholes) {
        struct whole *whole = &ledger->wholes[run_row_position(run, record->index)];
        if (whole->record.size > 0 && record_after(&whole->record, NULL)->kind == RECORD_FINISHED)
            return DMCLP_OK;
        ledger_tick(ledger);
        if (!join_slice(&whole->record, record, run->parameter_count, run->wall_seconds))
            return error_memory(error);
        record = record_after(&whole->record, NULL);
        whole->unlogged = record->kind != RECORD_FINISHED;
        if (whole->unlogged)
            return DMCLP_OK;
    }
    run->rows_done += record->kind == RECORD_FINISHED;
    return checkpoint_append(&ledger->checkpoint, record, error);
}

dmclp_status ledger_commit(struct ledger *ledger, bool durable, struct error *error)
{
    for (int64_t row = 0; ledger->wholes && row < run_rows(ledger->run); row++) {
        struct whole *whole = &ledger->wholes[row];
        if (whole->unlogged)
            TRY(checkpoint_append(&ledger->checkpoint, record_after(&whole->record, NULL), error));
        whole->unlogged = false;
    }
    ledger_tick(ledger);
    return checkpoint_commit(&ledger->checkpoint, ledger->run, durable, error);
}

dmclp_status ledger_reread(struct ledger *ledger, struct error *error)
{
    run_log_close(ledger->reader);
    ledger->reader = NULL;
    return run_log_open(ledger->checkpoint.log, ledger->run, &ledger->reader, error);
}
