/* The solver's face to the rest of the program. It works a unit at a time (model/partition.h). */
#ifndef DMCLP_SOLVE_SOLVER_H
#define DMCLP_SOLVE_SOLVER_H

#include "model/size.h"
#include "solve/unit/request.h"

/* Whether these options suit this instance and this CPU. Call it before solving. */
dmclp_status solve_check(const struct instance *instance, const struct options *options,
                         struct error *error);

/* Fills in the results of the unit's intervals and twins, and touches no others, so threads may
 * share a solution. `deadline` is on clock_seconds(), or INFINITY. However it stops, there is a
 * plan and a true bound. That holds also if the search runs out of memory, which leaves the arena
 * marked as failed. That is reset first, and a thread that keeps it from solve to solve allocates
 * little.
 *
 * If the results already have an outcome, their plan (of k allowed sites) and their bounds (which
 * must be true) are the starting point, and their seconds, work and nodes are added to. */
dmclp_status solve_unit(const struct solve_request *request, const struct unit *unit,
                        double deadline, struct arena *arena, struct solution *solution,
                        struct error *error);

/* Whether more time might improve a result that a solve has just given. */
static inline bool result_is_open(const struct interval_result *result)
{
    return result->outcome == DMCLP_FEASIBLE && !result->interrupted;
}

/* Solves all units of one instance, side by side if there are threads, within options->time_limit.
 * `progress` also hears each unit as it ends, and its calls never overlap. */
dmclp_status solve_instance(const struct solve_request *request, struct solution *solution,
                            struct error *error);

/* About the most memory that solving one unit takes, beyond the instance itself. */
double solve_bytes(const struct options *options, const struct instance_size *size,
                   int32_t threads);

#endif
