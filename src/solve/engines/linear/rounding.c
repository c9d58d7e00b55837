/* Plans from the relaxation. */
#include "solve/engines/linear/subproblem.h"

#include "base/array.h"
#include "solve/engines/linear/certificate.h"
#include "solve/engines/linear/tuning.h"
#include "solve/plans/local_search.h"

static void offer(const struct subproblem *sub, const struct plan *part, int32_t *sites,
                  struct plan *best)
{
    for (int32_t o = 0; o < sub->opened_count; o++)
        sites[o] = sub->opened[o];
    for (int32_t n = 0; n < part->count; n++)
        sites[sub->opened_count + n] = sub->site_name[part->sites[n]];
    plan_offer(best, sites, sub->opened_count + part->count, part->value);
}

int64_t offer_rounding(const struct search *search, struct arena *arena,
                       const struct subproblem *sub, bool polish, struct plan *best)
{
    const struct problem *problem = &sub->problem;
    if (!is_leaf(problem) && !search->heuristics)
        return 0;
    const struct arena_mark mark = arena->top;
    int32_t *order = TAKE(arena, int32_t, MAX(problem->sites, problem->k));
    double *key = TAKE(arena, double, problem->sites);
    int32_t *cover = TAKE_ZEROS(arena, int32_t, problem->points);
    int32_t *sites = TAKE(arena, int32_t, sub->opened_count + problem->k);
    if (arena->failed)
        return 0;
    for (int32_t i = 0; i < problem->sites; i++) {
        order[i] = i;
        key[i] = sub->level[i];
    }
    struct plan part = {0, MIN(problem->k, problem->sites), order};
    rank_largest(order, problem->sites, part.count, key);
    part.value = problem_value(problem, order, part.count, cover);
    int64_t work = rounding_work(problem->sites, problem->points);

    struct search inner;
    if (polish && !is_leaf(problem) &&
        search_start_within(&inner, problem, search, arena, INT64_MAX)) {
        work += local_search(&inner, arena, &part, NULL, &inner.best);
        plan_offer(&part, inner.best.sites, inner.best.count, inner.best.value);
    }
    offer(sub, &part, sites, best);
    arena_rewind(arena, mark);
    return work;
}
