/* What the main thread of each rank does while its pool solves: it passes requests, orders and
 * records between the pool and rank 0, which also logs the rows. */
#ifndef DMCLP_BATCH_EXCHANGE_H
#define DMCLP_BATCH_EXCHANGE_H

#include "batch/ledger.h"
#include "batch/pool.h"
#include "batch/process/ranks.h"

struct exchange {
    struct ranks ranks;
    struct pool *pool;
    double checkpoint_seconds;
    double setup_seconds; /* spent on reading the input */
};

/* Each returns when all work is done or any rank has been asked to stop, with its pool stopped.
 * Rank 0 has then entered every rank's records, and their solving and I/O in run->rank_seconds. */
dmclp_status exchange_as_manager(const struct exchange *exchange, struct ledger *ledger,
                                 struct error *error);
void exchange_as_worker(const struct exchange *exchange);

#endif
