/* A bound on all schedules from any prices, in whole numbers.
 *
 * With prices on the points, on each interval's k and on each limit of moves, nothing joins two
 * sites. Each then earns its points' prices less the price of k wherever it is open, and pays the
 * cost and the price of a move wherever it opens. A pass forward and one backward through time give
 * the most that it can earn, and the most with any one of its cells decided either way. */
#ifndef DMCLP_SOLVE_ENGINES_LINKED_CERTIFICATE_H
#define DMCLP_SOLVE_ENGINES_LINKED_CERTIFICATE_H

#include "solve/engines/linked/relaxation.h"

/* No schedule that agrees with `state`, an enum site_state per cell, is worth more than this. Cells
 * that every such schedule worth `target` has open, or closed, are fixed in `state`. `unrounded`
 * receives the bound before it is rounded down. */
int64_t certify_schedules(const struct linked_relaxation *lp, const struct variables *prices,
                          int64_t target, uint8_t *state, struct arena *arena, double *unrounded);

#endif
