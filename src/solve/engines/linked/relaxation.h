/* The linear relaxation of a whole schedule. With y a site's level and u how far it opens,
 *
 *     maximise   sum w_sj min(1, sum_i a_sij y_si)  -  sum_s cost_s (sum_i u_si - rise_s)
 *     with       sum_i y_si = k_s,   u_si >= y_si - y_(s-1)i,   sum_i u_si <= most_moves_s + rise_s
 *
 * It is solved by primal-dual hybrid gradient steps with reflected Halpern averaging, as in
 * linear/. Here a lane is an interval. The intervals of a block share their points' patterns, and a
 * point that an interval lacks has weight 0 there. The steps only steer; see certify_schedules. */
#ifndef DMCLP_SOLVE_ENGINES_LINKED_RELAXATION_H
#define DMCLP_SOLVE_ENGINES_LINKED_RELAXATION_H

#include "solve/problem/schedule.h"
#include "solve/search/kernel.h"
#include "solve/search/search.h"

enum { BLOCK_LANES = 8 };

/* A link from a site to a point of a block, with its degree as a share of the need, rounded up. */
struct block_link {
    int32_t point;
    float share;
};

/* Arrays per cell have `width` items for each site: the intervals, filled up to whole blocks.
 * Arrays per point have BLOCK_LANES items for each point of each block. */
struct linked_relaxation {
    const struct schedule_problem *schedule;
    int32_t blocks, width, points;
    int32_t *first_point; /* per block, and the end */
    int64_t *first_share; /* per site and block, and the end */
    struct block_link *shares;
    int64_t *exact_weight; /* per point */
    double *weight;
    double *k, *cost, *openings; /* per interval; the last is the limit on the sum of u */
    double *in_start;            /* per site */
    const bool *possible;        /* NULL, or by interval and site: false if closed at the root */
    bool limited; /* otherwise u is left out, and a site's price is at most the cost */
};

/* One number for each variable of the relaxation and of its dual, in one array. */
struct variables {
    double *level, *opening;           /* y and u, per cell */
    double *site_price;                /* per cell, for the row of u */
    double *point_price;               /* per point */
    double *budget_price, *move_price; /* per interval */
    size_t count, primal_count;
};

/* One thread's solve. */
struct linked_steps {
    const struct linked_relaxation *lp;
    const struct linked_kernel *kernel;
    const struct search *search;       /* a run ends early if it must halt */
    struct variables at, moving, size; /* the last run's result; within a run; the step sizes */
    struct variables previous;         /* where the last run began */
    double *gain;                      /* per cell: the reduced gain of its level */
    double *cover;                     /* per point; zeros between steps */
    double *sums, *line;               /* scratch of two widths, and of two widths and two blocks */
    int32_t *awake;                    /* scratch per site */
    double balance;                    /* primal steps are so much longer, and dual ones shorter */
    int64_t work;
};

struct linked_kernel {
    /* Takes so many steps from `at`, and leaves the result there. */
    void (*run)(struct linked_steps *steps, int32_t count);
};
DECLARE_KERNELS(linked_kernel);

/* False means out of memory. */
bool linked_relaxation_new(struct arena *arena, const struct schedule_problem *schedule,
                           struct linked_relaxation *lp);
bool linked_steps_new(struct arena *arena, const struct linked_relaxation *lp,
                      const struct search *search, struct linked_steps *steps);

/* Starts from a plan, at prices that are a guess. */
void linked_steps_guess(struct linked_steps *steps, const int32_t *plan);

/* Chooses step sizes, and takes so many steps. `state` is an enum site_state per cell, and `gap`
 * about how far the bound is from the best plan. */
void linked_steps_run(struct linked_steps *steps, const uint8_t *state, double gap, int32_t count);

static inline size_t linked_cells(const struct linked_relaxation *lp)
{
    return (size_t)lp->schedule->sites * lp->width;
}

static inline size_t linked_variables(const struct linked_relaxation *lp)
{
    return 3 * linked_cells(lp) + (size_t)lp->points * BLOCK_LANES + 2 * (size_t)lp->width;
}

#define FOR_SHARES(item, lp, site, block)                                                          \
    for (const struct block_link *                                                                 \
             item = (lp)->shares + (lp)->first_share[(size_t)(site) * (lp)->blocks + (block)],     \
            *item##_end =                                                                          \
                (lp)->shares + (lp)->first_share[(size_t)(site) * (lp)->blocks + (block) + 1];     \
         item < item##_end; item++)

/* A bound on all schedules from any prices, in whole numbers.
 *
 * With prices on the points, on each interval's k and on each limit of moves, nothing joins two
 * sites. Each then earns its points' prices less the price of k wherever it is open, and pays the
 * cost and the price of a move wherever it opens. A pass forward and one backward through time give
 * the most that it can earn, and the most with any one of its cells decided either way.
 *
 * No schedule that agrees with `state`, an enum site_state per cell, is worth more than this. Cells
 * that every such schedule worth `target` has open, or closed, are fixed in `state`. `unrounded`
 * receives the bound before it is rounded down. */
int64_t certify_schedules(const struct linked_relaxation *lp, const struct variables *prices,
                          int64_t target, uint8_t *state, struct arena *arena, double *unrounded);

#endif
