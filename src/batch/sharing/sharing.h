/* Lets ranks share trees: joins a rank's lender and helper to its threads and to MPI. */
#ifndef DMCLP_BATCH_SHARING_SHARING_H
#define DMCLP_BATCH_SHARING_SHARING_H

#include "solve/search/round.h"

struct sharing;

/* `wake` is called on a compute thread when the main thread should call sharing_exchange. NULL
 * means out of memory. */
struct sharing *sharing_new(int32_t threads, enum kernel_choice kernel, void (*wake)(void *user),
                            void *user);
void sharing_free(struct sharing *sharing);

/* For the searches of this rank. */
const struct round_runner *sharing_runner(const struct sharing *sharing);

/* On the main thread: receives and sends. Returns the seconds after which to call it again. A rank
 * is `idle` if it has no work of its own, and expects none. */
double sharing_exchange(struct sharing *sharing, bool idle);

/* Whether dives of another rank are waiting for a thread. It takes no lock. */
bool sharing_has_dives(const struct sharing *sharing);

/* On a compute thread: runs those dives until none is waiting. */
void sharing_help(struct sharing *sharing, struct arena *scratch);

#endif
