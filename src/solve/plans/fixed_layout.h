/* The search for the best single layout, where k allows one. It takes turns with the search of the
 * schedule, so that a limit does not leave that behind what --fixed would have found. */
#ifndef DMCLP_SOLVE_PLANS_FIXED_LAYOUT_H
#define DMCLP_SOLVE_PLANS_FIXED_LAYOUT_H

#include "solve/problem/schedule.h"
#include "solve/search/checkpoints.h"
#include "solve/search/search.h"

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

#endif
