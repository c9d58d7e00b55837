#include "solve/judge.h"
#include "test.h"

#include <stdlib.h>

/* With no local search, the engine must find each optimum itself. */
enum { ALONE = 1U << TECHNIQUE_LOCAL_SEARCH };

TEST(linear, agrees_with_enumeration)
{
    judge_options((struct options){.engine = ENGINE_LINEAR, .without = ALONE}, true, 300, 12, 40);
}

TEST(linear, agrees_with_enumeration_under_cuts)
{
    judge_options((struct options){.engine = ENGINE_CUTS, .without = ALONE}, true, 500, 12, 40);
}

TEST(linear, multiplier_search_brackets_the_optimum)
{
    judge_options((struct options){.method = METHOD_LAGRANGE}, false, 500, 10, 30);
}

TEST(linear, multiplier_search_never_loses_to_separation)
{
    for (uint64_t seed = 0; seed < 500; seed++) {
        struct instance *instance = judge_instance(seed, 14, 40);
        struct solution *searched =
            judge_solve(instance, &(struct options){.method = METHOD_LAGRANGE}, 1);
        struct solution *separated =
            judge_solve(instance, &(struct options){.method = METHOD_SEPARATION}, 1);
        CU_ASSERT(searched->results->value >= separated->results->value * (1 - 1e-9));
        free(searched);
        free(separated);
        instance_free(instance);
    }
}
