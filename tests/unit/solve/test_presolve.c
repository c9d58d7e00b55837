#include "solve/bench.h"
#include "solve/presolve/components.h"
#include "solve/presolve/presolve.h"
#include "solve/race/exact.h"
#include "test.h"

TEST(presolve, keeps_the_optimum_and_each_remaining_plan_s_value)
{
    int32_t sites_gone = 0, points_gone = 0;
    for (uint64_t seed = 0; seed < 4000; seed++) {
        struct bench bench;
        struct problem reduced;
        bench_begin(&bench, seed, 9, 3 + (int32_t)(seed % 14));
        CU_ASSERT_FATAL(presolve(&bench.search, &reduced));
        bool same = optimum_of(&reduced) == optimum_of(&bench.problem);
        for (uint32_t set = 0; set < 1U << reduced.sites; set++) {
            uint32_t original = 0;
            for (int32_t i = 0; i < reduced.sites; i++)
                original |= (set >> i & 1) << reduced.origin[i];
            same &= __builtin_popcount(set) > reduced.k ||
                    value_of(&reduced, set) == value_of(&bench.problem, original);
        }
        CU_ASSERT(same);
        sites_gone += bench.problem.sites - reduced.sites;
        points_gone += bench.problem.points - reduced.points;
        arena_free(&bench.arena);
    }
    CU_ASSERT(sites_gone > 1000 && points_gone > 1000);
}

TEST(presolve, components_reach_the_optimum)
{
    int32_t split = 0;
    for (uint64_t seed = 0; seed < 3000; seed++) {
        struct bench bench;
        bench_begin(&bench, seed, 11, 6);
        split += largest_component(&bench.problem, &bench.arena) < problem_links(&bench.problem);
        components_solve(&bench.search, exact_solve);
        CU_ASSERT(has_its_value(&bench.problem, &bench.search.best));
        CU_ASSERT(bench.search.best.value == optimum_of(&bench.problem) &&
                  search_is_proven(&bench.search));
        arena_free(&bench.arena);
    }
    CU_ASSERT(split > 300);
}
