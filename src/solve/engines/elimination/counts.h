/* Closes the gap that a price leaves. A set's loss is what its priced value falls short of the
 * best, and a set of c sites is worth the bound less its loss and less (k - c) times the price. So
 * only sets of small loss matter. The tables say which cells those can use, and a dynamic programme
 * over these cells finds the least loss for each count of sites. */
#ifndef DMCLP_SOLVE_ENGINES_ELIMINATION_COUNTS_H
#define DMCLP_SOLVE_ENGINES_ELIMINATION_COUNTS_H

#include "solve/engines/elimination/pricing.h"

/* Finds the least that a set of at most k sites falls short of the pricing's bound. If that is
 * within the budget it returns it, with the set in `open`, per site; otherwise the budget plus one.
 * A split site counts by its first copy, so then the set may be worth less. Returns -1 if it would
 * take more than `most_work`, or time or memory runs out. */
int64_t least_shortfall(struct pricing *pricing, int64_t budget, int64_t most_work,
                        const struct search *search, struct arena *arena, bool *open);

#endif
