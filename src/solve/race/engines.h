/* The engines that branch, by its name: for dives on other ranks. */
#ifndef DMCLP_SOLVE_RACE_ENGINES_H
#define DMCLP_SOLVE_RACE_ENGINES_H

#include "solve/search/tree.h"

engine_finder engine_named;

#endif
