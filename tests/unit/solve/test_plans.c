#include "solve/bench.h"
#include "solve/plans/crisp_walk.h"
#include "solve/plans/planner.h"
#include "test.h"

#include <string.h>

static void find_first_plan(struct search *search)
{
    local_search(search, search->arena, &search->best, NULL, &search->best);
}

TEST(plans, are_valued_exactly_and_are_nearly_always_the_best)
{
    int32_t first_optimal = 0, optimal = 0;
    for (uint64_t seed = 0; seed < 500; seed++) {
        struct bench bench;
        bench_begin(&bench, seed, 12, 30);
        const int64_t optimum = optimum_of(&bench.problem);
        find_first_plan(&bench.search);
        first_optimal += bench.search.best.value == optimum;
        planner_run(&(struct planner){.search = &bench.search}, 100000);
        CU_ASSERT(has_its_value(&bench.problem, &bench.search.best));
        optimal += bench.search.best.value == optimum;
        arena_free(&bench.arena);
    }
    CU_ASSERT(optimal >= 490 && optimal > first_optimal);
}

static struct plan walk(struct bench *bench, const struct tiling *tiling, bool presses)
{
    const double temperature = 0.1 * (double)bench->search.best.value / bench->problem.k;
    struct plan plan = {.sites = TAKE(&bench->arena, int32_t, bench->problem.k)};
    crisp_walk(&bench->search, tiling, &bench->arena,
               &(struct cooling){1, 60000, temperature, temperature / 10}, presses, &plan);
    return plan;
}

/* Twenty sites fill more than one block. */
TEST(plans, the_crisp_walk_keeps_true_values_and_is_the_same_on_every_kernel)
{
    int32_t moved = 0;
    for (uint64_t seed = 0; seed < 600; seed++) {
        struct bench bench;
        struct tiling tiling;
        bench_begin(&bench, seed, 20, 60);
        find_first_plan(&bench.search);
        if (bench.search.best.count > 0 && crisp_walk_suits(&bench.problem)) {
            tiling_build(&bench.arena, &bench.problem, &tiling);
            const struct plan widest = walk(&bench, &tiling, seed % 2);
            CU_ASSERT(widest.count == 0 || has_its_value(&bench.problem, &widest));
            moved += widest.value >= bench.search.best.value;
            while (bench.search.kernel-- > KERNEL_PORTABLE) {
                const struct plan other = walk(&bench, &tiling, seed % 2);
                CU_ASSERT(other.count == widest.count &&
                          memcmp(other.sites, widest.sites, other.count * sizeof(int32_t)) == 0);
            }
        }
        arena_free(&bench.arena);
    }
    CU_ASSERT(moved > 60);
}
