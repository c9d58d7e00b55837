#include "batch/sharing/lender.h"

#include "base/array.h"

#include <stdlib.h>

/* Without a round for this long, the helpers may do more good elsewhere. */
static const double IDLE_SECONDS = 0.5;

/* A helper holds at most so many dives for each thread. */
enum { DEEPEST_QUEUE = 16 };

void lender_free(struct lender *lender)
{
    free(lender->rounds);
    free(lender->borrowers);
}

void lender_open(struct lender *lender, struct round *round)
{
    const char *name = round->engine->name;
    if (!name || lender->link->find(name) != round->engine ||
        !ARRAY_RESERVE(lender->rounds, lender->round_capacity, lender->round_count + 1))
        return;
    if (round->tree_number == 0)
        round->tree_number = ++lender->last_number;
    lender->rounds[lender->round_count++] = (struct open_round){round, ++lender->last_number, 0};
    lender->wanted_threads = 0;
    for (size_t r = 0; r < lender->round_count; r++)
        lender->wanted_threads += lender->rounds[r].round->count - lender->rounds[r].round->threads;
}

static struct open_round *entry_of(const struct lender *lender, const struct round *round)
{
    for (size_t r = 0; r < lender->round_count; r++)
        if (lender->rounds[r].round == round)
            return &lender->rounds[r];
    return NULL;
}

static struct open_round *round_numbered(const struct lender *lender, int64_t number)
{
    for (size_t r = 0; r < lender->round_count; r++)
        if (lender->rounds[r].number == number)
            return &lender->rounds[r];
    return NULL;
}

int32_t lender_awaited(const struct lender *lender, const struct round *round)
{
    const struct open_round *open = entry_of(lender, round);
    return open ? open->lent : 0;
}

void lender_close(struct lender *lender, const struct round *round, double now)
{
    struct open_round *open = entry_of(lender, round);
    if (!open)
        return;
    *open = lender->rounds[--lender->round_count];
    lender->last_active = now;
}

static void decline(const struct lender *lender, int32_t rank, int32_t referral)
{
    dive_signal(lender->link, rank, (struct dive_message){MESSAGE_DECLINE, .referral = referral});
}

static void hear_offer(struct lender *lender, int32_t rank, const struct dive_message *offer,
                       int32_t referral)
{
    if (lender->threads >= lender->wanted_threads ||
        !ARRAY_RESERVE(lender->borrowers, lender->borrower_capacity, lender->borrower_count + 1)) {
        decline(lender, rank, referral);
        return;
    }
    lender->borrowers[lender->borrower_count++] = (struct borrower){
        .rank = rank, .threads = (int32_t)offer->threads, .tree_number = offer->tree_number};
    lender->threads += offer->threads;
}

static void take_results(struct round *round, struct dive_message *results, size_t size)
{
    struct archive body = message_body(results, size);
    for (int64_t n = 0; n < results->count && !body.failed; n++) {
        int32_t dive;
        ARCHIVE(&body, dive);
        if (body.failed)
            break;
        dive_archive(&body, round->slots[dive]);
        round->slots[dive]->done = true;
        round->failed |= body.failed;
    }
    message_close(&body);
}

/* The results of a round that has been closed in haste are dropped. */
static void hear_results(struct lender *lender, int32_t rank, struct dive_message *results,
                         size_t size)
{
    struct borrower *borrower = lender->borrowers;
    while (borrower->rank != rank)
        borrower++;
    const int32_t returned = (int32_t)(results->count + results->refused);
    borrower->lent -= returned;
    borrower->is_waiting = true;
    borrower->is_leaving |= results->refused > 0;
    struct open_round *open = round_numbered(lender, results->round_number);
    if (!open)
        return;
    open->lent -= returned;
    open->round->lent_seconds += results->cpu_seconds;
    take_results(open->round, results, size);
}

void lender_hear(struct lender *lender, int32_t rank, struct dive_message *message, size_t size,
                 int32_t referral)
{
    if (message->kind == MESSAGE_OFFER)
        hear_offer(lender, rank, message, referral);
    else
        hear_results(lender, rank, message, size);
}

static int32_t unclaimed(const struct round *round)
{
    return MAX(0, round->count - atomic_load(&round->next));
}

/* A helper has one replica, so it keeps to a round until it has returned all its dives. */
static struct open_round *round_for(const struct lender *lender, const struct borrower *borrower)
{
    if (borrower->lent > 0)
        return round_numbered(lender, borrower->round_number);
    struct open_round *chosen = NULL;
    for (size_t r = 0; r < lender->round_count; r++) {
        struct open_round *open = &lender->rounds[r];
        if (unclaimed(open->round) > 0 && open->round->tree_number == borrower->tree_number)
            return open;
        if (unclaimed(open->round) > (chosen ? unclaimed(chosen->round) : 0))
            chosen = open;
    }
    return chosen;
}

/* Half of an even share of what is left, so that all end together; and a dive for each thread. */
static int32_t dives_wanted(const struct lender *lender, const struct borrower *borrower,
                            const struct open_round *open)
{
    const int64_t threads = borrower->threads, left = unclaimed(open->round) + open->lent;
    const int64_t even = threads * left / (lender->threads + open->round->threads);
    const int64_t held = MAX(threads, MIN((even + threads + 1) / 2, DEEPEST_QUEUE * threads));
    return (int32_t)MAX(held - borrower->lent, borrower->is_waiting ? 1 : 0);
}

/* Dives that are claimed and not sent are run at home, like those that are refused. */
static void lend(const struct lender *lender, struct borrower *borrower, struct open_round *open)
{
    struct round *round = open->round;
    int32_t first = 0;
    const int32_t count = round_claim(round, dives_wanted(lender, borrower, open), &first);
    if (count == 0)
        return;
    const struct dive_message head = {.kind = MESSAGE_DIVES,
                                      .tree_number = round->tree_number,
                                      .has_tree = borrower->tree_number != round->tree_number,
                                      .has_state = borrower->round_number != open->number,
                                      .round_number = open->number,
                                      .count = count};
    struct outgoing outgoing;
    outgoing_begin(&outgoing, head);
    if (head.has_tree)
        round_write_tree(&outgoing.archive, round);
    if (head.has_state)
        round_write_state(&outgoing.archive, round);
    for (int32_t dive = first; dive < first + count; dive++) {
        ARCHIVE(&outgoing.archive, dive);
        dive_archive(&outgoing.archive, round->slots[dive]);
    }
    if (!outgoing_send(&outgoing, lender->link, borrower->rank))
        return;
    borrower->tree_number = round->tree_number;
    borrower->round_number = open->number;
    borrower->is_waiting = false;
    borrower->lent += count;
    open->lent += count;
}

void lender_act(struct lender *lender, double now)
{
    if (lender->round_count == 0 && now - lender->last_active > IDLE_SECONDS)
        lender->wanted_threads = 0;
    size_t kept = 0;
    for (size_t b = 0; b < lender->borrower_count; b++) {
        struct borrower borrower = lender->borrowers[b];
        if (borrower.lent == 0 && (borrower.is_leaving || lender->wanted_threads == 0)) {
            lender->threads -= borrower.threads;
            decline(lender, borrower.rank, -1);
            continue;
        }
        const bool is_short = !borrower.is_leaving && (borrower.lent == 0 || borrower.is_waiting);
        struct open_round *open = is_short ? round_for(lender, &borrower) : NULL;
        if (open)
            lend(lender, &borrower, open);
        lender->borrowers[kept++] = borrower;
    }
    lender->borrower_count = kept;
}
