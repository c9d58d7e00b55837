/* Runs numbered tasks on a search's threads, each thread with its own scratch memory. */
#ifndef DMCLP_SOLVE_SEARCH_TEAM_H
#define DMCLP_SOLVE_SEARCH_TEAM_H

#include "solve/search/search.h"

/* All zeros is a team that has not run yet. */
struct team {
    struct arena *arenas; /* of the threads besides the caller's, which uses the search's */
    int32_t arena_count;
    bool spawns_tasks; /* the tasks spawn OpenMP tasks, so threads without one of theirs still help
                        */
};

typedef void task_fn(void *user, int32_t task, struct arena *arena);

/* The arena is rewound after each task. If one runs out, the search's is marked as failed. */
void team_run(struct team *team, struct search *search, int32_t tasks, task_fn *run, void *user);
void team_free(struct team *team);

/* Within a parallel region: the thread's CPU clock, or 0 for the one that started the region. What
 * passes on these clocks is for cpu_clock_charge. */
double helper_seconds(void);

#endif
