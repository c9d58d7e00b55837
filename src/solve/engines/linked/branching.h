/* Branch and bound on the linear relaxation of a whole schedule. A node fixes cells: sites in
 * intervals. On crisp maps the relaxation is nearly whole, and few nodes are needed. It holds for
 * fuzzy degrees too, but is weak there. */
#ifndef DMCLP_SOLVE_ENGINES_LINKED_BRANCHING_H
#define DMCLP_SOLVE_ENGINES_LINKED_BRANCHING_H

#include "solve/problem/schedule.h"
#include "solve/search/tree.h"

/* A tree to grow and then free, for the search of the schedule's outline, which must have a plan.
 * `possible` is NULL or comes from screen_cells. NULL means out of memory. */
struct tree *linked_tree(struct search *search, const struct schedule_problem *schedule,
                         const bool *possible);

extern const struct engine LINKED_ENGINE;

#endif
