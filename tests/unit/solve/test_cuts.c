/* Cuts are found at random levels, and every plan must then meet every row of the relaxation. */
#include "base/hash.h"
#include "solve/bench.h"
#include "solve/engines/linear/relaxation.h"
#include "test.h"

static double level_in_plan(const struct problem *problem, uint32_t set, int32_t variable)
{
    if (variable < problem->sites)
        return set >> variable & 1;
    const int32_t point = (variable - problem->sites) % problem->points;
    if (variable == lost_variable(problem, point))
        return !covers(problem, set, point);
    int32_t alone = 0;
    FOR_LINKS (link, &problem->of_point, point)
        alone += set >> link->other & 1 && link->degree == problem->need[point];
    return alone >= 2;
}

static bool all_plans_meet_the_cuts(struct arena *arena, const struct subproblem *sub)
{
    struct relaxation lp;
    CU_ASSERT_FATAL(relaxation_build(arena, sub, NULL, 0, &lp));
    double *level = TAKE(arena, double, lp.columns), *activity = TAKE(arena, double, lp.rows);
    double *scratch = TAKE(arena, double, lp.rows + 1);
    bool met = true;
    for (uint32_t set = 0; sub->cuts.count > 0 && set < 1U << lp.sites; set++) {
        if (__builtin_popcount(set) > lp.k)
            continue;
        for (int32_t c = 0; c < lp.columns; c++)
            level[c] = level_in_plan(&sub->problem, set, lp.variable[c]);
        relaxation_activities(&lp, WITH_SIGNS, level, scratch, activity);
        for (int32_t c = 0; c < sub->cuts.count; c++)
            met &= activity[lp.cut_row[c]] >= lp.least[lp.cut_row[c]] - 1e-12;
    }
    return met;
}

struct census {
    int32_t odd, of_points, anchored, inherited;
};

static void take_census(const struct subproblem *sub, struct census *census)
{
    for (const struct cut *cut = sub->cuts.cut; cut < sub->cuts.cut + sub->cuts.count; cut++) {
        census->odd += cut->point == CUT_ODD;
        census->of_points += cut->point >= 0;
        FOR_TERMS (term, &sub->cuts, cut)
            census->anchored += term->variable >= twice_variable(&sub->problem, 0);
    }
}

static void check_cuts(struct bench *bench, uint64_t random, struct census *census)
{
    struct subproblem whole, rest;
    CU_ASSERT_FATAL(subproblem_of_whole(&bench->arena, &bench->problem, &whole));
    uint8_t *state = TAKE_ZEROS(&bench->arena, uint8_t, whole.problem.sites);
    for (int32_t i = 0; i < whole.problem.sites; i++) {
        whole.level[i] = (float)draw_below(&random, 3) / (float)(3 + random % 2);
        state[i] = draw_below(&random, 8) == 0 ? CLOSED : UNDECIDED;
    }
    add_point_cuts(&bench->arena, &whole);
    add_odd_cuts(&bench->arena, &whole, random, 10);
    CU_ASSERT(all_plans_meet_the_cuts(&bench->arena, &whole));
    take_census(&whole, census);

    state[draw_below(&random, whole.problem.sites)] = OPEN;
    CU_ASSERT_FATAL(subproblem_restrict(&bench->arena, &whole, state, &rest));
    CU_ASSERT(all_plans_meet_the_cuts(&bench->arena, &rest));
    census->inherited += rest.cuts.count;
}

TEST(cuts, hold_for_every_plan_before_and_after_sites_are_fixed)
{
    struct census census = {0};
    for (uint64_t seed = 0; seed < 2000; seed++) {
        struct bench bench;
        bench_begin(&bench, seed, 10, 30);
        if (bench.problem.k > 0)
            check_cuts(&bench, hash_mix(seed), &census);
        arena_free(&bench.arena);
    }
    CU_ASSERT(census.odd > 200 && census.of_points > 200);
    CU_ASSERT(census.anchored > 200 && census.inherited > 200);
}
