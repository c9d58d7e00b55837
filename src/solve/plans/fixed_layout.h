/* The search for the best single layout, where k allows one. It takes turns with the search of the
 * schedule, so that a limit does not leave that behind what --fixed would have found. */
#ifndef DMCLP_SOLVE_PLANS_FIXED_LAYOUT_H
#define DMCLP_SOLVE_PLANS_FIXED_LAYOUT_H

#include "solve/problem/schedule.h"
#include "solve/search/checkpoints.h"

struct fixed_layout {
    struct search *search; /* of the schedule */
    const struct schedule_problem *schedule;
    struct problem problem;
    struct held_search held; /* between turns */
    int32_t *layout, *plan;  /* the latter repeats it in each interval */
    int64_t value, bound;    /* the bound is -1 if there is no such search */
    int64_t work;            /* of all turns */
};

/* Whether the rules allow nothing else. Then the first turn is the whole search. */
bool nothing_moves(const struct schedule_problem *schedule);

/* Takes the first turn. Each turn offers its layout to the schedule's search. */
void fixed_layout_start(struct fixed_layout *fixed, struct search *search,
                        const struct schedule_problem *schedule);

/* Takes a turn if one is due before the schedule's search spends about so much work in one go. */
void fixed_layout_keep_up(struct fixed_layout *fixed, int64_t coming_work);
void fixed_layout_free(struct fixed_layout *fixed);

#endif
