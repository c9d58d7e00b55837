/* The best multipliers are the duals of the linear relaxation, whose saddle point is
 *
 *     min over 0 <= m <= w and price >= 0, max over 0 <= y <= 1, of
 *     sum_j (w_j - m_j)  +  sum_i y_i (score_i(m) - price)  +  choices * price.
 *
 * The primal-dual method of Chambolle and Pock approaches it, with a step size for each variable.
 */
#include "check/prover/hints.h"

#include "base/arena.h"
#include "base/array.h"
#include "base/clock.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const struct {
    double crisp_share;              /* of full degrees, from which an instance counts as crisp */
    double crisp_plans, fuzzy_plans; /* with fewer, scores alone finish sooner */
    int32_t least_choices;           /* likewise */
    int32_t first_round;             /* steps; shorter rounds are too noisy to judge progress by */
    double round_growth;             /* the last digits of a bound need long rounds */
    double least_progress;           /* of what is left to close; below it, branching is faster */
    double first_balance, least_balance, most_balance;
    double balance_pull; /* toward what one round suggests */
} TUNING = {.crisp_share = 0.95,
            .crisp_plans = 1e5,
            .fuzzy_plans = 1e13,
            .least_choices = 3,
            .first_round = 80,
            .round_growth = 1.2,
            .least_progress = 0.05,
            .first_balance = 3,
            .least_balance = 0.3,
            .most_balance = 30,
            .balance_pull = 0.3};

struct hints {
    int32_t points;
    double balance;  /* by which the multipliers' steps are longer, and those of y shorter */
    double values[]; /* a multiplier per point, the price, and a y per site */
};

struct part_share {
    int32_t point;
    float share;
};

/* A branch's relaxation, over its candidates and the points that are not settled. */
struct small_lp {
    int32_t sites, points, choices;
    int64_t *start; /* per site, and one more: where its shares begin */
    struct part_share *shares;
    double *weight, *cover; /* per point */
    double balance;
    /* Per variable, in the order of the hints' values. */
    int32_t *origin; /* its place among those */
    double *now, *next, *anchor, *step;
};

static int32_t site_at(const struct small_lp *lp, int32_t site)
{
    return lp->points + 1 + site;
}

static size_t hints_bytes(const struct covering *problem)
{
    return sizeof(struct hints) + ((size_t)problem->points + 1 + problem->sites) * sizeof(double);
}

/* The relaxation pays for partial cover, so it is worth its cost only where nearly all degrees are
 * full, or where there are too many plans for scores alone. */
static bool is_worth_relaxing(const struct covering *problem)
{
    const int64_t supplies = problem->start[problem->sites];
    int64_t full = 0;
    for (int64_t e = 0; e < supplies; e++)
        full += problem->supplies[e].degree >= problem->need[problem->supplies[e].point];
    double plans = 1;
    for (int32_t t = 0; t < MIN(problem->k, problem->sites - problem->k); t++)
        plans *= (double)(problem->sites - t) / (t + 1);
    return plans > ((double)full >= TUNING.crisp_share * (double)supplies ? TUNING.crisp_plans
                                                                          : TUNING.fuzzy_plans);
}

struct hints *hints_for_root(const struct covering *problem)
{
    struct hints *hints = is_worth_relaxing(problem) ? calloc(1, hints_bytes(problem)) : NULL;
    if (!hints)
        return NULL;
    hints->points = problem->points;
    hints->balance = TUNING.first_balance;
    for (int32_t j = 0; j < problem->points; j++)
        hints->values[j] = (double)problem->weight[j];
    return hints;
}

struct hints *hints_for_child(const struct covering *problem, const struct hints *parent,
                              int32_t choices)
{
    struct hints *hints = choices >= TUNING.least_choices ? malloc(hints_bytes(problem)) : NULL;
    return hints ? memcpy(hints, parent, hints_bytes(problem)) : NULL;
}

int64_t hints_multiplier(const struct hints *hints, int32_t point)
{
    return (int64_t)hints->values[point];
}

static bool reserve(struct small_lp *lp, const struct covering *problem,
                    const struct branch *branch, struct arena *arena)
{
    int64_t shares = 0;
    for (int32_t t = 0; t < branch->count; t++) {
        const int32_t site = branch->candidates[t].site;
        shares += problem->start[site + 1] - problem->start[site];
    }
    const size_t size = (size_t)problem->points + 1 + branch->count;
    *lp = (struct small_lp){.sites = branch->count,
                            .choices = branch->choices,
                            .start = TAKE_ZEROS(arena, int64_t, branch->count + 1),
                            .shares = TAKE(arena, struct part_share, shares),
                            .weight = TAKE(arena, double, problem->points),
                            .cover = TAKE_ZEROS(arena, double, problem->points),
                            .origin = TAKE(arena, int32_t, size),
                            .now = TAKE(arena, double, size),
                            .next = TAKE(arena, double, size),
                            .anchor = TAKE(arena, double, size),
                            .step = TAKE_ZEROS(arena, double, size)};
    return !arena->failed;
}

static bool relax(struct small_lp *lp, const struct hints *hints, const struct covering *problem,
                  const struct branch *branch, struct arena *arena)
{
    int32_t *number = TAKE(arena, int32_t, problem->points);
    if (!reserve(lp, problem, branch, arena))
        return false;
    for (int32_t j = 0; j < problem->points; j++)
        if (branch->need[j] > 0) {
            number[j] = lp->points++;
            lp->origin[number[j]] = j;
            lp->weight[number[j]] = (double)problem->weight[j];
        }
    lp->origin[lp->points] = problem->points;
    int64_t count = 0;
    for (int32_t t = 0; t < lp->sites; t++) {
        const int32_t site = branch->candidates[t].site;
        for (int64_t e = problem->start[site]; e < problem->start[site + 1]; e++) {
            const struct supply supply = problem->supplies[e];
            const int32_t need = branch->need[supply.point];
            if (need > 0)
                lp->shares[count++] = (struct part_share){
                    number[supply.point], (float)MIN(supply.degree, need) / (float)need};
        }
        lp->start[t + 1] = count;
        lp->origin[site_at(lp, t)] = problem->points + 1 + site;
    }
    for (int32_t at = 0; at < site_at(lp, lp->sites); at++)
        lp->now[at] = hints->values[lp->origin[at]];
    lp->balance = hints->balance;
    return true;
}

/* The method converges if each step is the inverse of its row's or column's weighted sum. The price
 * is the multiplier of one more row, which has all the sites. */
static void choose_steps(struct small_lp *lp)
{
    double price_weight = 1;
    for (int32_t t = 0; t < lp->sites; t++) {
        for (int64_t e = lp->start[t]; e < lp->start[t + 1]; e++) {
            const struct part_share share = lp->shares[e];
            lp->step[site_at(lp, t)] += share.share * lp->weight[share.point];
            lp->step[share.point] += share.share;
        }
        price_weight += lp->step[site_at(lp, t)] / lp->sites;
    }
    for (int32_t t = 0; t < lp->sites; t++)
        lp->step[site_at(lp, t)] = 1 / (lp->step[site_at(lp, t)] + price_weight);
    for (int32_t j = 0; j < lp->points; j++)
        lp->step[j] = lp->weight[j] / MAX(lp->step[j], 1);
    lp->step[lp->points] = price_weight / lp->sites;
}

static double profit(const struct small_lp *lp, int32_t t)
{
    double score = 0;
#pragma omp simd reduction(+ : score)
    for (int64_t e = lp->start[t]; e < lp->start[t + 1]; e++)
        score += lp->shares[e].share * lp->now[lp->shares[e].point];
    return score - lp->now[lp->points];
}

static double relaxed_bound(const struct small_lp *lp)
{
    double bound = lp->choices * lp->now[lp->points];
    for (int32_t j = 0; j < lp->points; j++)
        bound += lp->weight[j] - lp->now[j];
    for (int32_t t = 0; t < lp->sites; t++)
        bound += fmax(0, profit(lp, t));
    return bound;
}

/* Makes `next` from `now`. The multipliers answer a y that has gone twice its step. */
static void take_step(struct small_lp *lp)
{
    double opened = 0;
    for (int32_t t = 0; t < lp->sites; t++) {
        const int32_t at = site_at(lp, t);
        const double moved = lp->now[at] + lp->step[at] / lp->balance * profit(lp, t);
        lp->next[at] = MAX(0, MIN(moved, 1));
        const double ahead = 2 * lp->next[at] - lp->now[at];
        opened += ahead;
        for (int64_t e = lp->start[t]; ahead != 0 && e < lp->start[t + 1]; e++)
            lp->cover[lp->shares[e].point] += lp->shares[e].share * ahead;
    }
    for (int32_t j = 0; j < lp->points; j++) {
        const double moved = lp->now[j] + lp->step[j] * lp->balance * (1 - lp->cover[j]);
        lp->next[j] = MAX(0, MIN(moved, lp->weight[j]));
        lp->cover[j] = 0;
    }
    const int32_t price = lp->points;
    lp->next[price] =
        fmax(0, lp->now[price] + lp->step[price] * lp->balance * (opened - lp->choices));
}

/* Gives the longer steps to the side that has moved further in this round. */
static void rebalance(struct small_lp *lp)
{
    double moved[2] = {0, 0};
    for (int32_t at = 0; at < site_at(lp, lp->sites); at++) {
        const double change = lp->now[at] - lp->anchor[at];
        moved[at > lp->points] += change * change / lp->step[at];
    }
    if (moved[0] > 0 && moved[1] > 0)
        lp->balance *= pow(sqrt(moved[0] / moved[1]) / lp->balance, TUNING.balance_pull);
    lp->balance = fmax(TUNING.least_balance, fmin(lp->balance, TUNING.most_balance));
}

/* Halpern's iteration: each step is doubled, and pulled back ever less toward the round's start. */
static void run_round(struct small_lp *lp, int32_t steps)
{
    const int32_t size = site_at(lp, lp->sites);
    memcpy(lp->anchor, lp->now, size * sizeof *lp->now);
    for (int32_t step = 1; step < steps; step++) {
        take_step(lp);
        const double pull = 1.0 / (step + 1);
        for (int32_t at = 0; at < size; at++)
            lp->now[at] = (1 - pull) * (2 * lp->next[at] - lp->now[at]) + pull * lp->anchor[at];
    }
    take_step(lp);
    memcpy(lp->now, lp->next, size * sizeof *lp->now);
    rebalance(lp);
}

/* Stops when the bound is low enough, or when a round has closed too little of what is left. */
static void descend(struct small_lp *lp, double enough, double deadline)
{
    double bound = INFINITY, before;
    int32_t steps = TUNING.first_round;
    do {
        run_round(lp, steps);
        steps = (int32_t)(steps * TUNING.round_growth);
        before = bound;
        bound = relaxed_bound(lp);
    } while (bound >= enough && before - bound > TUNING.least_progress * (bound - enough) &&
             clock_seconds() < deadline);
}

void hints_improve(struct hints *hints, const struct covering *problem, const struct branch *branch,
                   int64_t goal, double deadline)
{
    struct arena arena = {0};
    struct small_lp lp;
    if (relax(&lp, hints, problem, branch, &arena)) {
        choose_steps(&lp);
        descend(&lp, (double)(goal - branch->covered) * (1 - 1e-12), deadline);
        for (int32_t at = 0; at < site_at(&lp, lp.sites); at++)
            hints->values[lp.origin[at]] = lp.now[at];
        hints->balance = lp.balance;
    }
    arena_free(&arena);
}

/* The site that the relaxation is least sure of, among those that matter most. */
int32_t hints_branching(const struct hints *hints, const struct branch *branch)
{
    int32_t best = 0;
    double most = 0;
    for (int32_t t = 0; t < branch->count; t++) {
        const double y = hints->values[hints->points + 1 + branch->candidates[t].site];
        const double doubt = MIN(y, 1 - y) * (double)branch->candidates[t].score;
        if (doubt > most) {
            most = doubt;
            best = t;
        }
    }
    return best;
}
