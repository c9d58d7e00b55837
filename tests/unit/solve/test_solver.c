#include "base/array.h"
#include "model/layout.h"
#include "solve/judge.h"
#include "solve/solver.h"
#include "test.h"

#include <stdlib.h>
#include <string.h>

TEST(solver, exact_agrees_with_enumeration)
{
    judge_options((struct options){0}, true, 3000, 11, 30);
}

TEST(solver, separation_brackets_the_optimum)
{
    judge_options((struct options){.method = METHOD_SEPARATION}, false, 1500, 9, 20);
    judge_options((struct options){.method = METHOD_SEPARATION, .multipliers = MULTIPLIERS_UNIFORM},
                  false, 300, 9, 20);
}

TEST(solver, limits_leave_a_plan_and_a_true_bound)
{
    for (enum engine_choice engine = ENGINE_AUTO; engine <= ENGINE_CLUSTERS; engine++) {
        for (int64_t work = 1; work < 100000; work *= 12)
            judge_options((struct options){.engine = engine, .work_limit = work}, false, 60, 13,
                          40);
        judge_options((struct options){.engine = engine, .gap = 0.3}, false, 60, 13, 40);
        judge_options((struct options){.engine = engine, .time_limit = 1e-12}, false, 60, 13, 40);
    }
}

TEST(solver, each_interval_is_optimal_and_twins_cost_nothing)
{
    int twins = 0;
    const struct options options = {0};
    for (uint64_t seed = 0; seed < 200; seed++) {
        struct instance *instance = judge_dynamic_instance(seed, 9, 20, 4);
        struct solution *solution = judge_solve(instance, &options, 1 + (int32_t)(seed % 3));
        struct arena arena = {0};
        struct partition partition;
        CU_ASSERT_FATAL(partition_build(&partition, instance, &options, &arena));
        for (int32_t s = 0; s < instance->intervals; s++) {
            CU_ASSERT(solution->results[s].outcome == DMCLP_OPTIMAL &&
                      judge_accepts(instance, s, &solution->results[s]));
            if (partition.units[partition.unit_of[s]].first != s) {
                CU_ASSERT_EQUAL(solution->results[s].work, 0);
                twins++;
            }
        }
        arena_free(&arena);
        free(solution);
        instance_free(instance);
    }
    CU_ASSERT(twins > 50);
}

TEST(solver, fixed_finds_the_best_single_layout)
{
    for (uint64_t seed = 0; seed < 600; seed++) {
        struct instance *instance = judge_dynamic_instance(seed, 9, 20, 3);
        const struct options options = {.fixed = true, .method = (int32_t)(seed % 3)};
        struct solution *solution = judge_solve(instance, &options, 1);
        const struct totals totals = solution_totals(solution->results, instance->times, 3);
        const double optimum = judge_optimum(instance, 0, 3), least = optimum * (1 - 1e-9);
        CU_ASSERT(totals.integral <= optimum && totals.bound * instance->times[3] >= least);
        CU_ASSERT(totals.outcome == DMCLP_OPTIMAL ? totals.integral >= least
                                                  : options.method != METHOD_EXACT);
        for (const struct interval_result *one = solution->results; one < solution->results + 3;
             one++)
            CU_ASSERT(one->value <= one->bound && one->bound <= one->reachable_weight * (1 + 1e-9));
        CU_ASSERT(memcmp(solution->results[0].open, solution->results[2].open,
                         instance->k[0] * sizeof(int32_t)) == 0);
        free(solution);
        instance_free(instance);
    }
}

TEST(solver, a_stopped_solve_carries_on_to_the_optimum)
{
    int interrupted = 0;
    for (uint64_t seed = 0; seed < 300; seed++) {
        struct instance *instance = judge_instance(seed, 12, 40);
        struct solution *solution = solution_new(instance);
        atomic_int stop = 1;
        const struct solve_request request = {
            .instance = instance, .options = &(struct options){0}, .stop = &stop};
        struct error error;
        CU_ASSERT(solve_instance(&request, solution, &error) == DMCLP_OK);
        CU_ASSERT(judge_accepts(instance, 0, solution->results));
        interrupted += solution->results->interrupted;
        stop = 0;
        CU_ASSERT(solve_instance(&request, solution, &error) == DMCLP_OK);
        CU_ASSERT(judge_accepts(instance, 0, solution->results));
        CU_ASSERT(solution->results->outcome == DMCLP_OPTIMAL && !solution->results->interrupted);
        free(solution);
        instance_free(instance);
    }
    CU_ASSERT(interrupted > 50);
}

TEST(solver, reachable_weight_is_what_some_plan_covers)
{
    for (uint64_t seed = 0; seed < 200; seed++) {
        struct instance *instance = judge_instance(seed, 8, 12);
        struct solution *solution = judge_solve(instance, &(struct options){0}, 1);
        double weights[12], reachable = 0;
        memcpy(weights, instance->weights, instance->points * sizeof *weights);
        for (int32_t j = 0; j < instance->points; j++) {
            memset(instance->weights, 0, instance->points * sizeof *weights);
            instance->weights[j] = weights[j];
            reachable += judge_optimum(instance, 0, 1);
        }
        CU_ASSERT_EQUAL(solution->results->reachable_weight, reachable);
        free(solution);
        instance_free(instance);
    }
}
