/* What ranks say to each other when they share a tree.
 *
 * An idle rank offers its threads to another. That one lends it dives for as long as it has some,
 * and then declines. The helper answers for every dive that it is lent, if only to refuse it, and
 * is declined only when it holds none. So no two messages can cross to any harm. */
#ifndef DMCLP_BATCH_SHARING_DIVE_MESSAGE_H
#define DMCLP_BATCH_SHARING_DIVE_MESSAGE_H

#include "solve/search/round.h"

enum dive_message_kind { MESSAGE_OFFER, MESSAGE_DECLINE, MESSAGE_DIVES, MESSAGE_RESULTS };

/* The tree and the round's state follow it if they are marked, and then each dive after its number.
 */
struct dive_message {
    int64_t kind;
    int64_t threads;     /* of an offer */
    int64_t referral;    /* of a decline: a rank that has dives, or -1 */
    int64_t tree_number; /* of dives; or of an offer, the lender's tree that the helper still has */
    int64_t has_tree, has_state;
    int64_t round_number, count;
    int64_t refused;    /* of results: further dives that were not run. The helper wants no more */
    double cpu_seconds; /* of results: what their dives took */
};

static inline bool message_is_for_helper(const struct dive_message *message)
{
    return message->kind == MESSAGE_DIVES || message->kind == MESSAGE_DECLINE;
}

/* How a rank's messages leave. Their sizes are multiples of 8. */
struct dive_link {
    void (*send)(void *user, int32_t rank, const void *data, size_t size);
    void *user;
    engine_finder *find;
    int32_t own, ranks;
};

/* A message that is being written. It must not be moved. */
struct outgoing {
    struct archive archive;
    char *data;
    size_t size;
};

void outgoing_begin(struct outgoing *outgoing, struct dive_message head);

/* False means that memory ran out, and nothing was sent. */
bool outgoing_send(struct outgoing *outgoing, const struct dive_link *link, int32_t rank);

/* A message that is only its head, which takes no memory. */
void dive_signal(const struct dive_link *link, int32_t rank, struct dive_message head);

/* Reads what follows the head of a message of this size. */
struct archive message_body(struct dive_message *message, size_t size);
void message_close(struct archive *body);

#endif
