/* A pick's cases are the leaves of the first few splits below it. */
#ifndef DMCLP_SOLVE_ENGINES_GROUPS_CASES_H
#define DMCLP_SOLVE_ENGINES_GROUPS_CASES_H

#include "solve/engines/groups/picks.h"

/* Gives their cases to the small picks that have splits, once all picks have their degrees.
 * False means out of memory or out of time. */
bool tabulate_cases(const struct pick_table *table, struct search *search);

#endif
