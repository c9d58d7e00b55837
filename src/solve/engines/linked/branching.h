/* Branch and bound on the linear relaxation of a whole schedule. A node fixes cells: sites in
 * intervals. On crisp maps the relaxation is nearly whole, and few nodes are needed. It holds for
 * fuzzy degrees too, but is weak there. */
#ifndef DMCLP_SOLVE_ENGINES_LINKED_BRANCHING_H
#define DMCLP_SOLVE_ENGINES_LINKED_BRANCHING_H

#include "solve/problem/schedule.h"
#include "solve/search/tree.h"

struct tree *linked_tree(struct search *search);

extern const struct engine LINKED_ENGINE;

#endif
