/* A schedule that is being changed, with what each closed site would gain. Layouts may be short of
 * their k. A cell is a site in an interval, numbered interval * sites + site. */
#ifndef DMCLP_SOLVE_PLANS_WORKING_PLAN_H
#define DMCLP_SOLVE_PLANS_WORKING_PLAN_H

#include "solve/problem/schedule.h"
#include "solve/search/search.h"

struct working_plan {
    const struct schedule_problem *schedule;
    bool *open;      /* per cell. Interval -1 is the start, here and in `count` */
    int32_t *count;  /* per interval: the sites open */
    int32_t *sites;  /* those sites, placed as in a plan, in any order */
    int32_t *common; /* per interval: the sites that it shares with the layout before */
    int64_t **lack;  /* per interval and point; 0 or less once it is covered */
    double *gain;    /* per cell; it only steers */
    int64_t covered, moves;
    int64_t work;
};

/* With no site open. False means out of memory. */
bool working_start(struct working_plan *working, const struct schedule_problem *schedule,
                   struct arena *arena);

/* Opens a closed site, or closes an open one. */
void working_toggle(struct working_plan *working, int32_t s, int32_t site);

void working_set_layout(struct working_plan *working, int32_t s, const int32_t *layout);
void working_set_plan(struct working_plan *working, const int32_t *plan);

/* Keeps the working plan, which must be full and within the limits, if it is better. */
void working_offer(struct working_plan *working, struct plan *best);

static inline bool *working_open(const struct working_plan *working, int32_t s)
{
    return working->open + (ptrdiff_t)s * working->schedule->sites;
}

static inline double *working_gain(const struct working_plan *working, int32_t s)
{
    return working->gain + (ptrdiff_t)s * working->schedule->sites;
}

static inline int32_t *working_sites(const struct working_plan *working, int32_t s)
{
    return s < 0 ? working->schedule->start : working->sites + working->schedule->offset[s];
}

static inline bool working_is_short(const struct working_plan *working, int32_t s)
{
    return working->count[s] < working->schedule->interval[s].k;
}

static inline int64_t working_value(const struct working_plan *working)
{
    return working->covered - cost_of_moves(working->schedule, working->moves);
}

#endif
