#include "base/hash.h"
#include "solve/bench.h"
#include "solve/plans/greedy.h"
#include "solve/plans/local_search.h"
#include "solve/plans/planner.h"
#include "solve/race/race.h"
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
        bench.search.solve = exact_solve;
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

/* Sites on a ring, where each point sees a few that are close together. */
static void ring_problem(struct arena *arena, uint64_t seed, struct problem *problem)
{
    enum { SITES = 2500, POINTS = 3000, REACH = 3 };
    problem_reserve(arena, problem, SITES, 100 + 90 * (int32_t)seed, POINTS, POINTS * REACH);
    for (int32_t j = 0, fuzzy = (int32_t)(seed % 3); j < POINTS; j++) {
        const int32_t first = draw_below(&seed, SITES - REACH);
        for (int32_t n = 0; n < REACH; n++)
            problem_next_links(problem)[n] =
                (struct link){first + n, fuzzy ? 4 + draw_below(&seed, 1 + 10 / fuzzy) : 10};
        problem_add_point(problem, REACH, 10, 1 + draw_below(&seed, 50));
    }
    CU_ASSERT_FATAL(problem_finish(arena, problem) && greedy_is_sparse(problem));
}

static int64_t largest_of(const int64_t *gains, int32_t count)
{
    int64_t largest = 0;
    for (int32_t i = 0; i < count; i++)
        largest = gains[i] > largest ? gains[i] : largest;
    return largest;
}

TEST(plans, sparse_steps_gain_as_much_as_a_pass_over_all_sites)
{
    for (uint64_t seed = 0; seed < 6; seed++) {
        struct arena arena = {0};
        struct problem problem;
        struct layout layout;
        ring_problem(&arena, seed, &problem);
        layout_start(&layout, &problem, &arena);
        int64_t *gains = TAKE(&arena, int64_t, problem.sites);
        struct greedy greedy = greedy_start(&layout, &arena);
        while (layout.count < problem.k) {
            const int64_t before = layout.value, gain = largest_of(layout.gain, problem.sites);
            greedy_open(&greedy);
            CU_ASSERT(gain == 0 || layout.value == before + gain);
        }
        for (int32_t step = 0; step < 2 * problem.k; step++) {
            const int32_t old = layout.sites[step % problem.k];
            layout_gains_without(&layout, old, gains);
            const int64_t best = layout.value - gains[old] + largest_of(gains, problem.sites);
            greedy_swap(&greedy, step % problem.k);
            CU_ASSERT_EQUAL(layout.value, best);
        }
        int32_t *cover = TAKE_ZEROS(&arena, int32_t, problem.points);
        CU_ASSERT_EQUAL(problem_value(&problem, layout.sites, layout.count, cover), layout.value);
        arena_free(&arena);
    }
}

TEST(plans, tabu_search_values_its_plans_truly_and_mostly_finds_the_best)
{
    int32_t walks = 0, optima = 0;
    for (uint64_t seed = 0; seed < 600; seed++) {
        struct bench bench;
        bench_begin(&bench, seed, 14, 60);
        const struct problem *problem = &bench.problem;
        struct plan *start = &bench.search.best;
        if (problem->k > 0 && tabu_suits(problem)) {
            for (start->count = 0; start->count < problem->k; start->count++)
                start->sites[start->count] = start->count;
            struct plan found = {.sites = TAKE(&bench.arena, int32_t, problem->k)};
            tabu_search(&bench.search, &bench.arena, start, seed, 200000, &found);
            CU_ASSERT(has_its_value(problem, &found));
            optima += found.value == optimum_of(problem);
            walks++;
        }
        arena_free(&bench.arena);
    }
    CU_ASSERT(walks > 50 && optima > 0.9 * walks);
}
