/* The exact method: a local search, presolve, and the engine that suits the problem. */
#ifndef DMCLP_SOLVE_RACE_EXACT_H
#define DMCLP_SOLVE_RACE_EXACT_H

#include "solve/search/search.h"

/* Runs until the search is over. However soon that is, a greedy plan gets a moment. */
void exact_solve(struct search *search);

#endif
