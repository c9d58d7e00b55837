/* Looks for good schedules beside a proof: by the search for the best fixed layout, and by
 * annealing routes. */
#ifndef DMCLP_SOLVE_PLANS_SCHEDULE_PLANNER_H
#define DMCLP_SOLVE_PLANS_SCHEDULE_PLANNER_H

#include "solve/plans/fixed_layout.h"
#include "solve/search/team.h"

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

#endif
