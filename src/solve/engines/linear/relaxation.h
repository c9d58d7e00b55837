/* The linear relaxation of a subproblem, as the least weight that must be lost:
 *
 *     minimise   sum_c loss_c x_c + sum_r cap_r max(0, least_r - (A x)_r)
 *     such that  0 <= x <= 1, and the sites' x add up to at most k.
 *
 * The columns are the sites, then each u and t that is in a cut. Any other point needs no column:
 * its weight is the cap of its row. A t has -1 in its point's rows, written as a backward run.
 * The rows are each point's own followed by its cuts,
 * then the other cuts, then a row for each candidate. */
#ifndef DMCLP_LINEAR_RELAXATION_H
#define DMCLP_LINEAR_RELAXATION_H

#include "solve/engines/linear/subproblem.h"

/* A column has 1 in the rows from `begin` up to `end`. Points are ordered so that runs are long,
 * and a run costs as little as a single entry: its sum is a difference of two prefix sums. */
struct row_run {
    int32_t begin, end;
};

struct coefficient {
    int32_t row;
    float factor;
};

/* A candidate for branching is a set of sites: either none of them is open, or at least one. */
struct branch_candidate {
    int32_t count;
    int32_t *sites; /* the first is its seed */
    float level;    /* their sum */
};

struct relaxation {
    int32_t sites, columns, rows, k;
    int32_t first_entry_row, first_candidate_row; /* rows before the former have only runs */
    int32_t *run_start, *entry_start;             /* per column, and one more */
    struct row_run *runs;
    struct coefficient *entries;
    double *loss;       /* per column */
    int32_t *variable;  /* per column: its variable in the subproblem */
    double *cap;        /* per row: the greatest multiplier */
    float *least;       /* per row */
    int32_t *point_row; /* per point, and one more */
    int32_t *cut_row;
};

/* A point of the saddle problem. */
struct iterate {
    double *level; /* per column */
    double *price; /* per row */
    double budget_price;
};

/* False means out of memory. */
bool relaxation_build(struct arena *arena, const struct subproblem *sub,
                      const struct branch_candidate *candidates, int32_t candidate_count,
                      struct relaxation *lp);

/* Test arena->failed. */
struct iterate iterate_new(struct arena *arena, const struct relaxation *lp);
void iterate_load(const struct relaxation *lp, const struct subproblem *sub, struct iterate *at);
void iterate_store(const struct relaxation *lp, const struct iterate *at, struct subproblem *sub);

enum signs { WITH_SIGNS, WITHOUT_SIGNS };

/* A x, per row. `scratch` has an item per row and one more, here and below. */
void relaxation_activities(const struct relaxation *lp, enum signs signs, const double *level,
                           double *scratch, double *activity);

/* A' lambda, per column. */
void relaxation_scores(const struct relaxation *lp, enum signs signs, const double *price,
                       double *scratch, double *score);

static inline int32_t column_size(const struct relaxation *lp, int32_t c)
{
    return lp->run_start[c + 1] - lp->run_start[c] + lp->entry_start[c + 1] - lp->entry_start[c];
}

/* The work of one of those products. */
static inline int64_t relaxation_size(const struct relaxation *lp)
{
    return (int64_t)lp->run_start[lp->columns] + lp->entry_start[lp->columns] +
           2 * ((int64_t)lp->rows + lp->columns);
}

#endif
