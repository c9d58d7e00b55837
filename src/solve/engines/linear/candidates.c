#include "solve/engines/linear/node.h"

#include "base/array.h"
#include "solve/engines/linear/tuning.h"

static void average(struct pseudocost *pseudocost, const struct pseudocost_sample *sample,
                    int32_t memory)
{
    pseudocost->count = MIN(pseudocost->count + 1, 1 << 20);
    for (int32_t side = 0; side < 2; side++)
        pseudocost->rate[side] +=
            (sample->rate[side] - pseudocost->rate[side]) / (float)MIN(pseudocost->count, memory);
}

void pseudocosts_learn(struct pseudocosts *pseudocosts, const struct pseudocost_sample *sample)
{
    average(&pseudocosts->of_site[sample->site], sample, SITE_MEMORY);
    average(&pseudocosts->overall, sample, OVERALL_MEMORY);
}

static int32_t best_of(const double *key, int32_t count)
{
    int32_t best = 0;
    for (int32_t n = 1; n < count; n++)
        if (key[n] > key[best])
            best = n;
    return best;
}

/* The expected product of a candidate's two drops. A site that is seldom tried gets a bonus. */
static double promise_of(const struct pseudocosts *pseudocosts, int32_t name, double level)
{
    const struct pseudocost *own = &pseudocosts->of_site[name], *all = &pseudocosts->overall;
    const double usual = all->rate[0] * all->rate[1] + 1e-9;
    const double rate = own->count ? own->rate[0] * own->rate[1] : usual;
    return MAX(level * (1 - level), 0) * (rate + CURIOSITY * usual / (1 + own->count));
}

/* For each site, the share of what the seed supplies that it could supply instead. */
static void find_likeness(const struct subproblem *sub, int32_t seed, double *likeness)
{
    const struct problem *problem = &sub->problem;
    for (int32_t i = 0; i < problem->sites; i++)
        likeness[i] = 0;
    FOR_LINKS (own, &problem->of_site, seed) {
        const int32_t j = own->other;
        const double unit = (double)problem->weight[j] / problem->need[j];
        FOR_LINKS (link, &problem->of_point, j)
            likeness[link->other] += unit * MIN(link->degree, own->degree);
    }
    const double whole = likeness[seed];
    for (int32_t i = 0; i < problem->sites; i++)
        likeness[i] /= whole;
}

/* Closing one site would only move its level to a twin. So the most alike join it. */
static void gather_twins(const struct subproblem *sub, double *likeness,
                         struct branch_candidate *candidate)
{
    for (;;) {
        const int32_t i = best_of(likeness, sub->problem.sites);
        if (likeness[i] < TWIN_LIKENESS ||
            (sub->level[i] > SLIGHT_LEVEL && candidate->level + sub->level[i] > MOST_SET_LEVEL))
            return;
        likeness[i] = 0;
        candidate->sites[candidate->count++] = i;
        candidate->level += sub->level[i];
    }
}

int32_t choose_candidates(struct arena *arena, const struct subproblem *sub,
                          const struct pseudocosts *pseudocosts, bool sets,
                          struct branch_candidate *candidates)
{
    const struct problem *problem = &sub->problem;
    double *promise = TAKE(arena, double, problem->sites);
    double *likeness = TAKE(arena, double, problem->sites);
    const int32_t count = MIN(MAX_CANDIDATES, problem->sites);
    int32_t *room = TAKE(arena, int32_t, (size_t)count * problem->sites);
    if (arena->failed)
        return 0;
    for (int32_t i = 0; i < problem->sites; i++)
        promise[i] = promise_of(pseudocosts, sub->site_name[i], sub->level[i]);
    for (int32_t t = 0; t < count; t++, room += problem->sites) {
        const int32_t seed = room[0] = best_of(promise, problem->sites);
        candidates[t] = (struct branch_candidate){1, room, sub->level[seed]};
        find_likeness(sub, seed, likeness);
        promise[seed] = -1;
        likeness[seed] = 0;
        for (int32_t i = 0; i < problem->sites; i++)
            if (likeness[i] > NEIGHBOUR_LIKENESS && promise[i] > 0)
                promise[i] /= 2;
        if (sets)
            gather_twins(sub, likeness, &candidates[t]);
    }
    return count;
}
