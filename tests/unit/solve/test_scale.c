#include "base/array.h"
#include "model/exactness.h"
#include "solve/unit/translate.h"
#include "test.h"

TEST(scale, decimals_become_the_smallest_whole_numbers)
{
    const double weights[] = {0.3, 0, 1.2, 0.1 + 0.5};
    const int64_t expected[] = {1, 0, 4, 2};
    const struct scale scale = scale_for(weights, COUNT_OF(weights), 61);
    CU_ASSERT(scale.exact);
    for (size_t j = 0; j < COUNT_OF(weights); j++)
        CU_ASSERT_EQUAL(scale_to_search(&scale, weights[j]), expected[j]);
}

TEST(scale, no_weight_is_rounded_down_however_tiny)
{
    const double weights[] = {1e300, 3.14159265358979e290, 1e-300, 0};
    const struct scale scale = scale_for(weights, COUNT_OF(weights), 61);
    CU_ASSERT_FALSE(scale.exact);
    for (size_t j = 0; j < COUNT_OF(weights); j++)
        CU_ASSERT(scale_to_user(&scale, scale_to_search(&scale, weights[j])) >= weights[j]);
    CU_ASSERT_EQUAL(scale_to_search(&scale, 0), 0);
}

TEST(scale, decimals_are_counted_without_a_tolerance)
{
    CU_ASSERT_EQUAL(decimal_power((double[]){3, 1e15}, 2, 1), 1);
    CU_ASSERT_EQUAL(decimal_power((double[]){0.5, 1000000000000.01}, 2, 1), 100);
    CU_ASSERT_EQUAL(decimal_power((double[]){-0.000001}, 1, 1), 1e6);
    CU_ASSERT_EQUAL(decimal_power((double[]){0.1 + 0.2}, 1, 1), 0);
    CU_ASSERT_EQUAL(decimal_power((double[]){0.0000001}, 1, 1), 0);
}
