#ifndef DMCLP_SOLVE_GROUPS_FORECAST_H
#define DMCLP_SOLVE_GROUPS_FORECAST_H

#include "solve/groups/refine.h"

/* About the work that it takes to find all plans that reach the refiner's goal. */
double forecast_pass(struct refiner *refiner, struct arena *arena);

#endif
