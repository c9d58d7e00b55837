/* Solves a unit: states it as a problem, and runs the chosen method. */
#ifndef DMCLP_SOLVE_UNIT_UNIT_SOLVE_H
#define DMCLP_SOLVE_UNIT_UNIT_SOLVE_H

#include "solve/unit/request.h"

/* Fills in a result for each interval of the unit. `deadline` is on clock_seconds(), or INFINITY.
 * However it stops, there is a plan and a true bound. That holds also if the search runs out of
 * memory, which leaves the arena marked as failed.
 *
 * If the results already have an outcome, their plan (of k allowed sites) and their bounds (which
 * must be true) are the starting point, and their seconds, work and nodes are added to. */
dmclp_status unit_solve(const struct solve_request *request, const struct unit *unit,
                        double deadline, struct arena *arena, struct interval_result *results,
                        struct error *error);

#endif
