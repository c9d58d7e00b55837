#include "base/array.h"
#include "base/hash.h"
#include "check/prover/claim.h"
#include "failing_allocation.h"
#include "solve/bench.h"
#include "solve/engines/enumeration/enumeration.h"
#include "solve/engines/scores/scores.h"
#include "solve/judge.h"
#include "solve/plans/schedule_planner.h"
#include "solve/race/race.h"
#include "solve/schedule_soak.h"
#include "solve/search/kernel.h"
#include "solve/solver.h"
#include "test.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { SITES = 10, INTERVALS = 11, SWITCHES = 4 };

static const uint32_t NO_HEURISTICS = 1U << TECHNIQUE_LOCAL_SEARCH;
static const uint32_t NO_ENUMERATION = 1U << TECHNIQUE_ENUMERATION;

static int32_t size_of(uint32_t set)
{
    return __builtin_popcount(set);
}

static void draw_rules(struct schedule_case *drawn, uint64_t *random, bool switches)
{
    static const double costs[] = {0.001, 0.25, 1, 3, 10, 1.0 / 3, 1e18};
    struct options *options = &drawn->options;
    const int32_t kind = draw_below(random, 7), ends = draw_below(random, 3);
    if (switches)
        options->max_switches = (struct limit){true, draw_below(random, SWITCHES)};
    const bool draws_moves = !switches && options->move_cost == 0;
    if (draws_moves && kind < 4)
        options->max_moves = (struct limit){true, draw_below(random, 5) / 2 + (kind == 0)};
    if (draws_moves && kind >= 2)
        options->move_cost = costs[draw_below(random, COUNT_OF(costs))];
    options->cyclic = ends == 1;
    if (ends != 2)
        return;
    struct instance *instance = drawn->instance;
    const int32_t size =
        draw_below(random, 2) ? instance->k[0] : draw_below(random, instance->sites);
    instance->start = array_new(instance->sites, sizeof *instance->start);
    uint32_t start = 0;
    while (size_of(start) < size)
        start |= 1U << draw_below(random, instance->sites);
    for (int32_t i = 0; i < instance->sites; i++)
        instance->start[i] = start >> i & 1;
}

static void make_crisp(struct instance *instance)
{
    for (int32_t m = 0; m < instance->matrix_count; m++)
        for (int64_t e = 0; e < matrix_entry_count(&instance->matrices[m]); e++)
            instance->matrices[m].entries[e].degree = DEGREE_FULL;
}

static struct schedule_case draw_case(uint64_t seed, int32_t sites, struct options options,
                                      bool switches)
{
    uint64_t random = hash_mix(seed + 77);
    const int32_t intervals = 1 + draw_below(&random, seed % 16 == 1 ? INTERVALS : 5);
    struct schedule_case drawn = {judge_dynamic_instance(seed, sites, 24, intervals), options};
    struct instance *instance = drawn.instance;
    int32_t least = 0, most = 0;
    for (int32_t i = 0; i < instance->sites; i++) {
        least += instance_site_rule(instance, i) == SITE_REQUIRED;
        most += instance_site_rule(instance, i) != SITE_FORBIDDEN;
    }
    for (int32_t s = 1, varies = draw_below(&random, 3) == 0; varies && s < intervals; s++)
        instance->k[s] = draw_below(&random, 2) ? instance->k[s - 1]
                                                : least + draw_below(&random, most - least + 1);
    draw_rules(&drawn, &random, switches);
    /* The relaxation is so weak on fuzzy degrees that only the smallest would finish soon. */
    if (options.engine == ENGINE_LINEAR && instance->sites * intervals > 12)
        make_crisp(instance);
    return drawn;
}

static uint32_t set_of(const struct interval_result *result)
{
    uint32_t set = 0;
    for (int32_t t = 0; t < result->k; t++)
        set |= 1U << result->open[t];
    return set;
}

static void judge_schedules(struct options options, bool switches, bool proven, uint64_t count,
                            int32_t sites)
{
    for (uint64_t seed = 0; seed < THINNED(count); seed++) {
        const struct schedule_case drawn = draw_case(seed, sites, options, switches);
        const long double optimum = best_schedule(&drawn, NULL);
        struct error error;
        bool right = (solve_check(drawn.instance, &drawn.options, &error) == DMCLP_OK) ==
                     (optimum > -INFINITY);
        if (right && optimum > -INFINITY) {
            struct solution *solution = judge_solve(drawn.instance, &drawn.options, 1);
            right = accepts_schedule(&drawn, solution, optimum, proven);
            free(solution);
        }
        if (!right)
            printf("\nschedule of seed %llu, with the optimum %.17Lg", (unsigned long long)seed,
                   optimum);
        CU_ASSERT(right);
        instance_free(drawn.instance);
    }
}

TEST(schedules, tables_of_subsets_agree_with_comparing_all_layouts)
{
    judge_schedules((struct options){.without = NO_HEURISTICS}, false, true, 1500, 7);
    judge_schedules((struct options){.without = NO_HEURISTICS}, false, true, 100, 10);
}

TEST(schedules, lists_agree_with_enumeration)
{
    judge_schedules((struct options){.without = NO_HEURISTICS | NO_ENUMERATION}, false, true, 2500,
                    7);
}

TEST(schedules, lists_that_leave_layouts_out_agree_with_enumeration)
{
    judge_schedules((struct options){.without = NO_HEURISTICS | NO_ENUMERATION}, false, true, 150,
                    10);
}

TEST(schedules, the_relaxation_agrees_with_enumeration)
{
    judge_schedules((struct options){.engine = ENGINE_LINEAR, .without = NO_HEURISTICS}, false,
                    true, 1000, 6);
}

TEST(schedules, screening_keeps_the_calmest_schedule)
{
    const struct options options = {.engine = ENGINE_LINEAR,
                                    .move_cost = 0.001,
                                    .without = NO_HEURISTICS | 1U << TECHNIQUE_LAYOUT_LISTS};
    judge_schedules(options, false, true, 500, 7);
}

TEST(schedules, runs_agree_with_enumeration)
{
    judge_schedules((struct options){.without = NO_HEURISTICS}, true, true, 2000, 7);
}

TEST(schedules, agree_with_enumeration_with_the_heuristics_on)
{
    judge_schedules((struct options){.without = NO_ENUMERATION}, false, true, 1000, 7);
    judge_schedules((struct options){0}, true, true, 300, 7);
}

TEST(schedules, keep_the_rules_and_a_true_bound_under_limits)
{
    judge_schedules((struct options){.method = METHOD_LAGRANGE}, false, false, 300, 7);
    judge_schedules((struct options){.time_limit = 1e-9}, false, false, 200, 7);
    for (int64_t work = 1; work < 1000000; work *= 20)
        for (int switches = 0; switches < 2; switches++)
            judge_schedules((struct options){.work_limit = work}, switches, false, 150, 7);
}

static bool are_the_same(const struct solution *a, const struct solution *b)
{
    for (int32_t s = 0; s < a->intervals; s++)
        if (set_of(&a->results[s]) != set_of(&b->results[s]))
            return false;
    return a->results->work == b->results->work && a->results->bound == b->results->bound;
}

TEST(schedules, do_not_depend_on_threads_or_kernel)
{
    for (uint64_t seed = 0; seed < 60; seed++) {
        const struct options options = {.engine = seed % 3 == 0 ? ENGINE_LINEAR : ENGINE_AUTO,
                                        .without = seed % 2 * NO_ENUMERATION,
                                        .work_limit = 20000000};
        struct schedule_case drawn = draw_case(seed, 9, options, seed % 3 == 1);
        struct error error;
        if (solve_check(drawn.instance, &drawn.options, &error) == DMCLP_OK) {
            struct solution *one = judge_solve(drawn.instance, &drawn.options, 1);
            drawn.options.kernel = KERNEL_PORTABLE;
            struct solution *three = judge_solve(drawn.instance, &drawn.options, 3);
            CU_ASSERT(are_the_same(one, three));
            free(one);
            free(three);
        }
        instance_free(drawn.instance);
    }
}

TEST(schedules, resume_from_their_plan_and_bound)
{
    for (uint64_t seed = 0; seed < 400; seed++) {
        struct schedule_case drawn = draw_case(
            seed, 7, (struct options){.without = seed % 3 ? NO_ENUMERATION : 0}, seed % 4 == 0);
        const struct instance *instance = drawn.instance;
        const struct solve_request request = {.instance = instance, .options = &drawn.options};
        struct error error;
        if (solve_check(instance, &drawn.options, &error) == DMCLP_OK) {
            const long double optimum = best_schedule(&drawn, NULL);
            drawn.options.work_limit = 20000;
            struct solution *solution = judge_solve(instance, &drawn.options, 1);
            const struct totals before =
                solution_totals(solution->results, instance->times, instance->intervals);
            drawn.options.work_limit = 1;
            CU_ASSERT(solve_instance(&request, solution, &error) == DMCLP_OK);
            const struct totals after =
                solution_totals(solution->results, instance->times, instance->intervals);
            CU_ASSERT(after.integral >= before.integral - 1e-12 * fabs(before.integral));
            CU_ASSERT(after.bound <=
                      before.bound + 1e-12 * (fabs(before.bound) + before.total_weight));
            drawn.options.work_limit = 0;
            CU_ASSERT(solve_instance(&request, solution, &error) == DMCLP_OK);
            CU_ASSERT(accepts_schedule(&drawn, solution, optimum, true));
            free(solution);
        }
        instance_free(drawn.instance);
    }
}

TEST(schedules, report_each_failed_allocation)
{
    for (uint64_t seed = 1; seed < 13; seed++) {
        const struct options options = {.engine = seed % 3 == 0 ? ENGINE_LINEAR : ENGINE_AUTO,
                                        .without = seed % 2 * NO_ENUMERATION};
        const struct schedule_case drawn = draw_case(seed, 6, options, seed % 3 == 1);
        const struct solve_request request = {.instance = drawn.instance,
                                              .options = &drawn.options};
        const long double optimum = best_schedule(&drawn, NULL);
        for (long count = 0, failed = optimum > -INFINITY; failed; count += 1 + count / 16) {
            struct solution *solution = solution_new(drawn.instance);
            struct error error;
            allocation_fail_after(count);
            const dmclp_status status = solve_instance(&request, solution, &error);
            failed = allocation_has_failed();
            CU_ASSERT(status == DMCLP_OK ? accepts_schedule(&drawn, solution, optimum, !failed)
                                         : failed && status == DMCLP_E_MEMORY);
            free(solution);
        }
        instance_free(drawn.instance);
    }
}

static bool halt(const struct search *search, void *user)
{
    (void)search, (void)user;
    return true;
}

TEST(schedules, the_observer_can_halt_enumeration_and_the_fixed_layout)
{
    int32_t halts[2] = {0};
    for (uint64_t seed = 0; seed < 40; seed++) {
        struct bench bench;
        bench_begin(&bench, seed, SITES, 40);
        const struct problem problems[] = {bench.problem, bench.problem};
        const int32_t k[] = {bench.problem.k, bench.problem.k};
        bool usable[SITES];
        memset(usable, true, sizeof usable);
        const struct schedule_terms terms = {
            2, SITES, problems, k, usable, .most_moves = 1, .most_switches = UNLIMITED};
        struct schedule_problem schedule;
        struct search search;
        schedule_problem_new(&bench.arena, &terms, usable, &schedule);
        search_start(&search, &schedule.outline, bench.search.options, &bench.arena);
        schedule_begin(&search);
        search.observe = halt;
        search.traced = true;
        if (seed % 2) {
            CU_ASSERT_EQUAL(ENUMERATION_ENGINE.step(&search, NULL), schedule.outline.total);
        } else {
            struct fixed_layout fixed;
            search.solve = exact_solve;
            fixed_layout_start(&fixed, &search);
            fixed_layout_keep_up(&fixed, 0);
            fixed_layout_free(&fixed);
        }
        halts[seed % 2] += search.halted;
        arena_free(&bench.arena);
    }
    CU_ASSERT(halts[0] >= 10 && halts[1] >= 10);
}

TEST(schedules, the_second_prover_confirms_optima_and_refutes_lower_bounds)
{
    for (uint64_t seed = 0; seed < 600; seed++) {
        const struct schedule_case drawn = draw_case(seed, 6, (struct options){0}, seed % 3 == 0);
        const double optimum = (double)best_schedule(&drawn, NULL);
        struct solution *better = solution_new(drawn.instance);
        if (optimum > -INFINITY) {
            struct solution *solved = judge_solve(drawn.instance, &drawn.options, 1);
            double lower = optimum - 1e-6 * (1 + fabs(optimum));
            for (int32_t s = 0; s < solved->intervals; s++)
                lower -= 4e-9 * solved->results[s].reachable_weight;
            free(solved);
            CU_ASSERT(schedule_claim_prove(drawn.instance, &drawn.options, optimum, NULL, INFINITY,
                                           better) == PROOF_CONFIRMED);
            CU_ASSERT(schedule_claim_prove(drawn.instance, &drawn.options, lower, NULL, INFINITY,
                                           better) == PROOF_REFUTED);
        }
        free(better);
        instance_free(drawn.instance);
    }
}

/* Two sites that each cover one point, in two intervals. Site 1 is ahead by `lead` in the second.
 */
static struct instance *two_heavy_points(double weight, double lead)
{
    struct instance *instance = instance_new(2, 2, 2);
    struct matrix matrix = {0};
    for (int32_t j = 0; j < 2; j++) {
        matrix_add_point(&matrix, (struct row){&(struct entry){j, DEGREE_FULL}, 1});
        instance->k[j] = 1;
    }
    instance_set_matrix(instance, 0, &matrix);
    memcpy(instance->weights, (double[]){weight + lead, weight, weight, weight + lead},
           4 * sizeof(double));
    return instance;
}

TEST(schedules, the_solver_and_the_prover_tell_single_units_apart_near_2_to_the_53)
{
    const struct schedule_case drawn = {two_heavy_points(2e15, 3), {.move_cost = 2}};
    struct solution *solved = judge_solve(drawn.instance, &drawn.options, 1);
    struct solution *better = solution_new(drawn.instance);
    CU_ASSERT(accepts_schedule(&drawn, solved, 4e15 + 4, true));
    CU_ASSERT(schedule_claim_prove(drawn.instance, &drawn.options, 4e15 + 4, solved->results,
                                   INFINITY, better) == PROOF_CONFIRMED);
    solved->results[1].open[0] = 0;
    CU_ASSERT(schedule_claim_prove(drawn.instance, &drawn.options, 4e15 + 3, solved->results,
                                   INFINITY, better) == PROOF_REFUTED);
    free(solved);
    free(better);
    instance_free(drawn.instance);
}

TEST(schedules, lists_close_the_gap_after_the_prices_have_grown_worse)
{
    CU_ASSERT(schedule_soak_seed(&(struct schedule_soak){.threads = 1}, 43087));
}

TEST(schedules, a_slice_of_the_soak_finds_no_disagreement)
{
    struct schedule_soak soak = {.threads = 1};
    for (uint64_t seed = 0; seed < THINNED(1500); seed++) {
        const bool agreed = schedule_soak_seed(&soak, seed);
        if (!agreed)
            printf("\nschedule of seed %llu: %s", (unsigned long long)seed, soak.disagreement);
        CU_ASSERT(agreed);
    }
}

struct listed_sets {
    const struct problem *problem;
    uint8_t times[1 << 15];
    bool values_are_right;
};

static void count_listed(void *user, const struct listed_plan *plan)
{
    struct listed_sets *listed = user;
    uint32_t set = 0;
    for (int32_t t = 0; t < listed->problem->k; t++)
        set |= 1U << plan->sites[t];
    listed->times[set]++;
    listed->values_are_right &= value_of(listed->problem, set) == plan->value;
}

TEST(schedules, the_scores_engine_lists_each_layout_above_the_floor_once)
{
    for (uint64_t seed = 0; seed < 60; seed++) {
        struct bench bench;
        bench_begin(&bench, seed, seed % 6 ? 11 : 14, seed % 6 ? 40 : 400);
        int64_t bonus[15];
        for (int32_t i = 0; i < bench.problem.sites; i++)
            bonus[i] = 1 + (int64_t)(hash_mix(seed + i) % (seed % 3 * 20 + 1));
        struct problem priced;
        struct search search;
        if (bench.problem.k > 0) {
            schedule_bonus_problem(&bench.arena, &bench.problem, 1, bonus, &priced);
            search_start(&search, &priced, bench.search.options, &bench.arena);
            const int64_t best = optimum_of(&priced), floor = best - 1 - best / 8;
            struct listed_sets listed = {&priced, .values_are_right = true};
            search.best.value = floor;
            scores_list(&search, count_listed, &listed);
            for (uint32_t set = 0; set < 1U << priced.sites; set++)
                listed.values_are_right &= listed.times[set] == (size_of(set) == priced.k &&
                                                                 value_of(&priced, set) > floor);
            CU_ASSERT(listed.values_are_right && search.bound == floor);
        }
        arena_free(&bench.arena);
    }
}
