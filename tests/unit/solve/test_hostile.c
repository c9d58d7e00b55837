/* A seeded slice of the soak. */
#include "solve/cross_check.h"
#include "test.h"

#include <stdio.h>

static void check_slice(enum hostile_size size, const char *only, int32_t threads, uint64_t count)
{
    struct cross_check check = {.size = size, .only = only, .threads = threads};
    for (uint64_t seed = 0; seed < count; seed++)
        if (!cross_check_seed(&check, seed)) {
            printf("\nseed %llu: %s", (unsigned long long)seed, check.disagreement);
            CU_FAIL("the engines disagree");
        }
    for (int32_t c = 0; contender_name(c); c++)
        CU_ASSERT(check.proofs[c] > 0);
    arena_free(&check.arena);
}

TEST(hostile, small_instances_agree_with_enumeration)
{
    check_slice(HOSTILE_SMALL, NULL, 1, 20000);
    check_slice(HOSTILE_SMALL, "all", 1, 100);
}

TEST(hostile, engines_agree_on_mid_sized_instances)
{
    check_slice(HOSTILE_MID, NULL, 1, 300);
}

TEST(hostile, engines_agree_on_several_threads)
{
    check_slice(HOSTILE_MID, "all", 3, 4);
}
