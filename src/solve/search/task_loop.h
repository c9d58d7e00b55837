/* Runs whole solves side by side: the units of an instance, or the points of a curve. Each has a
 * share of the threads for its own search, which grows as the other solves run out. */
#ifndef DMCLP_SOLVE_SEARCH_TASK_LOOP_H
#define DMCLP_SOLVE_SEARCH_TASK_LOOP_H

#include "base/arena.h"
#include "base/error.h"

#include <stdatomic.h>
#include <stdint.h>

/* The calls of `take` and `finish` never overlap. */
struct task_loop {
    void *user;

    /* The next task, or -1 if none is waiting. NULL takes them from 0 to the count. */
    int32_t (*take)(void *user, int32_t side_by_side);

    /* The arena is the thread's own, and is reset before each task. */
    dmclp_status (*run)(void *user, int32_t task, const atomic_int *threads, struct arena *arena,
                        struct error *error);

    /* Optional: follows each run that succeeded. */
    void (*finish)(void *user, int32_t task);
};

/* Runs up to `count` tasks at a time, within a budget of threads (NULL means 1). After a failure it
 * takes no more, and returns the first. */
dmclp_status task_loop_run(const struct task_loop *loop, int32_t count, const atomic_int *threads,
                           struct error *error);

/* Teams within teams: points, units, the intervals of a schedule, and dives. */
enum { MOST_NESTED_TEAMS = 4 };

#endif
