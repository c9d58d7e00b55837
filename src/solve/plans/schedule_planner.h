/* Looks for good schedules beside a proof: by the search for the best fixed layout, and by
 * annealing routes. */
#ifndef DMCLP_SOLVE_PLANS_SCHEDULE_PLANNER_H
#define DMCLP_SOLVE_PLANS_SCHEDULE_PLANNER_H

#include "solve/problem/schedule.h"
#include "solve/search/checkpoints.h"
#include "solve/search/search.h"
#include "solve/search/team.h"

/* The search for the best single layout, where k allows one. It takes turns with the search of the
 * schedule, so that a limit does not leave that behind what --fixed would have found. */
struct fixed_layout {
    struct search *search; /* of the schedule */
    const struct schedule_problem *schedule;
    struct problem problem;
    struct held_search held; /* between turns */
    int32_t *layout, *plan;  /* the latter repeats it in each interval */
    int64_t value, bound;    /* the bound is -1 if there is no such search */
    int64_t work;            /* of all turns */
};

/* Test arena->failed. */
void fixed_layout_start(struct fixed_layout *fixed, struct search *search);

/* The whole search of a schedule in which nothing moves. */
void fixed_layout_solve(struct search *search);

/* Takes a turn if one is due before the schedule's search spends about so much work in one go. */
void fixed_layout_keep_up(struct fixed_layout *fixed, int64_t coming_work);
void fixed_layout_archive(struct archive *archive, struct fixed_layout *fixed);
void fixed_layout_free(struct fixed_layout *fixed);

/* All zeros is one that has not run yet. */
struct schedule_planner {
    struct fixed_layout fixed;
    bool has_begun;
    int64_t annealing_work;
    struct team team;
};

/* Gives the search of a schedule's outline its first plan: nested layouts, the start's sites first.
 * That keeps the rules if any schedule does. It is left without one only if memory runs out. */
void schedule_begin(struct search *search);

/* The first fixed layout and a greedy schedule, unless that is done. */
void schedule_planner_begin(struct schedule_planner *planner, struct search *search);

/* Takes its shares before the proof spends about so much in one go. */
void schedule_planner_catch_up(struct schedule_planner *planner, struct search *search,
                               int64_t coming_work, bool far_off);

void schedule_planner_archive(struct archive *archive, struct schedule_planner *planner,
                              struct search *search);
void schedule_planner_free(struct schedule_planner *planner);

/* Finds schedules under a limit or a cost on moves. A route is the path of one unit through time: a
 * site in each interval. With the other units held, a dynamic programme finds the best route, so
 * schedules are built route by route, and improved by taking a few routes out and putting the best
 * ones back. Each function offers what it finds to `best`, and returns the work spent. Builds a
 * schedule that follows the levels, one from 0 to 1 for each cell of working_plan.h, and descends
 * from it. With NULL it is greedy. It does nothing if that would take more work than is allowed. */
int64_t routes_follow(const struct search *search, const double *level, int64_t allowance,
                      struct arena *arena, struct plan *best);

/* For a search that would spend it on its own thread. */
int64_t routes_allowance(const struct search *search);

/* Anneals the best plan for about this much work, or `afresh` one that follows the guide of a
 * single interval throughout. Sites that the guide favours are tried more often. It only reads the
 * search. */
int64_t routes_anneal(const struct search *search, bool afresh, uint64_t seed, int64_t work,
                      struct arena *arena, struct plan *best);

#endif
