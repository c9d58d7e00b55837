/* Coverage against k, with the same k in every interval.
 *
 * All that one point says about another is that the optimum never falls as k rises. With fractional
 * degrees the curve need not be concave, so nothing more is assumed. */
#ifndef DMCLP_SOLVE_CURVE_H
#define DMCLP_SOLVE_CURVE_H

#include "model/partition.h"
#include "solve/solver.h"

/* A curve may also go by a limit of a schedule, with the instance's own k. Each "k" below is then
 * a value of that limit, and the ceiling is the best schedule without it. */
enum curve_axis { CURVE_OF_K, CURVE_OF_MOVES, CURVE_OF_SWITCHES };

struct curve {
    enum curve_axis axis;
    const struct instance *instance; /* its own k is ignored */
    const struct options *options;   /* the limits apply to each point */
    int32_t threads;
    void (*hear)(void *user, int32_t k, struct totals totals); /* each new point; may be NULL */
    void *user;

    /* Set by curve_start. */
    int32_t least_k, most_k;  /* the required sites, and the allowed ones */
    struct solution **points; /* by k up to most_k; NULL where not solved */
    struct solution *ceiling; /* every allowed site is open */
};

/* Set the first group of fields, and zero the rest. Free the curve even if this fails. */
dmclp_status curve_start(struct curve *curve, struct error *error);
void curve_free(struct curve *curve);

/* Solves for these ascending values of k, up to the first whose objective reaches the goal, which
 * may be INFINITY. */
dmclp_status curve_solve(struct curve *curve, const int32_t *ks, int32_t count, double goal,
                         struct error *error);

/* In place of curve_start and curve_solve, for a limit. It goes from the least that can be kept up
 * to the ceiling, or to the limit that the options have. */
dmclp_status curve_trace_limit(struct curve *curve, struct error *error);

struct fewest {
    int32_t k;
    bool proven; /* the bound for one site less is below the goal */
};

/* The fewest sites that reach a goal no higher than the ceiling. It may solve more points. */
dmclp_status curve_find_fewest(struct curve *curve, double goal, struct fewest *fewest,
                               struct error *error);

static inline struct totals curve_totals(const struct curve *curve, const struct solution *point)
{
    return solution_totals(point->results, curve->instance->times, point->intervals);
}

/* Fills `start` with the plans of `fewer`, extended to its own k, and with the bounds of `more`.
 * Those two were solved for a smaller and a larger k. False means out of memory. */
bool curve_seed(const struct instance *instance, const struct options *options,
                const struct solution *fewer, const struct solution *more, struct arena *arena,
                struct solution *start);

#endif
