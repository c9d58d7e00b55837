/* All use of MPI, by the main thread alone. Without a launcher there is one rank, and MPI is never
 * started. MPI's own waits spin, so these poll and sleep. */
#ifndef DMCLP_BATCH_RANKS_H
#define DMCLP_BATCH_RANKS_H

#include "base/error.h"
#include "io/result/record.h"

struct ranks {
    int32_t own, count;
    int32_t on_node; /* how many share this one's memory */
};

/* These two need no MPI, so that help and usage errors come at once. */
bool ranks_have_launcher(void);
bool ranks_is_first(void);

struct ranks ranks_start(void);
void ranks_end(void);

/* Every rank calls these. ranks_agree gives all the status and message of the first that failed. */
dmclp_status ranks_agree(dmclp_status status, struct error *error);
int32_t ranks_most(int32_t value);
void ranks_share(void *data, size_t size); /* from rank 0 */

/* Returns when the data may be changed. Two ranks must not send each other large messages. */
void ranks_send(int32_t to, const void *data, size_t size);

/* Replaces `message` with one that has arrived, if any has. */
bool ranks_receive(struct bytes *message, int32_t *from);

#endif
