/* Which engines might win on a problem, and how soon each is worth its root. */
#ifndef DMCLP_SOLVE_RACE_ENTRANTS_H
#define DMCLP_SOLVE_RACE_ENTRANTS_H

#include "solve/race/race.h"

/* The engine that the options force, if it can take the problem; or else those that suit it. */
struct field choose_entrants(struct search *search);

/* The scores engine alone, if it would be done before presolve had paid for itself; or none. */
struct field entrants_if_tiny(const struct search *search);

/* Finds an engine that branches, for dives on other ranks. */
engine_finder engine_named;

#endif
