/* A problem with some sites fixed, with its cuts and an approximate solution of its relaxation. */
#ifndef DMCLP_LINEAR_SUBPROBLEM_H
#define DMCLP_LINEAR_SUBPROBLEM_H

#include "solve/engines/linear/cuts.h"
#include "solve/search/search.h"

struct subproblem {
    struct problem problem;
    int32_t *point_origin; /* per point: its number in the subproblem that this was cut from */
    int32_t *site_name;    /* per site: its number in the search's problem */
    int32_t *opened;       /* the sites fixed open, by those numbers */
    int32_t opened_count;

    struct cuts cuts;
    float *level;        /* per variable: y of the sites, then u of the points */
    double *price;       /* per point: the multiplier of its own row */
    double budget_price; /* the multiplier of the row that allows k sites */
};

/* The whole of a problem, with a cold start. False means out of memory, here and below. */
bool subproblem_of_whole(struct arena *arena, const struct problem *problem,
                         struct subproblem *whole);

/* What remains once sites are fixed by `state`, which opens at most k. */
bool subproblem_restrict(struct arena *arena, const struct subproblem *whole, const uint8_t *state,
                         struct subproblem *rest);

/* Adds to the subproblem at most one cut a point that its levels break, and returns the work. */
int64_t add_point_cuts(struct arena *arena, struct subproblem *sub);

/* Adds up to about `wanted` cuts that the subproblem's levels violate, and returns the work spent.
 */
int64_t add_odd_cuts(struct arena *arena, struct subproblem *sub, uint64_t seed, int32_t wanted);

/* Whether rounding leaves no choice, and so finds the best plan. */
static inline bool is_leaf(const struct problem *problem)
{
    return problem->k == 0 || problem->k >= problem->sites;
}

/* Offers the plan of the subproblem's open sites and those with the highest levels, after a
 * descent if `polish` is set. Returns the work spent. Without heuristics only a leaf offers. */
int64_t offer_rounding(const struct search *search, struct arena *arena,
                       const struct subproblem *sub, bool polish, struct plan *best);

/* A tree node's payload holds a subproblem that was cut from the `core`, and sites fixed since. */
size_t subproblem_packed_size(const struct subproblem *core, const struct subproblem *sub);
void subproblem_pack(const struct subproblem *core, const uint8_t *core_state,
                     const struct subproblem *sub, const uint8_t *state, void *payload);
bool subproblem_unpack(struct arena *arena, const struct subproblem *core, const void *payload,
                       const uint8_t **core_state, struct subproblem *sub);

/* For what is read from a file: whether all counts, numbers and levels are within their ranges. */
bool subproblem_is_sound(const struct subproblem *sub, const struct problem *whole,
                         struct arena *arena);
bool subproblem_packed_is_sound(const struct subproblem *core, const void *payload, size_t size);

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
