/* A rank with nothing to do looks for one that has dives to lend, and queues them for its threads.
 *
 * It asks rank 0 first, then whichever it is referred to, and else any. A rank that helps refers
 * others to its lender, so the news of one open tree spreads in a logarithmic number of steps. */
#ifndef DMCLP_BATCH_SHARING_HELPER_H
#define DMCLP_BATCH_SHARING_HELPER_H

#include "batch/sharing/dive_message.h"

struct borrowed_dive {
    struct borrowed_dive *next;
    int32_t number; /* in its round */
    struct dive_slot *slot;
};

struct helper {
    const struct dive_link *link;
    int32_t threads;
    enum kernel_choice kernel;
    const atomic_int *stop;

    int32_t lender; /* that has its offer, or is to get the next */
    bool has_offered;
    bool has_dives;  /* has been lent some since the offer */
    bool is_leaving; /* it refuses all further dives of this lender */
    bool is_waiting; /* for an answer to its results */
    double next_offer, pause;
    uint64_t random;

    struct replica *replica;
    int32_t replica_rank;
    int64_t tree_number, round_number;
    struct borrowed_dive *queue, *last_queued, *finished;
    int32_t queued, running, finished_count, refused;
    double cpu_seconds; /* of the finished dives; whoever runs one adds to it */
    int32_t low_water;  /* with fewer in the queue it reports, and so gets more */
};

struct helper helper_start(const struct dive_link *link, int32_t threads, enum kernel_choice kernel,
                           const atomic_int *stop);
void helper_free(struct helper *helper);

/* Dives or a decline. */
void helper_hear(struct helper *helper, struct dive_message *message, size_t size, double now);

/* Makes an offer or returns results, if either is due. A rank is `idle` if it has no work of its
 * own, and expects none. */
void helper_act(struct helper *helper, bool idle, double now);

/* The next dive to give to dive_run, or NULL. */
struct borrowed_dive *helper_take(struct helper *helper);

/* `whole` is false if its memory ran out. */
void helper_finish(struct helper *helper, struct borrowed_dive *dive, bool whole, double now);

bool helper_must_report(const struct helper *helper);

static inline int32_t helper_referral(const struct helper *helper)
{
    return helper->has_dives ? helper->lender : -1;
}

#endif
