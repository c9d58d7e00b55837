/* The engines of the race, whose trees can be stored in a checkpoint. */
#ifndef DMCLP_SOLVE_RACE_ENGINES_H
#define DMCLP_SOLVE_RACE_ENGINES_H

#include "solve/search/tree.h"

engine_finder engine_named;

static inline bool engine_is_listed(const struct engine *engine)
{
    return engine->name && engine_named(engine->name) == engine;
}

#endif
