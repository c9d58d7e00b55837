#ifndef DMCLP_SOLVE_ENGINES_GROUPS_FORECAST_H
#define DMCLP_SOLVE_ENGINES_GROUPS_FORECAST_H

#include "solve/engines/groups/refine.h"

/* About the work that it takes to find all plans that reach the refiner's goal. It is too low if
 * the search must halt. */
double forecast_pass(struct refiner *refiner, const struct search *search, struct arena *arena);

#endif
