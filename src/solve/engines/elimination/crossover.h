/* Two plans differ in regions that share no point, so each region may be taken from either. That
 * joins the best of both, and shows what a site is worth at the margin. */
#ifndef DMCLP_SOLVE_ENGINES_ELIMINATION_CROSSOVER_H
#define DMCLP_SOLVE_ENGINES_ELIMINATION_CROSSOVER_H

#include "solve/search/search.h"

/* A plan of any size. */
struct site_set {
    bool *open; /* per site */
    int32_t count;
    int64_t value;
};

struct crossover {
    const struct problem *problem;
    struct arena *arena;
    int64_t work;
};

/* Takes into `set` each region of `other` that is better when a site costs price / 2^shift. */
void crossover_improve(struct crossover *crossover, struct site_set *set,
                       const struct site_set *other, int64_t price, int32_t shift);

/* Makes a plan of at most k sites from a set of no more than that and a larger one, by taking the
 * regions that gain the most for each site. Returns that gain, times 2^shift, for the first region
 * that does not fit; or 0. */
int64_t crossover_fill(struct crossover *crossover, const struct site_set *smaller,
                       const struct site_set *larger, int32_t shift, struct site_set *plan);

#endif
