/* Work is handed out in order, so the log is nearly sorted. It is read a window of rows at a time,
 * and only the stretch of the file that holds that window's records is searched. So memory grows
 * by only a bit for each row. */
#include "io/result/run_log.h"

#include "base/array.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum { WINDOW_ROWS = 1 << 14, READ_AHEAD = 1 << 15 };

struct log_window {
    int64_t start, end;                /* of the stretch */
    uint8_t finished[WINDOW_ROWS / 8]; /* a bit for each row */
};

struct run_log {
    struct file_view view;
    const struct run_info *run;
    struct log_window *windows;
    size_t window_count, window_capacity;

    int64_t next_row, rows;
    int64_t *places; /* per row of the current window: its record's offset plus one, or 0 */
    struct result_row row;
    struct arena row_memory;
};

struct path_text unfinished_path(const char *output, const char *name)
{
    char resolved[PATH_MAX];
    struct path_text out;
    snprintf(out.text, sizeof out.text, "%s" UNFINISHED_SUFFIX "%s%s",
             realpath(output, resolved) ? resolved : output, name ? "/" : "", name ? name : "");
    return out;
}

static dmclp_status read_failure(const struct run_log *log, struct error *error)
{
    return error_set(error, DMCLP_E_IO, "cannot read the log of the unfinished run: %s",
                     log->view.failure ? strerror(log->view.failure)
                                       : "another job has changed it");
}

static bool widen_window(struct run_log *log, size_t window, int64_t start, int64_t end)
{
    if (!ARRAY_RESERVE(log->windows, log->window_capacity, window + 1))
        return false;
    while (log->window_count <= window)
        log->windows[log->window_count++] = (struct log_window){0};
    if (log->windows[window].end == 0)
        log->windows[window].start = start;
    log->windows[window].end = end;
    return true;
}

static bool is_finished(const struct run_log *log, int64_t row)
{
    return log->windows[row / WINDOW_ROWS].finished[row % WINDOW_ROWS / 8] >> row % 8 & 1;
}

static void mark_finished(struct run_log *log, int64_t row)
{
    log->windows[row / WINDOW_ROWS].finished[row % WINDOW_ROWS / 8] |= (uint8_t)(1U << row % 8);
}

static void set_clock(struct run_info *run, const struct clock_record *clock)
{
    run->wall_seconds = clock->wall_seconds;
    run->starts = (int32_t)clock->starts;
    run->ranks = (int32_t)clock->ranks;
    run->threads = (int32_t)clock->threads;
}

static dmclp_status survey(struct run_log *log, struct run_info *run, struct error *error)
{
    int64_t offset = 0;
    run->rows_done = 0;
    for (const struct record *record; (record = record_at(&log->view, offset));
         offset += record->size) {
        if (!record_is_intact(record))
            break;
        if (record->kind == RECORD_CLOCK) {
            set_clock(run, (const struct clock_record *)record);
            continue;
        }
        const int64_t row = run_row_position(run, record->index);
        if (row < 0)
            break;
        if (!widen_window(log, row / WINDOW_ROWS, offset, offset + record->size))
            return error_memory(error);
        if (record->kind == RECORD_FINISHED && !is_finished(log, row)) {
            mark_finished(log, row);
            run->rows_done++;
        }
    }
    log->view.size = offset;
    return log->view.failure ? read_failure(log, error) : DMCLP_OK;
}

dmclp_status run_log_open(int file, struct run_info *run, struct run_log **log, struct error *error)
{
    struct stat about;
    if (fstat(file, &about) != 0)
        return read_failure(&(struct run_log){.view.failure = errno}, error);
    *log = malloc(sizeof **log);
    if (!*log)
        return error_memory(error);
    **log =
        (struct run_log){.view = {.file = file, .size = about.st_size, .read_ahead = READ_AHEAD},
                         .run = run,
                         .rows = run_rows(run)};
    (*log)->places = array_new(MIN((*log)->rows, WINDOW_ROWS), sizeof *(*log)->places);
    const dmclp_status status = (*log)->places ? survey(*log, run, error) : error_memory(error);
    if (status != DMCLP_OK) {
        run_log_close(*log);
        *log = NULL;
    }
    return status;
}

void run_log_close(struct run_log *log)
{
    if (!log)
        return;
    free(log->windows);
    free(log->places);
    bytes_free(&log->view.held);
    arena_free(&log->row_memory);
    free(log);
}

int64_t run_log_size(const struct run_log *log)
{
    return log->view.size;
}

static bool enter_window(struct run_log *log, int64_t window)
{
    memset(log->places, 0, MIN(log->rows, WINDOW_ROWS) * sizeof *log->places);
    for (int64_t offset = log->windows[window].start; offset < log->windows[window].end;) {
        const struct record *record = record_at(&log->view, offset);
        if (!record)
            return false;
        const int64_t row =
            record->kind == RECORD_CLOCK ? -1 : run_row_position(log->run, record->index);
        if (row >= 0 && row / WINDOW_ROWS == window &&
            (record->kind == RECORD_FINISHED || !is_finished(log, row)))
            log->places[row % WINDOW_ROWS] = offset + 1;
        offset += record->size;
    }
    return true;
}

dmclp_status run_log_next(struct run_log *log, const struct record **record, struct error *error)
{
    *record = NULL;
    while (log->next_row < MIN(log->rows, (int64_t)log->window_count * WINDOW_ROWS)) {
        const int64_t row = log->next_row++;
        if (row % WINDOW_ROWS == 0 && !enter_window(log, row / WINDOW_ROWS))
            return read_failure(log, error);
        if (log->places[row % WINDOW_ROWS] > 0) {
            *record = record_at(&log->view, log->places[row % WINDOW_ROWS] - 1);
            return *record && record_is_intact(*record) ? DMCLP_OK : read_failure(log, error);
        }
    }
    return DMCLP_OK;
}

dmclp_status run_log_next_row(struct run_log *log, const struct result_row **row,
                              struct error *error)
{
    const struct record *record;
    TRY(run_log_next(log, &record, error));
    *row = record ? &log->row : NULL;
    arena_reset(&log->row_memory);
    return !record || record_decode(record, &log->row_memory, &log->row) ? DMCLP_OK
                                                                         : error_memory(error);
}

void run_log_rewind(struct run_log *log)
{
    log->next_row = 0;
}
