/* What solving an instance gives: a plan, a value and a true bound for each interval. */
#ifndef DMCLP_MODEL_SOLUTION_H
#define DMCLP_MODEL_SOLUTION_H

#include "model/instance.h"

/* From one layout to the next; see moves.h. */
struct changes {
    int32_t moves, switches;
};

/* What the plans of a schedule do not say by themselves. */
struct lead_in {
    struct changes changes; /* into the first interval: from the start, or round the cycle */
    double move_cost;       /* of each move of the whole schedule */
};

/* The best plan's value and the best bound at one moment; see trace.h. Those of a unit of several
 * intervals are averaged over time, and belong to its first interval. */
struct trace_step {
    int64_t interval, work;
    double seconds, value, bound;
};

struct trace {
    const struct trace_step *steps;
    int64_t count;
};

struct interval_result {
    dmclp_outcome outcome; /* 0 while there is no plan */
    bool interrupted;      /* ended by a stop request; solving again carries on from here */
    int32_t k;
    int32_t *open; /* k sites, ascending */
    double value, bound;
    double total_weight;
    double reachable_weight; /* of the points that some plan of k sites covers */
    double required_value;   /* of the required sites alone */
    double paper_dual;       /* the paper's (19) and (20), for separation; otherwise NaN */
    double seconds;
    double cpu_seconds; /* over the threads that worked on it; NaN if it was not recorded */
    int64_t work, nodes;
    struct lead_in lead_in; /* in the first interval of a schedule; otherwise zeros */
    struct trace trace;     /* empty unless asked for; the result does not own it */
};

static inline void forget_effort(struct interval_result *result)
{
    result->seconds = result->cpu_seconds = 0;
    result->work = result->nodes = 0;
}

struct solution {
    int32_t intervals;
    struct interval_result results[];
};

/* One block, with room for every plan. Release it with free(). NULL means out of memory. */
struct solution *solution_new(const struct instance *instance);

/* Whether the same sites are open in every interval. */
bool solution_has_one_layout(const struct solution *solution);

struct totals {
    dmclp_outcome outcome; /* optimal only if every interval is */
    double
        integral; /* the values, weighted by the lengths of their intervals, less the moves' cost */
    double objective; /* the integral over the whole time span */
    double bound, total_weight, reachable_weight, required_value; /* averaged like the objective */
    double seconds, cpu_seconds;                                  /* summed over the intervals */
    int64_t moves, switches;
};

struct totals solution_totals(const struct interval_result *results, const double *times,
                              int32_t intervals);

#endif
