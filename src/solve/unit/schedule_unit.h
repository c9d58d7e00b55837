/* What a unit of kind UNIT_SCHEDULE needs beyond the others. */
#ifndef DMCLP_SOLVE_UNIT_SCHEDULE_UNIT_H
#define DMCLP_SOLVE_UNIT_SCHEDULE_UNIT_H

#include "solve/problem/schedule.h"
#include "solve/unit/outcome.h"
#include "solve/unit/request.h"

dmclp_status state_schedule(const struct solve_request *request, struct unit_outcome *outcome,
                            double deadline, struct arena *arena, struct schedule_problem *schedule,
                            struct error *error);

/* Offers the plan that the results hold. If that breaks a rule or uses a site that the problem has
 * dropped, a schedule that follows it is built. */
void offer_earlier_schedule(const struct unit_outcome *outcome, struct search *search);

#endif
