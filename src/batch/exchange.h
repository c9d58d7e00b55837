/* What the main thread of each rank does while its pool solves: it passes requests, orders and
 * records between the pool and rank 0, which also logs the rows. */
#ifndef DMCLP_BATCH_EXCHANGE_H
#define DMCLP_BATCH_EXCHANGE_H

#include "batch/job.h"
#include "batch/ledger.h"

/* Every rank calls it. It runs a pool until all work is done or any rank has been asked to stop.
 * Rank 0 has then entered every rank's records, and their solving and I/O in run->rank_seconds. */
dmclp_status exchange_run(const struct work *work, int32_t threads, struct ledger *ledger,
                          struct error *error);

#endif
