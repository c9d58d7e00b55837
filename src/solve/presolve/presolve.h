/* Reductions that keep an optimal plan, for fractional degrees too. */
#ifndef DMCLP_SOLVE_PRESOLVE_PRESOLVE_H
#define DMCLP_SOLVE_PRESOLVE_PRESOLVE_H

#include "model/rules.h"
#include "solve/search/search.h"

enum { PRESOLVE_ACCEPTS = RULE_K };

/* Closes dominated sites, simplifies each point's degrees and merges equal points. The result's
 * `origin` refers to the search's problem. False means out of memory, or a stop request during a
 * long one. */
bool presolve(struct search *search, struct problem *reduced);

#endif
