/* Lends the dives of a rank's rounds to the ranks that offer their threads.
 *
 * Like the helper, it is a plain state machine, with no thread, clock or MPI of its own. */
#ifndef DMCLP_BATCH_SHARING_LENDER_H
#define DMCLP_BATCH_SHARING_LENDER_H

#include "batch/sharing/dive_message.h"

/* A smaller tree is done before it has reached another rank. */
enum { LEAST_SHARED_WORK = 30000000 };

struct open_round {
    struct round *round;
    int64_t number;
    int32_t lent; /* dives that have not come back */
};

/* What a lender knows of a rank that helps it. */
struct borrower {
    int32_t rank, threads, lent;
    int64_t tree_number, round_number; /* that it was last sent */
    bool is_waiting;                   /* for an answer to its results */
    bool is_leaving;
};

struct lender {
    const struct dive_link *link;
    struct open_round *rounds;
    struct borrower *borrowers;
    size_t round_count, round_capacity, borrower_count, borrower_capacity;
    int64_t threads;        /* of all borrowers */
    int64_t wanted_threads; /* as many as the last round could have kept busy */
    int64_t last_number;    /* of a tree or a round */
    double last_active;
};

/* All zeros but for the link is a lender that has not begun. */
void lender_free(struct lender *lender);

/* A round that it cannot take is left to its own rank. */
void lender_open(struct lender *lender, struct round *round);
int32_t lender_awaited(const struct lender *lender, const struct round *round);
void lender_close(struct lender *lender, const struct round *round, double now);

/* An offer or results. A decline names the `referral`, which may be -1. */
void lender_hear(struct lender *lender, int32_t rank, struct dive_message *message, size_t size,
                 int32_t referral);

/* Sends dives to those that are short of them, and declines those that are not needed. */
void lender_act(struct lender *lender, double now);

#endif
