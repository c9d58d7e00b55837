/* Follows a solve while it runs: prints its progress, traces it, notes its plan for the next
 * record, has its trees saved, and warns of what it loses. It serves one thread, a turn at a time.
 */
#ifndef DMCLP_BATCH_SOLVE_WATCH_H
#define DMCLP_BATCH_SOLVE_WATCH_H

#include "batch/job.h"
#include "batch/process/progress.h"
#include "batch/tree_keeper.h"
#include "model/trace.h"

#include <pthread.h>

/* Set the first two, and leave the rest all zeros. */
struct solve_watch {
    const struct work *work;
    pthread_mutex_t *job_lock; /* guards the job against those who record it */
    struct job *job;
    struct solve_log log;
    struct tree_keeper keeper;
    struct trace_recorder trace;
};

/* Returns a request to solve the turn under this watch. The caller adds the threads. */
struct solve_request solve_watch_start(struct solve_watch *watch, struct job *job,
                                       struct turn *turn);

/* After a solve that has not failed. */
void solve_watch_finish(struct solve_watch *watch, const struct unit *unit, bool lacked_memory);

/* With the job's lock held: moves the turn's steps to the unit's trace. */
void solve_watch_keep_trace(struct solve_watch *watch, const struct unit *unit);

void solve_watch_free(struct solve_watch *watch);

#endif
