#include "base/hash.h"
#include "model/partition.h"
#include "test.h"

#include <stdlib.h>

/* No matrix is needed: twins are told by its number. */
static struct instance *few_kinds_of_interval(uint64_t seed, int32_t intervals)
{
    struct instance *instance = instance_new(3, 2, intervals);
    for (int32_t s = 0; s < intervals; s++) {
        instance->k[s] = 1 + draw_below(&seed, 2);
        instance->matrix_of[s] = draw_below(&seed, 2);
        instance_weights(instance, s)[1] = draw_below(&seed, 3);
    }
    return instance;
}

static int32_t first_equal(const struct instance *instance, int32_t s)
{
    int32_t t = 0;
    while (instance->k[t] != instance->k[s] || instance->matrix_of[t] != instance->matrix_of[s] ||
           instance_weights(instance, t)[1] != instance_weights(instance, s)[1])
        t++;
    return t;
}

TEST(partition, each_interval_is_settled_by_the_first_that_equals_it)
{
    for (int32_t intervals = 1; intervals < 60; intervals++) {
        struct instance *instance = few_kinds_of_interval(intervals, intervals);
        struct solution *solution = solution_new(instance);
        struct arena arena = {0};
        struct partition partition;
        CU_ASSERT_FATAL(partition_build(&partition, instance, &(struct options){0}, &arena));
        for (int32_t u = 0; u < partition.count; u++) {
            const struct unit *unit = &partition.units[u];
            const struct interval_result result = {
                .k = unit->k, .open = (int32_t[]){unit->first, 0}, .work = 1};
            unit_settle(unit, &result, solution);
        }
        for (int32_t s = 0; s < intervals; s++) {
            const int32_t first = first_equal(instance, s);
            CU_ASSERT_EQUAL(partition.units[partition.unit_of[s]].first, first);
            CU_ASSERT_EQUAL(solution->results[s].open[0], first);
            CU_ASSERT_EQUAL(solution->results[s].work, s == first);
        }
        arena_free(&arena);
        free(solution);
        instance_free(instance);
    }
}

TEST(partition, fixed_is_one_unit_without_twins)
{
    struct instance *instance = few_kinds_of_interval(1, 30);
    struct arena arena = {0};
    struct partition partition;
    CU_ASSERT_FATAL(
        partition_build(&partition, instance, &(struct options){.fixed = true}, &arena));
    CU_ASSERT(partition.count == 1 && partition.unit_of[29] == 0);
    CU_ASSERT(partition.units->kind == UNIT_FIXED && unit_intervals(partition.units) == 30);
    CU_ASSERT_EQUAL(partition.units->twin_count, 0);
    arena_free(&arena);
    instance_free(instance);
}
