#include "batch/exchange.h"

#include "base/array.h"
#include "base/clock.h"
#include "batch/process/progress.h"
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

/* One rank's side of the exchange. */
struct reporter {
    const struct exchange *exchange;
    struct report report;
    struct bytes message; /* room for the report, and the records */
    double next_due;
};

static bool collect(struct reporter *reporter, bool is_last)
{
    const struct exchange *exchange = reporter->exchange;
    const double now = clock_seconds();
    const bool due = is_last || now >= reporter->next_due;
    struct report *report = &reporter->report;
    reporter->message.size = sizeof *report;
    if (!pool_collect(exchange->pool, due, &report->request, &reporter->message))
        return false;
    if (due)
        reporter->next_due = now + exchange->checkpoint_seconds / WRITES_PER_CHECKPOINT;
    const struct pool_view view = pool_view(exchange->pool);
    report->is_last = is_last;
    report->out_of_memory = view.out_of_memory;
    report->seconds = (struct rank_seconds){.solving = view.solving_seconds,
                                            .io = exchange->setup_seconds + view.reading_seconds};
    return true;
}

/* The message is missing only if there was no memory for it, and then it has no records. */
static void send_report(struct reporter *reporter)
{
    if (reporter->message.data)
        memcpy(reporter->message.data, &reporter->report, sizeof reporter->report);
    ranks_send(CHANNEL_ROWS, 0,
               reporter->message.data ? reporter->message.data : (char *)&reporter->report,
               reporter->message.size);
}

static bool hear_replies(struct pool *pool, struct bytes *inbox)
{
    for (int32_t from; ranks_receive(CHANNEL_ROWS, inbox, &from);) {
        const struct reply *reply = (const struct reply *)inbox->data;
        if (reply->is_last)
            return true;
        pool_hear(pool, &reply->order);
    }
    return false;
}

static void stop_pool(struct reporter *reporter)
{
    pool_stop(reporter->exchange->pool);
    collect(reporter, true);
}

void exchange_as_worker(const struct exchange *exchange)
{
    struct pool *pool = exchange->pool;
    struct reporter reporter = {.exchange = exchange};
    struct bytes inbox = {0};
    bool dismissed = false;
    while (!stop_requested && !(dismissed = hear_replies(pool, &inbox))) {
        pool_feed(pool);
        if (collect(&reporter, false))
            send_report(&reporter);
        const struct pool_view view = pool_view(pool);
        if (view.out_of_memory)
            break;
        const double sharing_nap = pool_share(pool);
        const bool awaited = ranks_are_sending() || view.starving;
        const double nap = awaited ? STARVING_NAP : view.asked ? POLLING_NAP : QUIET_NAP;
        pool_sleep(pool, MIN(nap, sharing_nap));
    }
    stop_pool(&reporter);
    send_report(&reporter);
    while (!dismissed && !hear_replies(pool, &inbox))
        pool_sleep(pool, POLLING_NAP);
    ranks_drain();
    bytes_free(&inbox);
    bytes_free(&reporter.message);
}

/* Rank 0's side. After a failure it only waits for the other ranks to stop. */
struct coordinator {
    const struct exchange *exchange;
    struct ledger *ledger;
    struct bytes inbox;
    int32_t stopped_ranks;
    int64_t writes;
    double next_write, writing_seconds;
    dmclp_status status;
    struct error *error;
};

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

static void hear_report(struct coordinator *coordinator, int32_t rank, const struct report *report,
                        const struct bytes *message)
{
    const double start = clock_seconds();
    coordinator->stopped_ranks += report->is_last != 0;
    if (coordinator->status == DMCLP_OK)
        coordinator->status =
            enter_report(coordinator->ledger, rank, report, message, coordinator->error);
    coordinator->writing_seconds += clock_seconds() - start;
}

static bool hear_other_rank(struct coordinator *coordinator)
{
    int32_t rank;
    if (!ranks_receive(CHANNEL_ROWS, &coordinator->inbox, &rank))
        return false;
    hear_report(coordinator, rank, (const struct report *)coordinator->inbox.data,
                &coordinator->inbox);
    return true;
}

static void send_orders(struct coordinator *coordinator)
{
    struct reply reply = {0};
    for (int32_t rank; manager_order(&coordinator->ledger->manager, &rank, &reply.order);)
        if (rank == 0)
            pool_hear(coordinator->exchange->pool, &reply.order);
        else
            ranks_send(CHANNEL_ROWS, rank, &reply, sizeof reply);
}

static void commit(struct coordinator *coordinator, bool durable)
{
    const double start = clock_seconds();
    if (coordinator->status == DMCLP_OK)
        coordinator->status = ledger_commit(coordinator->ledger, durable, coordinator->error);
    coordinator->next_write =
        clock_seconds() + coordinator->exchange->checkpoint_seconds / WRITES_PER_CHECKPOINT;
    coordinator->writing_seconds += clock_seconds() - start;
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

static bool is_over(const struct coordinator *coordinator)
{
    return stop_requested || coordinator->stopped_ranks > 0 || coordinator->status != DMCLP_OK ||
           coordinator->ledger->manager.unfinished == 0;
}

static void manage(struct coordinator *coordinator, struct reporter *reporter)
{
    struct pool *pool = coordinator->exchange->pool;
    const struct run_info *run = coordinator->ledger->run;
    struct progress progress = progress_start("instances solved", run->rows_done, run_rows(run));
    for (bool busy = true; !is_over(coordinator);) {
        const double sharing_nap = pool_share(pool);
        const double nap = ranks_are_sending() ? STARVING_NAP
                           : run->ranks > 1    ? POLLING_NAP
                                               : QUIET_NAP;
        if (!busy)
            pool_sleep(pool, MIN(nap, sharing_nap));
        busy = hear_other_rank(coordinator);
        if (collect(reporter, false))
            hear_report(coordinator, 0, &reporter->report, &reporter->message);
        send_orders(coordinator);
        pool_feed(pool);
        if (clock_seconds() >= coordinator->next_write)
            commit(coordinator, ++coordinator->writes % WRITES_PER_CHECKPOINT == 0);
        const struct pool_view view = pool_view(pool);
        show_progress(&progress, coordinator->ledger, &view);
    }
    progress_clear(&progress);
}

dmclp_status exchange_as_manager(const struct exchange *exchange, struct ledger *ledger,
                                 struct error *error)
{
    struct reporter reporter = {.exchange = exchange};
    struct coordinator coordinator = {.exchange = exchange, .ledger = ledger, .error = error};
    manage(&coordinator, &reporter);
    /* A kill may follow a signal closely, so what is at hand is written before any wait. */
    commit(&coordinator, false);
    for (int32_t rank = 1; rank < exchange->ranks.count; rank++)
        ranks_send(CHANNEL_ROWS, rank, &(struct reply){.is_last = true}, sizeof(struct reply));
    stop_pool(&reporter);
    hear_report(&coordinator, 0, &reporter.report, &reporter.message);
    while (coordinator.stopped_ranks < exchange->ranks.count)
        if (!hear_other_rank(&coordinator))
            pool_sleep(exchange->pool, STARVING_NAP);
    commit(&coordinator, ledger->run->rows_done < run_rows(ledger->run));
    ranks_drain();
    ledger->run->rank_seconds[0].io += coordinator.writing_seconds;
    bytes_free(&coordinator.inbox);
    bytes_free(&reporter.message);
    return coordinator.status;
}
