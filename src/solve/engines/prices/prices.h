/* Site prices, which let each interval be solved alone.
 *
 * At a transition, let a move have a price c, and split c for each site into a bonus for the layout
 * before and one for the layout after. A site in both earns all of c, so c times the sites in
 * common is at most the two layouts' bonuses. If c exceeds the cost of a move, the excess is paid
 * back for each move allowed. So no schedule is worth more than the sum of the intervals' best
 * values with bonuses, plus a constant for each transition.
 *
 * The prices are searched against a pool of known layouts, with subgradient steps. That only
 * steers: the bound comes from solving the intervals. */
#ifndef DMCLP_SOLVE_ENGINES_PRICES_PRICES_H
#define DMCLP_SOLVE_ENGINES_PRICES_PRICES_H

#include "solve/engines/prices/layouts.h"
#include "solve/problem/schedule.h"
#include "solve/search/search.h"

struct site_prices {
    const struct schedule_problem *schedule;
    int64_t factor;       /* priced values are in units so many times finer than the weights */
    int64_t *move;        /* per interval: c, at the transition into it */
    int64_t *entry;       /* per cell: its share of that c; the site's cell before has the rest */
    int64_t *bonus;       /* per cell: its shares at both its transitions */
    struct layouts *pool; /* per interval, valued without bonuses or factor */
};

/* With all prices 0. False means out of memory. Free it even then. */
bool site_prices_start(struct site_prices *prices, const struct schedule_problem *schedule,
                       struct arena *arena);
void site_prices_free(struct site_prices *prices);

void site_prices_archive(struct archive *archive, struct site_prices *prices);

/* Adds a layout to an interval's pool, unless it is there. False means out of memory. */
bool site_prices_learn(struct site_prices *prices, int32_t s, const int32_t *layout, int64_t value);

/* The constant of the transition into an interval. */
int64_t site_prices_constant(const struct site_prices *prices, int32_t s);

/* Takes steps for about this much work, and keeps the prices at which the pools gave the lowest
 * bound. Swaps from the pools' best layouts add to them on the way, and the search's guide receives
 * how often those had each cell. */
void site_prices_search(struct site_prices *prices, struct search *search, int64_t work);

/* The best schedule through lists of layouts, as a shortest path.
 *
 * At given site prices, a schedule is worth their bound less its losses: how far each layout's
 * priced value is below its interval's best, and the slack of the prices at each transition. No
 * loss is negative, so a path ends once it has lost more than the gap to the best plan. All the
 * layouts that a list leaves out count as one wildcard, which joins any other without slack. So the
 * shortest path is a bound, and if it uses no wildcard it is an optimal schedule. What is known of
 * an interval at the present prices. */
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
