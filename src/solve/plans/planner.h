/* Looks for better plans beside a proof, in generations. Each anneals the best plan in several runs
 * side by side, and then solves exactly over the sites that they end on: every run gets some
 * regions right, and the exact search picks and joins those. */
#ifndef DMCLP_SOLVE_PLANS_PLANNER_H
#define DMCLP_SOLVE_PLANS_PLANNER_H

#include "solve/plans/schedule_planner.h"
#include "solve/plans/tiling.h"
#include "solve/search/search.h"

/* All zeros but for the search is a planner that has not run yet. */
struct planner {
    struct search *search;
    int64_t work, work_at_gain; /* spent so far, and when it last found a better plan */
    int64_t counted;            /* the search's work when that was last brought up to date */
    int32_t generations;
    bool uses_tabu;       /* settled at the first of them */
    int32_t misses;       /* full generations since then */
    bool out_of_memory;   /* so that it runs no more, and the proof goes on */
    struct tiling tiling; /* of a crisp problem; taken from the search's arena when needed */
    struct schedule_planner schedule; /* does it all, if the problem is a schedule */
};

/* Spends about this much work, on all the search's threads. */
void planner_run(struct planner *planner, int64_t work);

/* How the proof stands. */
struct outlook {
    double work_left;
    int64_t coming_work; /* of its next step */
    bool is_hopeless;    /* only a better plan can close much of the gap */
};

/* Spends the planner's share of the search's work so far. While it finds better plans or the proof
 * is far off, that is as much as the proof's work, or several times that if the proof is hopeless;
 * and else far less. */
void planner_catch_up(struct planner *planner, struct outlook outlook);
void planner_free(struct planner *planner);

/* What it has learned of its own pace, for a checkpoint. */
void planner_archive(struct archive *archive, struct planner *planner);

#endif
