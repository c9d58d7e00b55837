/* The exact method for a whole schedule. */
#ifndef DMCLP_SOLVE_RACE_SCHEDULE_H
#define DMCLP_SOLVE_RACE_SCHEDULE_H

#include "solve/problem/schedule.h"

/* Gives the search of the schedule's outline its first plan: nested layouts, the start's sites
 * first. That keeps the rules if any schedule does. Its value is -1 if memory runs out. */
void schedule_begin(struct search *search);

/* Runs until that search is over. */
void schedule_search(struct search *search);

#endif
