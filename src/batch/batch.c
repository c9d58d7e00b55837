#include "batch/batch.h"

#include "base/array.h"
#include "base/clock.h"
#include "base/memory_limit.h"
#include "batch/exchange.h"
#include "batch/process/agreement.h"
#include "model/rules.h"

#include <math.h>

/* Estimates are rough, and stacks and buffers need room too. */
static const double USABLE_MEMORY = 0.9;

enum { SLICES_PER_RANK = 8 };

static dmclp_status open_ledger(struct batch *batch, struct bytes *saved, struct error *error)
{
    struct run_info *run = &batch->run;
    struct ledger *ledger = &batch->ledger;
    TRY(checkpoint_open(&ledger->checkpoint, &batch->to, run, source_embedded(batch->source),
                        error));
    if (ledger->checkpoint.nothing_to_do)
        return results_open(batch->to.path, &batch->existing, error);
    if (*ledger->checkpoint.earlier_version)
        TRY(checkpoint_upgrade(&ledger->checkpoint, batch->source, error));
    run->rank_seconds = TAKE_ZEROS(&run->memory, struct rank_seconds, batch->ranks.count);
    if (!run->rank_seconds)
        return error_memory(error);
    TRY(ledger_load(ledger, batch->ranks.count, batch->threads, saved, error));
    batch->rows_before = run->rows_done;
    return DMCLP_OK;
}

/* Reading and writing go on beside the solving, so they count only as far as threads were idle. */
static void settle_times(struct batch *batch)
{
    struct run_info *run = &batch->run;
    ledger_tick(&batch->ledger);
    const double wall = run->wall_seconds - batch->ledger.earlier_seconds;
    run->timed_ranks = run->ranks;
    run->rank_seconds[0].io += clock_seconds() - batch->publishing_since;
    for (int32_t rank = 0; rank < run->ranks; rank++) {
        struct rank_seconds *seconds = &run->rank_seconds[rank];
        seconds->solving = fmin(seconds->solving, wall);
        seconds->io = fmin(seconds->io, wall - seconds->solving);
        seconds->waiting = wall - seconds->solving - seconds->io;
    }
}

static dmclp_status next_to_publish(void *user, const struct result_row **row, struct error *error)
{
    TRY(batch_next_row(user, row, error));
    if (!*row)
        settle_times(user);
    return DMCLP_OK;
}

static dmclp_status publish(struct batch *batch, struct error *error)
{
    if (!batch->run.finished || !batch->to.path)
        return DMCLP_OK;
    batch->publishing_since = clock_seconds();
    TRY(checkpoint_publish(&batch->ledger.checkpoint, next_to_publish, batch, error));
    run_log_rewind(batch->ledger.reader);
    return DMCLP_OK;
}

/* With fewer rows than ranks, the units of a row are dealt into slices that different ranks solve.
 * A lone instance is in every rank's memory already, so small slices cost nothing and even out the
 * load. But each slice has the whole time limit, so under one they must all start at once. */
static int32_t slices_for(const struct source *source, const struct run_info *run, int32_t ranks)
{
    const struct instance *single = source->single;
    if (ranks == 1 || run_rows(run) == 0)
        return 1;
    if (!single)
        return (int32_t)MAX(ranks / run_rows(run), 1);
    if (run->options.fixed || is_schedule(single, &run->options))
        return 1;
    return MIN(single->intervals, run->options.time_limit > 0 ? ranks : SLICES_PER_RANK * ranks);
}

static int32_t common_threads(const struct batch *batch)
{
    const int64_t rows_each = (run_rows(&batch->run) - 1) / batch->ranks.count + 1;
    return (int32_t)MIN(batch->threads, MAX(batch->threads / MAX(rows_each, 1), 1));
}

struct work batch_work(const struct batch *batch)
{
    return (struct work){.source = batch->source,
                         .run = &batch->run,
                         .slices = slices_for(batch->source, &batch->run, batch->ranks.count),
                         .reuse = batch->reuse.rows.count > 0 ? &batch->reuse : NULL,
                         .warm_start = batch->warm_start.name ? &batch->warm_start : NULL,
                         .output = batch->to.path,
                         .common_threads = common_threads(batch),
                         .traced = batch->traced,
                         .checkpoint_seconds = batch->checkpoint_seconds,
                         .memory = USABLE_MEMORY * memory_share(batch->ranks.on_node)};
}

dmclp_status batch_run(struct batch *batch, struct error *error)
{
    TRY(agreement_on_run(batch->source, &batch->run, batch->to.path, error));
    TRY(machines_describe(&batch->run, error));
    const bool has_ledger = batch->ranks.own == 0;
    struct work work = batch_work(batch);
    batch->ledger =
        (struct ledger){.run = &batch->run, .slices = work.slices, .started = batch->started};
    dmclp_status status =
        ranks_agree(has_ledger ? open_ledger(batch, &work.saved.records, error) : DMCLP_OK, error);
    const bool has_work = status == DMCLP_OK && !ranks_most(batch->existing != NULL);
    const double start = clock_seconds();
    /* Any rank may be given a row that was interrupted, so all get the saved ones. */
    if (has_work)
        status = old_rows_share(&work.saved, error);
    if (has_work && status == DMCLP_OK) {
        status = exchange_run(&work, batch->threads, &batch->ledger, error);
        batch->run.provenance.cpu_seconds = (double)(clock() - batch->cpu_before) / CLOCKS_PER_SEC;
        ranks_add(&batch->run.provenance.cpu_seconds, 1);
    }
    old_rows_free(&work.saved);
    batch->run.finished = batch->existing != NULL;
    const bool closes = has_work && has_ledger && status == DMCLP_OK;
    if (closes && (status = ledger_reread(&batch->ledger, error)) == DMCLP_OK)
        batch->run.finished = batch->run.rows_done == run_rows(&batch->run);
    const double solved = clock_seconds();
    common_gains_find(batch, solved - start);
    batch->ledger.started += clock_seconds() - solved; /* a run's time is that of its rows */
    return closes && status == DMCLP_OK ? publish(batch, error) : status;
}

dmclp_status batch_next_row(struct batch *batch, const struct result_row **row, struct error *error)
{
    if (batch->existing)
        return results_next(batch->existing, row, error);
    TRY(run_log_next_row(batch->ledger.reader, row, error));
    return common_gains_tighten(batch, row) ? DMCLP_OK : error_memory(error);
}

void batch_free(struct batch *batch)
{
    if (batch->ledger.checkpoint.run)
        ledger_close(&batch->ledger);
    results_close(batch->existing);
    common_gains_free(&batch->gains);
    old_rows_free(&batch->reuse.rows);
    plan_list_free(&batch->warm_start);
    run_info_free(&batch->run);
    source_free(batch->source);
}
