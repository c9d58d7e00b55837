/* Swap search for good plans. It is valid for fractional degrees, and repeats for a given seed. */
#ifndef DMCLP_SOLVE_PLANS_LOCAL_SEARCH_H
#define DMCLP_SOLVE_PLANS_LOCAL_SEARCH_H

#include "solve/plans/tiling.h"
#include "solve/search/search.h"

/* The schedule and the noise of simulated annealing. The temperature, in units of weight, falls
 * evenly from the first to the last while `work` is spent. */
struct cooling {
    uint64_t seed;
    int64_t work;
    double first_temperature, last_temperature;
};

struct annealing {
    const struct search *search;
    const struct cooling *cooling;
    double temperature;
    double started, time_left; /* the latter as a share of the run */
    int64_t next_look;         /* at the clock */
};

struct annealing annealing_start(const struct search *search, const struct cooling *cooling);

/* Sets the temperature for the work spent so far. False means that the run is over. */
bool annealing_step(struct annealing *annealing, int64_t work);

/* About -ln(-ln u) for a uniform u, and the same on every CPU. */
enum { LARGEST_NOISE = 7 };
float draw_gumbel(uint64_t *random);

/* Fills the start up to k sites, or as far as time allows, anneals it unless `cooling` is NULL, and
 * descends. What it finds is offered to `best`. Returns the work spent. It only reads the search,
 * so a dive may call it. It does nothing in a search without heuristics. */
int64_t local_search(const struct search *search, struct arena *arena, const struct plan *start,
                     const struct cooling *cooling, struct plan *best);

/* Likewise, but it only fills the empty plan. */
int64_t greedy_plan(const struct search *search, struct arena *arena, struct plan *best);

/* Tabu search for crisp problems: always the best swap, except those that undo a recent one.
 * Whether the problem is crisp, and looking at every swap is cheap. */
bool tabu_suits(const struct problem *problem);

/* The work of a run of the usual length. */
int64_t tabu_ample_work(const struct problem *problem);

/* Walks from the start, offers what it finds to `best`, and returns the work spent. */
int64_t tabu_search(const struct search *search, struct arena *arena, const struct plan *start,
                    uint64_t seed, int64_t work, struct plan *best);

/* Simulated annealing for crisp problems, in which a move that changes nothing costs little.
 * Whether the walk's tables fit in a modest amount of memory. */
bool crisp_walk_suits(const struct problem *problem);

/* Anneals the search's best plan, offers what it finds to `best`, and returns the work spent.
 *
 * A walk that `presses` does not cool. All its points start out equally light, and each gains
 * weight, up to its own, for as long as it is uncovered. That suits plans that cover nearly all. */
int64_t crisp_walk(const struct search *search, const struct tiling *tiling, struct arena *arena,
                   const struct cooling *cooling, bool presses, struct plan *best);

#endif
