/* The best schedule through lists of layouts, as a shortest path.
 *
 * At given site prices, a schedule is worth their bound less its losses: how far each layout's
 * priced value is below its interval's best, and the slack of the prices at each transition. No
 * loss is negative, so a path ends once it has lost more than the gap to the best plan. All the
 * layouts that a list leaves out count as one wildcard, which joins any other without slack. So the
 * shortest path is a bound, and if it uses no wildcard it is an optimal schedule. */
#ifndef DMCLP_SOLVE_ENGINES_PRICES_CHAIN_H
#define DMCLP_SOLVE_ENGINES_PRICES_CHAIN_H

#include "solve/engines/prices/prices.h"

/* What is known of an interval at the present prices. */
struct priced_interval {
    struct layouts list; /* by falling priced value; not empty */
    int64_t unlisted;    /* no other layout's priced value is higher */
};

/* No layout of the interval has a higher priced value. */
int64_t priced_best(const struct priced_interval *priced);

/* The bound of the prices alone, in their units. */
int64_t chain_price_bound(const struct site_prices *prices, const struct priced_interval *priced);

/* Improves the search's plan, in about this much work at most, and returns a bound. */
int64_t chain_search(const struct site_prices *prices, const struct priced_interval *priced,
                     struct search *search, int64_t work);

#endif
