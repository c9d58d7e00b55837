#include "solve/bench.h"

#include "solve/judge.h"
#include "solve/unit/translate.h"
#include "test.h"

static const struct options DEFAULTS = {0};

void bench_begin(struct bench *bench, uint64_t seed, int32_t sites, int32_t points)
{
    struct instance *instance = judge_instance(seed, sites, points);
    const struct unit unit = unit_spanning(instance, 0, 1);
    struct error error;
    bench->arena = (struct arena){0};
    struct translation translation = translation_start(&unit, &DEFAULTS, &bench->arena);
    CU_ASSERT_FATAL(unit_problem(&translation, &bench->arena, &bench->problem, &error) == DMCLP_OK);
    CU_ASSERT_FATAL(search_start(&bench->search, &bench->problem, &DEFAULTS, &bench->arena));
    instance_free(instance);
}

bool covers(const struct problem *problem, uint32_t set, int32_t point)
{
    int64_t cover = 0;
    FOR_LINKS (link, &problem->of_point, point)
        cover += set >> link->other & 1 ? link->degree : 0;
    return cover >= problem->need[point];
}

int64_t value_of(const struct problem *problem, uint32_t set)
{
    int64_t value = problem->secured;
    for (int32_t j = 0; j < problem->points; j++)
        value += covers(problem, set, j) ? problem->weight[j] : 0;
    return value;
}

int64_t optimum_of(const struct problem *problem)
{
    int64_t best = 0;
    for (uint32_t set = 0; set < 1U << problem->sites; set++)
        if (__builtin_popcount(set) == problem->k && value_of(problem, set) > best)
            best = value_of(problem, set);
    return best;
}

bool has_its_value(const struct problem *problem, const struct plan *plan)
{
    uint32_t set = 0;
    for (int32_t t = 0; t < plan->count; t++)
        set |= 1U << plan->sites[t];
    return __builtin_popcount(set) == plan->count && plan->count <= problem->k &&
           value_of(problem, set) == plan->value;
}
