/* The bound. At a price mu of 0 or more for each site, a plan of at most k sites is worth at most
 *
 *     k mu + the largest (covered weight - mu * open sites) over sets of any size,
 *
 * and a pass finds that maximum. The copies of a split site share out its price. Each may then
 * choose for itself, which can only raise the maximum, and loses nothing if they agree. */
#ifndef DMCLP_SOLVE_ENGINES_ELIMINATION_PRICING_H
#define DMCLP_SOLVE_ENGINES_ELIMINATION_PRICING_H

#include "solve/engines/elimination/crossover.h"
#include "solve/engines/elimination/pass.h"

/* Prices and tables are in units of 2^-shift of a weight. */
struct pricing {
    const struct buckets *buckets;
    const struct pass_kernel *kernel;
    int32_t shift;
    int64_t price;
    int64_t *prices; /* per bucket: its copy's part of the price */
    int64_t bound;   /* at those prices, less the secured and the granted weight */
    int64_t work;

    struct share *shares; /* per bucket */
    bool *stale;          /* per bucket: its result is not that of the prices */
    bool *open;           /* per bucket: the choice of its copy */
    uint32_t *cells;
};

/* The most fractional bits that the problem's sums leave room for. */
int32_t pricing_shift(const struct problem *problem);

/* False means out of memory. */
bool pricing_start(struct pricing *pricing, const struct buckets *buckets, int32_t shift,
                   const struct search *search, struct arena *arena);

/* Fills the tables and finds the bound at this price, or at the highest that could be of use. False
 * means out of time. */
bool pricing_solve(struct pricing *pricing, int64_t price, const struct search *search);

/* The set that the tables suggest, without its value. With no split it is the priced optimum. */
void pricing_suggest(struct pricing *pricing, struct site_set *set);

/* Where the copies of a site disagree, moves its price to those that open. Adds to the `doubt` of
 * those sites, and counts them. */
int32_t pricing_reconcile(struct pricing *pricing, uint8_t *doubt);

/* Finds the least that a set of at most k sites falls short of the pricing's bound. If that is
 * within the budget it returns it, with the set in `open`, per site; otherwise the budget plus one.
 * A split site counts by its first copy, so then the set may be worth less. Returns -1 if it would
 * take more than `most_work`, or time or memory runs out. */
int64_t least_shortfall(struct pricing *pricing, int64_t budget, int64_t most_work,
                        const struct search *search, struct arena *arena, bool *open);

/* A figure in the units of the prices, as a bound on the value of a plan. */
static inline int64_t pricing_value(const struct pricing *pricing, int64_t bound)
{
    const struct buckets *buckets = pricing->buckets;
    return buckets->problem->secured + buckets->granted + (bound >> pricing->shift);
}

#endif
