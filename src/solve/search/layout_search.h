/* The search for one layout within that of a schedule: of an interval at some prices, of a run of
 * intervals, or of all of them. Threads may each run one. */
#ifndef DMCLP_SOLVE_SEARCH_LAYOUT_SEARCH_H
#define DMCLP_SOLVE_SEARCH_LAYOUT_SEARCH_H

#include "solve/problem/schedule.h"
#include "solve/search/checkpoints.h"
#include "solve/search/search.h"

enum { STATING_WORK = 10 }; /* for each link of a problem that is made for one search */

struct layout_search {
    const struct problem *problem; /* its `origin` refers to the schedule's sites */
    int32_t k;
    int32_t *layout; /* to start from, and then the best */
    int64_t bound;   /* likewise; it also holds where the weights were rounded */

    /* The rest of what is asked may be zeros. */
    bool starts_afresh;       /* there is no layout to start from */
    bool has_all_threads;     /* nothing runs beside it */
    struct held_search *held; /* where it goes on from, and is left if it is not proven */
    struct checkpoints
        *checkpoints; /* or in place of that, those of the whole, if it is all of it */
    double gap;
    bool (*observe)(const struct search *search, void *user);
    void *user;

    int64_t value, work, nodes; /* the last two are those of this run */
    bool proven;
};

/* Spends about this much work more. If the arena fails, the layout and the bound are still true. */
void layout_search_run(struct layout_search *task, const struct search *whole, int64_t work,
                       struct arena *arena);

/* It is loaded where nothing is held. */
void held_search_archive(struct archive *archive, struct held_search *held);

/* Offers a layout of the schedule's sites to the search of such a problem. */
void offer_layout(struct search *search, const int32_t *layout, int32_t k);

/* The reverse: that search's plan, filled up to k with the first other sites. */
void layout_of_plan(const struct search *search, int32_t k, int32_t *layout);

/* Keeps a schedule if it keeps the rules and is better. Returns the work spent. */
int64_t schedule_offer(const struct schedule_problem *schedule, const int32_t *plan,
                       struct arena *arena, struct plan *best);

#endif
