#include "batch/sharing/helper.h"

#include "base/array.h"
#include "base/hash.h"

#include <stdlib.h>

/* The pause between offers doubles from the first. At the longest, all ranks together make at most
 * 10,000 a second. */
static const double FIRST_PAUSE = 1e-3, LONG_PAUSE = 0.02, PAUSE_PER_RANK = 1e-4;

/* A tree that did not fit in memory would be sent again at once. */
static const double PAUSE_AFTER_FAILURE = 10;

struct helper helper_start(const struct dive_link *link, int32_t threads, enum kernel_choice kernel,
                           const atomic_int *stop)
{
    return (struct helper){.link = link,
                           .threads = threads,
                           .kernel = kernel,
                           .stop = stop,
                           .lender = link->own == 0 ? 1 : 0,
                           .pause = FIRST_PAUSE,
                           .random = hash_mix(link->own)};
}

static void free_dives(struct borrowed_dive **list)
{
    while (*list) {
        struct borrowed_dive *dive = *list;
        *list = dive->next;
        dive_slot_free(dive->slot);
        free(dive);
    }
}

void helper_free(struct helper *helper)
{
    free_dives(&helper->queue);
    free_dives(&helper->finished);
    replica_free(helper->replica);
}

static void hear_decline(struct helper *helper, int32_t referral, double now)
{
    const struct dive_link *link = helper->link;
    const double longest = MAX(LONG_PAUSE, PAUSE_PER_RANK * link->ranks);
    helper->pause = helper->has_dives ? FIRST_PAUSE : MIN(2 * helper->pause, longest);
    helper->next_offer = MAX(helper->next_offer, now + helper->pause);
    helper->lender =
        referral >= 0 && referral != link->own
            ? referral
            : (link->own + 1 + draw_below(&helper->random, link->ranks - 1)) % link->ranks;
    helper->has_offered = helper->has_dives = helper->is_leaving = false;
}

static void fail(struct helper *helper, double now)
{
    helper->is_leaving = true;
    helper->next_offer = now + PAUSE_AFTER_FAILURE;
}

static bool queue_dive(struct helper *helper, struct archive *body)
{
    struct borrowed_dive *dive = calloc(1, sizeof *dive);
    body->failed |= !dive || !(dive->slot = replica_new_dive(helper->replica));
    if (!body->failed) {
        ARCHIVE(body, dive->number);
        dive_archive(body, dive->slot);
    }
    if (body->failed) {
        free_dives(&dive);
        return false;
    }
    *(helper->queue ? &helper->last_queued->next : &helper->queue) = dive;
    helper->last_queued = dive;
    helper->queued++;
    return true;
}

/* Returns how many it has queued. */
static int32_t read_dives(struct helper *helper, struct dive_message *message, size_t size)
{
    struct archive body = message_body(message, size);
    if (message->has_tree) {
        replica_free(helper->replica);
        helper->replica =
            replica_read_tree(&body, helper->link->find, helper->kernel, helper->stop);
        helper->replica_rank = helper->lender;
        helper->tree_number = helper->replica ? message->tree_number : 0;
    }
    if (helper->replica && message->has_state)
        replica_read_state(&body, helper->replica);
    int32_t count = 0;
    while (helper->replica && count < message->count && queue_dive(helper, &body))
        count++;
    message_close(&body);
    return count;
}

void helper_hear(struct helper *helper, struct dive_message *message, size_t size, double now)
{
    if (message->kind == MESSAGE_DECLINE) {
        hear_decline(helper, (int32_t)message->referral, now);
        return;
    }
    const int32_t count = helper->is_leaving ? 0 : read_dives(helper, message, size);
    if (count < message->count && !helper->is_leaving)
        fail(helper, now);
    helper->refused += (int32_t)message->count - count;
    helper->round_number = message->round_number;
    helper->low_water = MAX(1, (helper->queued + helper->running) / 2);
    helper->has_dives = true;
    helper->is_waiting = false;
}

struct borrowed_dive *helper_take(struct helper *helper)
{
    struct borrowed_dive *dive = helper->queue;
    if (dive) {
        helper->queue = dive->next;
        helper->queued--;
        helper->running++;
        dive->next = NULL;
    }
    return dive;
}

void helper_finish(struct helper *helper, struct borrowed_dive *dive, bool whole, double now)
{
    helper->running--;
    if (whole) {
        dive->next = helper->finished;
        helper->finished = dive;
        helper->finished_count++;
    } else {
        free_dives(&dive);
        helper->refused++;
        fail(helper, now);
    }
}

/* Results that get no answer mean that the round has no more dives, so the rest can go back in one.
 */
bool helper_must_report(const struct helper *helper)
{
    if (helper->refused > 0 || helper->finished_count == 0)
        return helper->refused > 0;
    return helper->is_waiting ? helper->queued + helper->running == 0
                              : helper->queued < helper->low_water;
}

static void report(struct helper *helper, double now)
{
    struct dive_message head = {.kind = MESSAGE_RESULTS,
                                .round_number = helper->round_number,
                                .count = helper->finished_count,
                                .refused = helper->refused,
                                .cpu_seconds = helper->cpu_seconds};
    struct outgoing outgoing;
    outgoing_begin(&outgoing, head);
    for (struct borrowed_dive *dive = helper->finished; dive; dive = dive->next) {
        ARCHIVE(&outgoing.archive, dive->number);
        dive_archive(&outgoing.archive, dive->slot);
    }
    if (!outgoing_send(&outgoing, helper->link, helper->lender)) {
        head.refused += head.count;
        head.count = 0;
        dive_signal(helper->link, helper->lender, head);
        fail(helper, now);
    }
    free_dives(&helper->finished);
    helper->finished_count = helper->refused = 0;
    helper->cpu_seconds = 0;
    helper->is_waiting = true;
}

void helper_act(struct helper *helper, bool idle, double now)
{
    if (helper->queue && (!idle || helper->is_leaving)) {
        free_dives(&helper->queue);
        helper->refused += helper->queued;
        helper->queued = 0;
        helper->is_leaving = true;
    }
    if (helper_must_report(helper))
        report(helper, now);
    if (!idle || helper->has_offered || now < helper->next_offer)
        return;
    const int64_t kept = helper->replica_rank == helper->lender ? helper->tree_number : 0;
    dive_signal(
        helper->link, helper->lender,
        (struct dive_message){MESSAGE_OFFER, .threads = helper->threads, .tree_number = kept});
    helper->has_offered = true;
}
