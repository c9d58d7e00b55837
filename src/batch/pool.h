/* The compute threads of one rank. Each keeps to one instance while there are others to start, and
 * then helps with the units that still wait. Threads that find nothing left are lent to the units
 * that are running. When the whole rank has nothing left, they help the searches of another.
 *
 * The main thread feeds the pool with the calls below, and sleeps in between. */
#ifndef DMCLP_BATCH_POOL_H
#define DMCLP_BATCH_POOL_H

#include "batch/job.h"
#include "batch/scheduler.h"

struct pool;

/* Starts the threads. They stop when stop_requested is set. NULL means that they cannot start. */
struct pool *pool_start(const struct work *work, int32_t ranks, int32_t threads);

/* Sets stop_requested and waits for the threads. Then pool_collect gives all that is left. */
void pool_stop(struct pool *pool);
void pool_free(struct pool *pool);

void pool_hear(struct pool *pool, const struct order *order);

/* Reads the instances of an ensemble for the threads, which may not use HDF5. */
void pool_feed(struct pool *pool);

/* If the worker has something to ask, or if `due`: appends the records that are new, fills in a
 * request, and returns true. When `due`, rows that are partly solved are recorded too. */
bool pool_collect(struct pool *pool, bool due, struct task_request *request, struct bytes *records);

/* Lends dives to other ranks, or borrows theirs. Returns the seconds after which to call it again.
 */
double pool_share(struct pool *pool);

/* Returns when the pool wants the main thread, or after so many seconds. */
void pool_sleep(struct pool *pool, double seconds);

struct pool_view {
    bool asked, starving; /* for work; and threads are idle though more should come */
    bool out_of_memory;   /* results have been lost, so the run must stop */
    int64_t units, finished_units;
    double solving_seconds; /* the mean over the threads */
    double reading_seconds;
};
struct pool_view pool_view(struct pool *pool);

#endif
