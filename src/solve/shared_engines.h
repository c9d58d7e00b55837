/* The engines whose dives can run on other ranks: those of the race, and a few that no checkpoint
 * stores. */
#ifndef DMCLP_SOLVE_SHARED_ENGINES_H
#define DMCLP_SOLVE_SHARED_ENGINES_H

#include "solve/search/tree.h"

engine_finder shared_engine_named;

#endif
