#include "batch/sharing/sharing.h"

#include "base/clock.h"
#include "batch/process/ranks.h"
#include "batch/process/signals.h"
#include "batch/process/wait.h"
#include "batch/sharing/helper.h"
#include "batch/sharing/lender.h"
#include "solve/race/race.h"

#include <math.h>
#include <stdlib.h>

/* The main thread's nap while a compute thread stands idle for want of a message, while dives are
 * under way, and while it only expects an offer or an answer. */
static const double URGENT_NAP = 5e-5, WORKING_NAP = 5e-4, OFFERING_NAP = 2e-3;

/* A helper that has had no dive for this long is not urgently waiting for the next. */
static const double ROUND_GAP_SECONDS = 0.05;

/* A thread that waits for lent dives looks this often whether it must halt. */
static const double HALTING_NAP = 5e-3;

enum { MESSAGES_PER_TURN = 64 };

struct sharing {
    struct round_runner runner;
    struct dive_link link;
    void (*wake)(void *user);
    void *user;
    struct bytes inbox;
    atomic_bool has_dives;

    pthread_mutex_t lock; /* for the rest */
    pthread_cond_t dives_returned;
    struct lender lender;
    struct helper helper;
    int32_t waiting; /* threads, for dives that were lent */
    double last_dive;
};

static void send_message(void *user, int32_t rank, const void *data, size_t size)
{
    (void)user;
    ranks_send(CHANNEL_DIVES, rank, data, size);
}

static void open_round(void *user, struct round *round)
{
    struct sharing *sharing = user;
    pthread_mutex_lock(&sharing->lock);
    lender_open(&sharing->lender, round);
    const bool has_helpers = sharing->lender.borrower_count > 0;
    pthread_mutex_unlock(&sharing->lock);
    if (has_helpers)
        sharing->wake(sharing->user);
}

static void close_round(void *user, struct round *round, const struct search *search)
{
    struct sharing *sharing = user;
    pthread_mutex_lock(&sharing->lock);
    sharing->waiting++;
    if (lender_awaited(&sharing->lender, round) > 0) {
        pthread_mutex_unlock(&sharing->lock);
        sharing->wake(sharing->user);
        pthread_mutex_lock(&sharing->lock);
    }
    while (lender_awaited(&sharing->lender, round) > 0 && !search_must_halt(search))
        wait_at_most(&sharing->dives_returned, &sharing->lock, HALTING_NAP);
    sharing->waiting--;
    lender_close(&sharing->lender, round, clock_seconds());
    cpu_clock_charge(round->lent_seconds);
    round->lent_seconds = 0;
    pthread_mutex_unlock(&sharing->lock);
}

struct sharing *sharing_new(int32_t threads, enum kernel_choice kernel, void (*wake)(void *user),
                            void *user)
{
    struct sharing *sharing = malloc(sizeof *sharing);
    if (!sharing)
        return NULL;
    const struct ranks ranks = ranks_here();
    *sharing = (struct sharing){.runner = {sharing, open_round, close_round, LEAST_SHARED_WORK},
                                .link = {send_message, NULL, engine_named, ranks.own, ranks.count},
                                .wake = wake,
                                .user = user,
                                .lock = PTHREAD_MUTEX_INITIALIZER,
                                .lender.link = &sharing->link};
    sharing->helper = helper_start(&sharing->link, threads, kernel, &stop_requested);
    wait_prepare(&sharing->dives_returned);
    return sharing;
}

void sharing_free(struct sharing *sharing)
{
    if (!sharing)
        return;
    lender_free(&sharing->lender);
    helper_free(&sharing->helper);
    bytes_free(&sharing->inbox);
    free(sharing);
}

const struct round_runner *sharing_runner(const struct sharing *sharing)
{
    return &sharing->runner;
}

static void hear(struct sharing *sharing, int32_t from)
{
    struct dive_message *message = (struct dive_message *)sharing->inbox.data;
    const size_t size = sharing->inbox.size;
    if (message_is_for_helper(message))
        helper_hear(&sharing->helper, message, size, clock_seconds());
    else
        lender_hear(&sharing->lender, from, message, size, helper_referral(&sharing->helper));
}

static double choose_nap(const struct sharing *sharing, bool idle, double now)
{
    const struct helper *helper = &sharing->helper;
    const int32_t held = helper->queued + helper->running;
    if (sharing->waiting > 0 ||
        (held < helper->threads && now - sharing->last_dive < ROUND_GAP_SECONDS))
        return URGENT_NAP;
    if ((held > 0 && helper->is_waiting) ||
        (sharing->lender.round_count > 0 && sharing->lender.borrower_count > 0))
        return WORKING_NAP;
    return idle || sharing->lender.wanted_threads > 0 ? OFFERING_NAP : INFINITY;
}

double sharing_exchange(struct sharing *sharing, bool idle)
{
    int32_t heard = 0;
    for (int32_t from;
         heard < MESSAGES_PER_TURN && ranks_receive(CHANNEL_DIVES, &sharing->inbox, &from);
         heard++) {
        pthread_mutex_lock(&sharing->lock);
        hear(sharing, from);
        pthread_mutex_unlock(&sharing->lock);
    }
    pthread_mutex_lock(&sharing->lock);
    const double now = clock_seconds();
    lender_act(&sharing->lender, now);
    helper_act(&sharing->helper, idle, now);
    sharing->has_dives = sharing->helper.queued > 0;
    if (heard > 0 && sharing->waiting > 0)
        pthread_cond_broadcast(&sharing->dives_returned);
    const double nap = heard == MESSAGES_PER_TURN ? 0 : choose_nap(sharing, idle, now);
    pthread_mutex_unlock(&sharing->lock);
    return nap;
}

bool sharing_has_dives(const struct sharing *sharing)
{
    return atomic_load(&sharing->has_dives);
}

void sharing_help(struct sharing *sharing, struct arena *scratch)
{
    pthread_mutex_lock(&sharing->lock);
    for (struct borrowed_dive *dive; !stop_requested && (dive = helper_take(&sharing->helper));) {
        sharing->has_dives = sharing->helper.queued > 0;
        const bool must_report = helper_must_report(&sharing->helper);
        pthread_mutex_unlock(&sharing->lock);
        if (must_report)
            sharing->wake(sharing->user);
        arena_reset(scratch);
        const double start = cpu_clock_seconds();
        dive_run(dive->slot, scratch);
        pthread_mutex_lock(&sharing->lock);
        sharing->helper.cpu_seconds += cpu_clock_seconds() - start;
        sharing->last_dive = clock_seconds();
        helper_finish(&sharing->helper, dive, !scratch->failed, sharing->last_dive);
    }
    pthread_mutex_unlock(&sharing->lock);
    sharing->wake(sharing->user);
}
