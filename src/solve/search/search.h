/* The state that all techniques share while they work on one problem: the best plan, the best bound
 * and the limits. Only one thread touches it at a time.
 *
 * Work is counted, never timed, so that runs repeat. A unit is about a nanosecond of a current
 * core. */
#ifndef DMCLP_SOLVE_SEARCH_SEARCH_H
#define DMCLP_SOLVE_SEARCH_SEARCH_H

#include "base/options.h"
#include "solve/problem/problem.h"

#include <stdatomic.h>

struct plan {
    int64_t value;
    int32_t count;
    int32_t *sites; /* room for k, in any order */
};

/* A method that runs until the search is over. */
struct search;
typedef void search_fn(struct search *search);

struct search {
    const struct problem *problem;
    const struct options *options;
    struct arena *arena;       /* its `failed` flag ends the search */
    enum kernel_choice kernel; /* never KERNEL_AUTO */

    /* Greedy, swaps and rounding may offer plans. A search within another inherits this, whatever
     * options it is then given. */
    bool heuristics;

    search_fn *solve; /* for smaller problems, so that no technique need know the engines */
    double *guide;    /* of a schedule: per cell, how much an engine favours it; for the planner */

    struct plan best;
    int64_t cutoff; /* plans worth no more are not wanted. Until one is, `best` is empty at this
                       value */
    int64_t bound;  /* no plan is worth more */
    bool whole; /* the weights are exact; otherwise a gain within the tolerance does not count */
    int64_t work, nodes;
    uint64_t seed; /* the state of the random stream that the planner draws from */

    int64_t work_limit;
    double gap;      /* the relative gap that ends the search; a search of a part has none */
    double unearned; /* the gap is relative to the bound less this */
    double slack;    /* so small a difference between bound and plan ends the search too */
    double deadline;
    const atomic_int *threads, *stop;
    const struct round_runner *runner; /* offers dives to other ranks; may be NULL */
    struct checkpoints *checkpoints;   /* may be NULL */
    bool halted;                       /* by the deadline, the stop flag or the observer */

    /* Called now and then from search_is_over. Returning true halts the search. */
    bool (*observe)(const struct search *search, void *user);
    void *user;
    double next_observation;
    bool traced; /* the observer also sees each new plan and bound, and each step that is marked */
    int64_t observed_value, observed_bound;
};

/* A search with no limits, one thread, the empty plan and the total weight as its bound. */
bool search_start(struct search *search, const struct problem *problem,
                  const struct options *options, struct arena *arena);

/* Every search within another begins here: on one thread, under the parent's deadline and stop flag
 * and its own work limit. It only reads the parent, so threads may each start one. A search that
 * runs in its parent's place is then joined to it, by part_begin. */
bool search_start_within(struct search *search, const struct problem *problem,
                         const struct search *parent, struct arena *arena, int64_t work_limit);

/* From now on only plans that are worth more count. The search may then end without one. */
void search_set_cutoff(struct search *search, int64_t cutoff);

enum search_outcome {
    SEARCH_OPTIMAL,
    SEARCH_FEASIBLE,
    SEARCH_INFEASIBLE, /* it is proven that no plan passes the cutoff */
    SEARCH_UNKNOWN,
};
enum search_outcome search_outcome(const struct search *search);

static inline bool search_has_plan(const struct search *search)
{
    return search->best.value > search->cutoff;
}

/* The least value that counts as better than `value`. Prune what is bounded below it. */
static inline int64_t search_target(const struct search *search, int64_t value)
{
    return value + 1 + (search->whole ? 0 : value >> 32);
}

/* No plan that a search has not met is worth more, also where its weights were rounded. */
static inline int64_t unseen_bound(const struct search *search)
{
    const int64_t pruned = search_target(search, search->best.value) - 1;
    return search->bound > pruned ? search->bound : pruned;
}

/* Keeps the plan if it is better, and says whether it was. */
bool plan_offer(struct plan *best, const int32_t *sites, int32_t count, int64_t value);

struct archive;
void plan_archive(struct archive *archive, struct plan *plan, int32_t k);

/* Whether a plan that was read from a file may be offered to the search. */
bool plan_is_sound(const struct search *search, const struct plan *plan);

/* Offers the sites that are marked in `open`, which goes by their `origin`; the first k of them. */
void search_offer_open(struct search *search, const bool *open);

/* It does nothing to the bound once the arena has failed. */
void search_tighten(struct search *search, int64_t bound);
bool search_is_proven(const struct search *search);

/* Whether the plan is proven, or a limit or the gap is reached. It reads the clock, so call it
 * about every 0.1 to 10 ms of work. */
bool search_is_over(struct search *search);

/* Whether the next search_is_over would save a checkpoint. */
bool search_is_due_saving(const struct search *search);

/* Makes the next search_is_over a step of a trace, even if nothing has improved. */
static inline void search_mark_step(struct search *search)
{
    search->observed_value = -1;
}

/* Whether time is up or a stop is asked for. Any thread may call it. */
bool search_must_halt(const struct search *search);

/* For a loop whose length grows with the input. It looks at the clock and the stop flag once in so
 * much work, so a short loop always runs to its end. It starts from zeros. */
enum { WORK_PER_LOOK = 5000000 };
struct lookout {
    int64_t next_look;
    bool halted;
};

/* `work` is any count that grows as the loop goes. */
static inline bool lookout_halts(struct lookout *lookout, const struct search *search, int64_t work)
{
    if (work >= lookout->next_look) {
        lookout->halted |= lookout->next_look > 0 && search_must_halt(search);
        lookout->next_look = work + WORK_PER_LOOK;
    }
    return lookout->halted;
}

int32_t search_threads(const struct search *search);

#endif
