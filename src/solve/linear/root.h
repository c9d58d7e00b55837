#ifndef DMCLP_LINEAR_ROOT_H
#define DMCLP_LINEAR_ROOT_H

#include "solve/linear/subproblem.h"
#include "solve/search/search.h"

/* Solves the relaxation, and fixes sites and perhaps adds cuts for as long as that pays. It keeps
 * the search up to date, leaves in `core` a subproblem that holds every better plan, and returns
 * the relaxation's own bound. */
int64_t solve_root(struct search *search, struct subproblem *core, bool cuts);

#endif
