/* The groups engine branches on how many sites open in each group of like sites. It needs no limit
 * on the sites that a point sees, and wins when they are many and k is small.
 * docs/group-bound.md has the mathematics. */
#ifndef DMCLP_SOLVE_ENGINES_GROUPS_GROUPS_H
#define DMCLP_SOLVE_ENGINES_GROUPS_GROUPS_H

#include "solve/search/tree.h"

/* Its shared state is a pick_table. */
extern const struct engine GROUPS_ENGINE;

/* About the work before the first forecast; infinite if k or the tables are too large. */
double groups_entry_work(const struct problem *problem);

/* A tree to grow and then free, if the entry work is finite. NULL means that the search is over. */
struct tree *groups_tree(struct search *search);

/* About the work that the tree needs to prove the search's plan, from a sample of its nodes. */
double groups_forecast(struct search *search, const void *shared);

#endif
