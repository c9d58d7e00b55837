#include "batch/exchange.h"

#include "base/array.h"
#include "base/clock.h"
#include "batch/pool.h"
#include "batch/process/progress.h"
#include "batch/process/ranks.h"
#include "batch/process/signals.h"

#include <string.h>

/* How long the main thread sleeps when it expects a message at once, soon, or not at all. */
static const double STARVING_NAP = 1e-4, POLLING_NAP = 2e-3, QUIET_NAP = 0.03;

/* Rows go to rank 0, and from there to the log, this many times in a checkpoint's period. Only the
 * checkpoint itself waits for the disk. */
enum { WRITES_PER_CHECKPOINT = 4 };

/* From a rank to rank 0. Records follow it. */
struct report {
    struct task_request request;
    int64_t is_last; /* the rank has stopped, and so must all */
    int64_t out_of_memory;
    struct rank_seconds seconds;
};

/* From rank 0 to a rank. */
struct reply {
    struct order order;
    int64_t is_last;
};

struct exchange {
    struct pool *pool;
    double write_period;
    double setup_seconds; /* spent on reading the input */
    struct report report;
    struct bytes message; /* room for the report, and the records */
    struct bytes inbox;
    double next_due;

    /* The rest is rank 0's. After a failure it only waits for the other ranks to stop. */
    struct ledger *ledger;
    int32_t stopped_ranks;
    int64_t writes;
    double next_write, writing_seconds;
    dmclp_status status;
    struct error *error;
};

static bool collect(struct exchange *exchange, bool is_last)
{
    const double now = clock_seconds();
    const bool due = is_last || now >= exchange->next_due;
    struct report *report = &exchange->report;
    exchange->message.size = sizeof *report;
    if (!pool_collect(exchange->pool, due, &report->request, &exchange->message))
        return false;
    if (due)
        exchange->next_due = now + exchange->write_period;
    const struct pool_view view = pool_view(exchange->pool);
    report->is_last = is_last;
    report->out_of_memory = view.out_of_memory;
    report->seconds = (struct rank_seconds){.solving = view.solving_seconds,
                                            .io = exchange->setup_seconds + view.reading_seconds};
    return true;
}

/* The message is missing only if there was no memory for it, and then it has no records. */
static void send_report(struct exchange *exchange)
{
    if (exchange->message.data)
        memcpy(exchange->message.data, &exchange->report, sizeof exchange->report);
    ranks_send(CHANNEL_ROWS, 0,
               exchange->message.data ? exchange->message.data : (char *)&exchange->report,
               exchange->message.size);
}

static bool hear_replies(struct exchange *exchange)
{
    for (int32_t from; ranks_receive(CHANNEL_ROWS, &exchange->inbox, &from);) {
        const struct reply *reply = (const struct reply *)exchange->inbox.data;
        if (reply->is_last)
            return true;
        pool_hear(exchange->pool, &reply->order);
    }
    return false;
}

static void work_for_manager(struct exchange *exchange)
{
    struct pool *pool = exchange->pool;
    bool dismissed = false;
    while (!stop_requested && !(dismissed = hear_replies(exchange))) {
        pool_feed(pool);
        if (collect(exchange, false))
            send_report(exchange);
        const struct pool_view view = pool_view(pool);
        if (view.out_of_memory)
            break;
        const double sharing_nap = pool_share(pool);
        const bool awaited = ranks_are_sending() || view.starving;
        const double nap = awaited ? STARVING_NAP : view.asked ? POLLING_NAP : QUIET_NAP;
        pool_sleep(pool, MIN(nap, sharing_nap));
    }
    pool_stop(pool);
    collect(exchange, true);
    send_report(exchange);
    while (!dismissed && !hear_replies(exchange))
        pool_sleep(pool, POLLING_NAP);
}

static dmclp_status enter_report(struct ledger *ledger, int32_t rank, const struct report *report,
                                 const struct bytes *message, struct error *error)
{
    for (size_t offset = sizeof *report; offset < message->size;) {
        const struct record *record = (const struct record *)(message->data + offset);
        TRY(ledger_enter(ledger, record, error));
        offset += record->size;
    }
    ledger->run->rank_seconds[rank] = report->seconds;
    if (report->out_of_memory || !manager_hear(&ledger->manager, rank, &report->request))
        return error_set(error, DMCLP_E_MEMORY, "rank %d ran out of memory", rank);
    return DMCLP_OK;
}

static void hear_report(struct exchange *exchange, int32_t rank, const struct report *report,
                        const struct bytes *message)
{
    const double start = clock_seconds();
    exchange->stopped_ranks += report->is_last != 0;
    if (exchange->status == DMCLP_OK)
        exchange->status = enter_report(exchange->ledger, rank, report, message, exchange->error);
    exchange->writing_seconds += clock_seconds() - start;
}

static bool hear_other_rank(struct exchange *exchange)
{
    int32_t rank;
    if (!ranks_receive(CHANNEL_ROWS, &exchange->inbox, &rank))
        return false;
    hear_report(exchange, rank, (const struct report *)exchange->inbox.data, &exchange->inbox);
    return true;
}

static void send_orders(struct exchange *exchange)
{
    struct reply reply = {0};
    for (int32_t rank; manager_order(&exchange->ledger->manager, &rank, &reply.order);)
        if (rank == 0)
            pool_hear(exchange->pool, &reply.order);
        else
            ranks_send(CHANNEL_ROWS, rank, &reply, sizeof reply);
}

static void commit(struct exchange *exchange, bool durable)
{
    const double start = clock_seconds();
    if (exchange->status == DMCLP_OK)
        exchange->status = ledger_commit(exchange->ledger, durable, exchange->error);
    exchange->next_write = clock_seconds() + exchange->write_period;
    exchange->writing_seconds += clock_seconds() - start;
}

/* A run of one row counts its intervals, as far as this rank sees them all. */
static void show_progress(struct progress *progress, const struct ledger *ledger,
                          const struct pool_view *view)
{
    if (run_rows(ledger->run) > 1 || ledger->run->ranks > 1) {
        progress_update(progress, ledger->run->rows_done);
        return;
    }
    progress->what = "intervals solved";
    progress->total = view->units;
    progress_update(progress, view->finished_units);
}

static bool is_over(const struct exchange *exchange)
{
    return stop_requested || exchange->stopped_ranks > 0 || exchange->status != DMCLP_OK ||
           exchange->ledger->manager.unfinished == 0;
}

static void dismiss_ranks(struct exchange *exchange)
{
    struct run_info *run = exchange->ledger->run;
    /* A kill may follow a signal closely, so what is at hand is written before any wait. */
    commit(exchange, false);
    for (int32_t rank = 1; rank < run->ranks; rank++)
        ranks_send(CHANNEL_ROWS, rank, &(struct reply){.is_last = true}, sizeof(struct reply));
    pool_stop(exchange->pool);
    collect(exchange, true);
    hear_report(exchange, 0, &exchange->report, &exchange->message);
    while (exchange->stopped_ranks < run->ranks)
        if (!hear_other_rank(exchange))
            pool_sleep(exchange->pool, STARVING_NAP);
    commit(exchange, run->rows_done < run_rows(run));
    run->rank_seconds[0].io += exchange->writing_seconds;
}

static void manage(struct exchange *exchange)
{
    struct pool *pool = exchange->pool;
    const struct run_info *run = exchange->ledger->run;
    struct progress progress = progress_start("instances solved", run->rows_done, run_rows(run));
    for (bool busy = true; !is_over(exchange);) {
        const double sharing_nap = pool_share(pool);
        const double nap = ranks_are_sending() ? STARVING_NAP
                           : run->ranks > 1    ? POLLING_NAP
                                               : QUIET_NAP;
        if (!busy)
            pool_sleep(pool, MIN(nap, sharing_nap));
        busy = hear_other_rank(exchange);
        if (collect(exchange, false))
            hear_report(exchange, 0, &exchange->report, &exchange->message);
        send_orders(exchange);
        pool_feed(pool);
        if (clock_seconds() >= exchange->next_write)
            commit(exchange, ++exchange->writes % WRITES_PER_CHECKPOINT == 0);
        const struct pool_view view = pool_view(pool);
        show_progress(&progress, exchange->ledger, &view);
    }
    progress_clear(&progress);
    dismiss_ranks(exchange);
}

dmclp_status exchange_run(const struct work *work, int32_t threads, struct ledger *ledger,
                          struct error *error)
{
    struct exchange exchange = {.pool = pool_start(work, ranks_here().count, threads),
                                .write_period = work->checkpoint_seconds / WRITES_PER_CHECKPOINT,
                                .setup_seconds = clock_seconds() - ledger->started,
                                .ledger = ledger,
                                .error = error};
    exchange.status = ranks_agree(
        exchange.pool ? DMCLP_OK : error_set(error, DMCLP_E_MEMORY, "cannot start a thread"),
        error);
    if (!exchange.pool)
        return exchange.status;
    if (exchange.status != DMCLP_OK)
        pool_stop(exchange.pool);
    else {
        if (ranks_here().own == 0)
            manage(&exchange);
        else
            work_for_manager(&exchange);
        ranks_drain();
    }
    pool_free(exchange.pool);
    bytes_free(&exchange.inbox);
    bytes_free(&exchange.message);
    return exchange.status;
}
