/* States a unit of the user's instance as a problem for the search. */
#ifndef DMCLP_SOLVE_UNIT_TRANSLATE_H
#define DMCLP_SOLVE_UNIT_TRANSLATE_H

#include "model/exactness.h"
#include "solve/problem/problem.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Turns the user's weights into the whole numbers that the search adds up. A weight w becomes w *
 * 2^exponent * numerator / denominator. */
struct scale {
    int exponent;
    double numerator, denominator;
    bool exact; /* otherwise each weight is rounded up */
};

/* Small whole numbers prune best, since a better plan must then gain a whole unit. So weights with
 * a few decimals are multiplied out and a common divisor is taken off. Others fill so many bits. */
struct scale scale_for(const double *weights, size_t count, int bits);

int64_t scale_to_search(const struct scale *scale, double weight);
double scale_to_user(const struct scale *scale, int64_t value);

/* Weight by what the plans can do for it. */
struct demand {
    double total, reachable, required;
};

/* What joins a problem to its unit. Stating the problem fills in the last two. */
struct translation {
    const struct unit *unit;
    double move_cost;
    int32_t forced_moves; /* by a start; their cost may dwarf all else, so no value here has it */
    struct exactness exactness;
    struct demand *demand; /* per interval of the unit */
    struct scale scale;
};

/* Test arena->failed. */
struct translation translation_start(const struct unit *unit, const struct options *options,
                                     struct arena *arena);

/* Fixes required and forbidden sites, and leaves out points without weight or out of reach. */
dmclp_status unit_problem(struct translation *translation, struct arena *arena,
                          struct problem *problem, struct error *error);

/* Likewise a problem for each interval of a schedule, in which a weight counts the interval's
 * length. They share a scale with the cost of a move. On it, all weights add up to less than 2^56,
 * and the cost is no more. `scaled_cost` is -1 if no move can gain what it costs. */
dmclp_status interval_problems(struct translation *translation, struct arena *arena,
                               struct problem *problems, int64_t *scaled_cost, struct error *error);

#endif
