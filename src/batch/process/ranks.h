/* All use of MPI, by the main thread alone. Until ranks_start and after ranks_end there is one
 * rank, and no call needs MPI. MPI's own waits spin, so these poll and sleep. */
#ifndef DMCLP_BATCH_PROCESS_RANKS_H
#define DMCLP_BATCH_PROCESS_RANKS_H

#include "base/error.h"
#include "io/result/record.h"

struct ranks {
    int32_t own, count;
    int32_t on_node; /* how many share this one's memory */
};

/* Refuses an MPI that joins fewer ranks than the launcher has `tasks`. End it even then. */
dmclp_status ranks_start(int64_t tasks, struct error *error);
void ranks_end(void);
struct ranks ranks_here(void);

/* The name and version of the MPI library, whether it is started or not. */
void ranks_library(char *text, size_t size);

/* Every rank calls these. ranks_agree gives all the status and message of the first that failed. */
dmclp_status ranks_agree(dmclp_status status, struct error *error);
int32_t ranks_most(int32_t value);
void ranks_add(double *values, size_t count); /* each becomes its sum over the ranks */
bool ranks_are_alike(uint64_t value);
void ranks_share(void *data, size_t size);               /* from rank 0 */
void ranks_gather(const void *own, int size, void *all); /* rank 0 gets them, in order */
dmclp_status ranks_share_bytes(struct bytes *bytes, struct error *error);

/* Likewise, over the ranks of each node: a sum, and the union of sets of bits. */
int32_t ranks_sum_on_node(int32_t value);
void ranks_unite_on_node(void *bits, size_t size);

/* Messages from one rank to another keep their order within a channel. */
enum channel { CHANNEL_ROWS, CHANNEL_DIVES };

/* Sends a copy of whole 8-byte words, and returns at once. MPI need not buffer any message, so a
 * rank that waited for its send could wait on one that is sending too. */
void ranks_send(enum channel channel, int32_t to, const void *data, size_t size);

/* Moves the sends along, and tells whether any is still under way. While one is, call this often,
 * since its receiver may be waiting. */
bool ranks_are_sending(void);

/* Replaces `message` with one that has arrived, if any has. */
bool ranks_receive(enum channel channel, struct bytes *message, int32_t *from);

/* Every rank calls it after its last send. Discards all that is under way, on every channel. */
void ranks_drain(void);

#endif
