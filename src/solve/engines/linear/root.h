#ifndef DMCLP_LINEAR_ROOT_H
#define DMCLP_LINEAR_ROOT_H

#include "solve/engines/linear/subproblem.h"
#include "solve/search/search.h"

/* How far the root has come. */
struct root_progress {
    bool may_cut, cutting;
    int32_t cut_stalls;
    double balance, steps;
    int64_t work, rounding_work;
    int64_t bound;         /* the relaxation's own */
    int64_t earlier_bound; /* before this round of cuts */
};

struct root_progress root_begin(struct subproblem *core, bool may_cut);

/* Solves the relaxation, and fixes sites and perhaps adds cuts for as long as that pays. It keeps
 * the search up to date, and `core` holds every better plan throughout. False means that the search
 * was over first; a later call goes on from there. */
bool root_advance(struct search *search, struct subproblem *core, struct root_progress *progress);

#endif
