/* States a unit of the user's instance as a problem for the search. */
#ifndef DMCLP_SOLVE_UNIT_TRANSLATE_H
#define DMCLP_SOLVE_UNIT_TRANSLATE_H

#include "model/partition.h"
#include "solve/problem/problem.h"
#include "solve/unit/scale.h"

/* Whether all weights are whole numbers that add up exactly. */
bool unit_is_whole(const struct unit *unit);

/* What `optimal` allows when they are not. Such a result's bound is its value, so it may be short
 * of a true one by this share. */
#define OPTIMAL_TOLERANCE 1e-9

/* Weight by what the plans can do for it. */
struct demand {
    double total, reachable, required;
};

/* Fixes required and forbidden sites, and leaves out points without weight or out of reach.
 * `demand` receives an item for each interval of the unit. */
dmclp_status unit_problem(const struct unit *unit, struct arena *arena, struct problem *problem,
                          struct scale *scale, struct demand *demand, struct error *error);

/* Likewise a problem for each interval, in which a weight counts the interval's length. They share
 * a scale with the cost of a move. On it, all weights and the cost of all moves that a plan can
 * make are below 2^56 together. `scaled_cost` is -1 if no move can gain what it costs. */
dmclp_status interval_problems(const struct instance *instance, double move_cost,
                               struct arena *arena, struct problem *problems, int64_t *scaled_cost,
                               struct scale *scale, struct demand *demand, struct error *error);

#endif
