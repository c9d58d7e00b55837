#include "batch/store/upgrade.h"

#include "io/result/doubt.h"

#include <unistd.h>

/* The effort goes with the proof, so that limits apply afresh to making it again. */
static void withdraw_doubtful(const struct run_info *old, const struct instance *instance,
                              const struct result_row *row, struct interval_result *results,
                              double *seconds)
{
    bool withdrawn = false;
    double kept_seconds = 0;
    for (int32_t s = 0; s < row->intervals; s++) {
        struct interval_result *result = &results[s];
        *result = row->results[s];
        if (result->outcome && bound_is_doubtful(old, row->choices, instance, s)) {
            bound_withdraw(result);
            result->interrupted = withdrawn = true;
            forget_effort(result);
        }
        kept_seconds += result->seconds;
    }
    if (withdrawn && kept_seconds < *seconds)
        *seconds = kept_seconds;
}

static dmclp_status upgrade_row(const struct run_info *old, struct source *source,
                                struct result_row *row, struct arena *arena, struct error *error)
{
    if (row->failure)
        return DMCLP_OK;
    struct interval_result *results = TAKE(arena, struct interval_result, row->intervals);
    if (!results)
        return error_memory(error);
    const struct instance *instance;
    TRY(source_load(source, row->index, &instance, error));
    withdraw_doubtful(old, instance, row, results, &row->totals.seconds);
    row->results = results;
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
        status = upgrade_row(old, source, &row, &arena, error);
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

dmclp_status upgrade_checkpoint(struct checkpoint *checkpoint, struct run_info *run,
                                struct source *source, struct error *error)
{
    struct run_info old = *run; /* which shares the run's memory, and takes the log's clock */
    old.version = DOUBTFUL_VERSION;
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
    return status == DMCLP_OK
               ? checkpoint_adopt_log(checkpoint, run, source_embedded(source), error)
               : status;
}
