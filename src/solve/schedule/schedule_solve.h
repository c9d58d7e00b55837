/* Finds a schedule for a whole instance: states it as a problem, runs the method, and gives the
 * results in the user's terms. */
#ifndef DMCLP_SOLVE_SCHEDULE_SCHEDULE_SOLVE_H
#define DMCLP_SOLVE_SCHEDULE_SCHEDULE_SOLVE_H

#include "solve/unit/request.h"

/* Whether the rules go together, and can be kept. Messages put `dashes` before an option's name. */
dmclp_status schedule_check(const struct instance *instance, const struct options *options,
                            const char *dashes, struct error *error);

/* As unit_solve, for a unit of the kind UNIT_SCHEDULE. Earlier plans that break the rules are only
 * a hint. */
dmclp_status schedule_solve(const struct solve_request *request, const struct unit *unit,
                            double deadline, struct arena *arena, struct interval_result *results,
                            struct error *error);

#endif
