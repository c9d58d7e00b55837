/* Follows a solve while it runs: prints its progress, traces it, notes its plan for the next
 * record, has its trees saved, and warns of what it loses. It serves one thread, a turn at a time.
 */
#ifndef DMCLP_BATCH_SOLVE_WATCH_H
#define DMCLP_BATCH_SOLVE_WATCH_H

#include "batch/job.h"
#include "batch/store/tree_file.h"
#include "model/trace.h"

#include <pthread.h>

/* Set the first two, and leave the rest all zeros. Release `trace.steps` with free(). */
struct solve_watch {
    const struct work *work;
    pthread_mutex_t *job_lock; /* guards the job against those who record it */
    struct trace_recorder trace;

    struct job *job;
    const struct unit *unit;
    struct checkpoints checkpoints; /* for the solver */
    double started, seconds;        /* of the turn; those that the unit has taken */
    double next_line, next_save;
    bool may_have_file;
    bool has_failed; /* to save, and has said so */
};

/* Returns a request to solve the turn under this watch. The caller adds the threads. */
struct solve_request solve_watch_start(struct solve_watch *watch, struct job *job,
                                       struct turn *turn);

/* After a solve that has not failed. */
void solve_watch_finish(struct solve_watch *watch, bool lacked_memory);

/* With the job's lock held: moves the turn's steps to the unit's trace. */
void solve_watch_keep_trace(struct solve_watch *watch);

/* The files of finished units. Each stays until the unit's result has surely reached the disk. All
 * zeros is empty. */
struct spent_trees {
    struct tree_head *heads; /* with `seconds` as the time from which it may go */
    size_t count, capacity;
};

/* Adds the file of the unit that begins with this interval, if that is finished or its row has
 * failed. Without memory the file stays until the run ends. */
void spent_trees_add(struct spent_trees *spent, const struct job *job, const struct work *work,
                     int32_t interval, double now);

/* Removes the files that are due. The list is freed once it is empty. */
void spent_trees_remove(struct spent_trees *spent, const char *output, double now);

#endif
