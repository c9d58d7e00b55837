/* A schedule that is being changed, with what each closed site would gain. Layouts may be short of
 * their k. A cell is a site in an interval, numbered interval * sites + site. */
#ifndef DMCLP_SOLVE_SCHEDULE_DRAFT_H
#define DMCLP_SOLVE_SCHEDULE_DRAFT_H

#include "solve/schedule/problem.h"

struct draft {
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
bool draft_start(struct draft *draft, const struct schedule_problem *schedule, struct arena *arena);

/* Opens a closed site, or closes an open one. */
void draft_toggle(struct draft *draft, int32_t s, int32_t site);

void draft_set_layout(struct draft *draft, int32_t s, const int32_t *layout);
void draft_set_plan(struct draft *draft, const int32_t *plan);

/* Keeps the draft, which must be full and within the limits, if it is better. */
void draft_offer(struct draft *draft, struct plan *best);

static inline bool *draft_open(const struct draft *draft, int32_t s)
{
    return draft->open + (ptrdiff_t)s * draft->schedule->sites;
}

static inline double *draft_gain(const struct draft *draft, int32_t s)
{
    return draft->gain + (ptrdiff_t)s * draft->schedule->sites;
}

static inline int32_t *draft_sites(const struct draft *draft, int32_t s)
{
    return s < 0 ? draft->schedule->start : draft->sites + draft->schedule->offset[s];
}

static inline bool draft_is_short(const struct draft *draft, int32_t s)
{
    return draft->count[s] < draft->schedule->interval[s].k;
}

static inline int64_t draft_value(const struct draft *draft)
{
    return draft->covered - cost_of_moves(draft->schedule, draft->moves);
}

#endif
