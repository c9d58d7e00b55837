/* Takes over an unfinished run of an earlier version. */
#include "batch/store/checkpoint.h"

#include "base/array.h"
#include "io/result/doubt.h"

#include <string.h>
#include <unistd.h>

/* The effort goes with a withdrawn proof. So does the fingerprint, which tells the job to keep the
 * plans however little time they took. */
static dmclp_status withdraw_doubtful(const struct run_info *old, struct source *source,
                                      struct result_row *row, struct arena *arena,
                                      struct error *error)
{
    const enum doubt doubt = row->failure ? NO_DOUBT : row_doubt(old, row->choices);
    if (!doubt)
        return DMCLP_OK;
    struct interval_result *results = TAKE(arena, struct interval_result, row->intervals);
    if (!results)
        return error_memory(error);
    row->results = memcpy(results, row->results, row->intervals * sizeof *results);
    const struct options options = run_options(old, row->choices);
    const struct instance *instance;
    TRY(source_load(source, row->index, &instance, error));
    if (row->intervals == instance->intervals &&
        doubt_withdraw(doubt, instance, &options, results) > 0) {
        const struct totals kept = solution_totals(results, instance->times, row->intervals);
        row->totals.seconds = MIN(row->totals.seconds, kept.seconds);
        row->fingerprint = 0;
    }
    source_release(source, instance);
    return DMCLP_OK;
}

static dmclp_status copy_rows(struct run_log *log, const struct run_info *old,
                              struct source *source, struct checkpoint *checkpoint,
                              struct error *error)
{
    struct arena arena = {0};
    struct bytes record = {0};
    const struct result_row *stored;
    dmclp_status status;
    while ((status = run_log_next_row(log, &stored, error)) == DMCLP_OK && stored) {
        struct result_row row = *stored;
        arena_reset(&arena);
        record.size = 0;
        status = withdraw_doubtful(old, source, &row, &arena, error);
        if (status == DMCLP_OK)
            status = record_encode(&record, &row, old->parameter_count)
                         ? checkpoint_append(checkpoint, record_after(&record, NULL), error)
                         : error_memory(error);
        if (status != DMCLP_OK)
            break;
    }
    arena_free(&arena);
    bytes_free(&record);
    return status;
}

dmclp_status checkpoint_upgrade(struct checkpoint *checkpoint, struct source *source,
                                struct error *error)
{
    struct run_info old =
        *checkpoint->run; /* which shares the run's memory, and takes the log's clock */
    old.version = checkpoint->earlier_version;
    const int old_log = checkpoint->log;
    struct run_log *log = NULL;
    dmclp_status status = checkpoint_begin_log(checkpoint, error);
    if (status == DMCLP_OK)
        status = run_log_open(old_log, &old, &log, error);
    if (status == DMCLP_OK)
        status = copy_rows(log, &old, source, checkpoint, error);
    if (status == DMCLP_OK)
        status = checkpoint_commit(checkpoint, &old, true, error);
    run_log_close(log);
    close(old_log);
    return status == DMCLP_OK ? checkpoint_adopt_log(checkpoint, error) : status;
}
