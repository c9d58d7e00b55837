/* A seeded slice of the soak. */
#include "solve/cross_check.h"
#include "test.h"

#include <stdio.h>

static void check_slice(struct cross_check check, uint64_t count)
{
    for (uint64_t seed = 0; seed < THINNED(count); seed++)
        if (!cross_check_seed(&check, seed)) {
            printf("\nseed %llu: %s", (unsigned long long)seed, check.disagreement);
            CU_FAIL("the engines disagree");
        }
    int64_t runs = 0, proofs = 0;
    for (int32_t c = 0; contender_name(c); c++) {
        runs += check.runs[c];
        proofs += check.proofs[c];
    }
    CU_ASSERT(runs >= (int64_t)THINNED(count) && proofs > runs / 4);
    arena_free(&check.arena);
}

TEST(hostile, small_instances_agree_with_enumeration)
{
    check_slice((struct cross_check){.size = HOSTILE_SMALL}, 20000);
    check_slice((struct cross_check){.size = HOSTILE_SMALL, .only = "all"}, 100);
}

TEST(hostile, engines_agree_on_mid_sized_instances)
{
    check_slice((struct cross_check){.size = HOSTILE_MID}, 200);
}

TEST(hostile, engines_agree_on_several_threads)
{
    check_slice(
        (struct cross_check){.size = HOSTILE_MID, .only = "all", .threads = 3, .work = 10000000},
        3);
}
