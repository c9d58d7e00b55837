#include "solve/bench.h"
#include "solve/engines/clusters/dual.h"
#include "solve/judge.h"
#include "test.h"

/* With no local search, the engine must find each optimum itself. */
static const struct options ALONE = {.engine = ENGINE_CLUSTERS,
                                     .without = 1U << TECHNIQUE_LOCAL_SEARCH};

TEST(clusters, agrees_with_enumeration)
{
    judge_options(ALONE, true, 600, 12, 40);
}

TEST(clusters, agrees_on_several_vectors_of_points)
{
    judge_options(ALONE, true, 40, 14, 200);
}

static bool keeps_an_optimum(const struct problem *problem, const uint8_t *state, int64_t optimum)
{
    uint32_t open = 0, closed = 0;
    for (int32_t i = 0; i < problem->sites; i++) {
        open |= (uint32_t)(state[i] == OPEN) << i;
        closed |= (uint32_t)(state[i] == CLOSED) << i;
    }
    for (uint32_t set = 0; set < 1U << problem->sites; set++)
        if ((set & open) == open && !(set & closed) && __builtin_popcount(set) <= problem->k &&
            value_of(problem, set) == optimum)
            return true;
    return false;
}

/* Returns how many sites were fixed. */
static int32_t check_certificate(struct bench *bench, int64_t floor_tenths)
{
    const struct problem *problem = &bench->problem;
    const int64_t optimum = optimum_of(problem), worth = (optimum - problem->secured) / problem->k;
    struct decomposition parts = {
        .search = &bench->search,
        .problem = problem,
        .kernel = PICK_KERNEL(block_kernel, bench->search.kernel),
        .arena = &bench->arena,
        .parameters = {.site_price = (double)worth / 2, .gain_floor = worth / 10 * floor_tenths}};
    struct dual dual;
    uint8_t *state = TAKE_ZEROS(&bench->arena, uint8_t, problem->sites);
    CU_ASSERT_FATAL(merge_clusters(&parts, 6) && list_subsets(&parts, 1 << 16) &&
                    dual_start(&dual, &parts));
    for (int32_t step = 0; step <= 60; step++) {
        CU_ASSERT(dual_certify(&dual) >= optimum);
        dual_step(&dual, 0.97F);
    }
    dual_certify(&dual);
    if (!dual_can_fix(&dual, optimum))
        return 0;
    const int32_t fixed = dual_fix_sites(&dual, optimum, state);
    CU_ASSERT(fixed >= 0 && keeps_an_optimum(problem, state, optimum));
    return fixed;
}

TEST(clusters, bound_and_fixings_hold_at_any_gain_floor)
{
    int32_t fixed = 0;
    for (uint64_t seed = 0; seed < 1000; seed++) {
        struct bench bench;
        bench_begin(&bench, seed, 9, 20);
        if (bench.problem.k > 0)
            fixed += check_certificate(&bench, (int64_t)(seed % 11));
        arena_free(&bench.arena);
    }
    CU_ASSERT(fixed > 1000);
}
