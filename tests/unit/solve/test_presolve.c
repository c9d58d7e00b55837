#include "solve/bench.h"
#include "solve/engines/components/components.h"
#include "solve/presolve/presolve.h"
#include "solve/race/race.h"
#include "test.h"

#include <stdlib.h>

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

static struct tree *saved_and_loaded(struct tree *tree, struct search *search)
{
    char *data;
    size_t size;
    struct archive archive = {.arena = search->arena};
    archive.file = open_memstream(&data, &size);
    tree_save(&archive, tree);
    tree_free(tree);
    fclose(archive.file);
    archive.file = fmemopen(data, size, "r");
    archive.loading = true;
    tree = tree_load(&archive, search, &COMPONENTS_ENGINE);
    fclose(archive.file);
    free(data);
    return tree;
}

TEST(presolve, components_reach_the_optimum_across_a_checkpoint)
{
    int32_t split = 0;
    for (uint64_t seed = 0; seed < 3000; seed++) {
        struct bench bench;
        bench_begin(&bench, seed, 11, 6);
        split += largest_component(&bench.problem, &bench.arena) < problem_links(&bench.problem);
        bench.search.solve = exact_solve;
        struct tree *tree = components_tree(&bench.search);
        tree_grow(tree, 1);
        CU_ASSERT_FATAL((tree = saved_and_loaded(tree, &bench.search)) != NULL);
        tree_grow(tree, INT64_MAX);
        tree_free(tree);
        CU_ASSERT(has_its_value(&bench.problem, &bench.search.best));
        CU_ASSERT(bench.search.best.value == optimum_of(&bench.problem) &&
                  search_is_proven(&bench.search));
        arena_free(&bench.arena);
    }
    CU_ASSERT(split > 300);
}

TEST(presolve, a_search_with_a_cutoff_may_end_without_a_plan)
{
    int32_t unknown = 0;
    for (uint64_t seed = 0; seed < THINNED(1500); seed++) {
        struct bench bench;
        bench_begin(&bench, seed, 14, 40);
        const struct options options = {.engine = (int32_t)(seed % (ENGINE_GROUPS + 1)),
                                        .without = (uint32_t)(seed % 2) << TECHNIQUE_LOCAL_SEARCH};
        struct search *search = &bench.search;
        const int64_t optimum = optimum_of(&bench.problem),
                      cutoff = optimum - (int64_t)(seed / 2 % 2);
        search_start(search, &bench.problem, &options, &bench.arena);
        search_set_cutoff(search, cutoff);
        search->work_limit = seed % 5 ? INT64_MAX : 1;
        exact_solve(search);
        const enum search_outcome outcome = search_outcome(search);
        unknown += outcome == SEARCH_UNKNOWN;
        CU_ASSERT(search->bound >= optimum);
        CU_ASSERT(search_has_plan(search)
                      ? has_its_value(&bench.problem, &search->best) && cutoff < optimum
                      : search->best.count == 0);
        CU_ASSERT(search->work_limit == 1 ||
                  outcome == (cutoff < optimum ? SEARCH_OPTIMAL : SEARCH_INFEASIBLE));
        arena_free(&bench.arena);
    }
    CU_ASSERT(unknown > 0);
}
