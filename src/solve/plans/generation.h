/* Several runs of a heuristic from the search's best plan, side by side on its threads and ranks.
 */
#ifndef DMCLP_SOLVE_PLANS_GENERATION_H
#define DMCLP_SOLVE_PLANS_GENERATION_H

#include "solve/plans/tiling.h"
#include "solve/search/tree.h"

struct generation {
    bool is_tabu; /* or else the runs anneal: on the tiling, if it has blocks */
    struct tiling tiling;
    uint64_t seed;
    int64_t work_each;
    uint8_t *state; /* per site: each that a run ends on becomes UNDECIDED */
};

/* Offers the runs' plans to the search, and counts their work. */
void generation_run(struct generation *generation, struct search *search, int32_t runs);

extern const struct engine GENERATION_ENGINE;

#endif
