/* The bound. At a price mu of 0 or more for each site, a plan of at most k sites is worth at most
 *
 *     k mu + the largest (covered weight - mu * open sites) over sets of any size,
 *
 * and a pass finds that maximum. The copies of a split site share out its price. Each may then
 * choose for itself, which can only raise the maximum, and loses nothing if they agree. */
#ifndef DMCLP_SOLVE_ENGINES_ELIMINATION_PRICING_H
#define DMCLP_SOLVE_ENGINES_ELIMINATION_PRICING_H

#include "solve/engines/elimination/pass.h"
#include "solve/search/search.h"
#include "solve/search/tree.h"

/* Two plans differ in regions that share no point, so each region may be taken from either. That
 * joins the best of both, and shows what a site is worth at the margin. A plan of any size. */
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

/* One attempt at a node: an order of some width, the search for prices, and the closing of the gap
 * that they leave. What an attempt starts from, and updates. Arrays have an item per site of the
 * dive's problem. */
struct attempt_terms {
    const uint8_t *state; /* an enum site_state each */
    uint8_t *doubt;       /* how often the site's copies have lately disagreed */
    uint8_t *suggested;   /* unless NULL, set for the sites of the last few passes' sets */
    int64_t price;        /* of a site, in the units of pricing_shift */
    int64_t bound;        /* on the plans with this state that reach the dive's target */
    int32_t width;        /* lowered if the tables would be too large */
    uint64_t seed;
    double allowance; /* it ends after the order if it foresees more work than this */

    double foreseen;
    bool relaxed;     /* a site was split, or a point granted */
    int32_t doubtful; /* the undecided site to branch on */
};

/* Offers plans to the dive, and adds to its work. It may stop early, for time or memory. */
void attempt_run(struct dive *dive, struct attempt_terms *terms);

#endif
