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

/* The kinds of figure in figures.def. */
enum figure_kind {
    KIND_INT32,
    KIND_INT64,
    KIND_NUMBER,
    KIND_OPTIONAL, /* a number that is NaN where it does not apply; JSON then leaves it out */
    KIND_SECONDS,  /* a measured time */
    KIND_STATUS,
    KIND_TEXT,
    KIND_SITES
};
#define TYPE_INT32 int32_t
#define TYPE_INT64 int64_t
#define TYPE_NUMBER double
#define TYPE_OPTIONAL double
#define TYPE_SECONDS double
#define IS_REAL(kind) ((kind) >= KIND_NUMBER && (kind) <= KIND_SECONDS)
#define NOT_RECORDED(kind) ((TYPE_##kind)(IS_REAL(KIND_##kind) ? NAN : 0))

struct interval_result {
    dmclp_outcome outcome; /* 0 while there is no plan */
    bool interrupted;      /* ended by a stop request; solving again carries on from here */
    int32_t *open;         /* k sites, ascending */
#define FIELD(name, kind, tag) TYPE_##kind name;
#include "model/figures.def"
    struct lead_in lead_in; /* in the first interval of a schedule; otherwise zeros */
    struct trace trace;     /* empty unless asked for; the result does not own it */
};

extern const struct interval_result UNSOLVED;

/* Ascending. */
struct site_list {
    int32_t *sites, count;
};

static inline struct site_list layout_of(const struct interval_result *result)
{
    return (struct site_list){result->open, result->k};
}

bool site_list_has(struct site_list list, int32_t site);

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
struct solution *solution_of_sizes(const int32_t *k, int32_t intervals);

/* Whether the same sites are open in every interval. */
bool solution_has_one_layout(const struct solution *solution);

struct totals {
    dmclp_outcome outcome; /* optimal only if every interval is */
    double integral;       /* of the values over time, less the moves' cost */
    double objective;      /* the integral over the whole time span */
#define TOTAL(name, kind, over_time) TYPE_##kind name;
#include "model/figures.def"
    int64_t moves, switches;
};

struct totals solution_totals(const struct interval_result *results, const double *times,
                              int32_t intervals);

#endif
