#include "base/array.h"
#include "solve/unit/scale.h"
#include "test.h"

TEST(scale, decimals_become_the_smallest_whole_numbers)
{
    const double weights[] = {0.3, 0, 1.2, 0.1 + 0.5};
    const int64_t expected[] = {1, 0, 4, 2};
    const struct scale scale = scale_for(weights, COUNT_OF(weights));
    CU_ASSERT(scale.exact);
    for (size_t j = 0; j < COUNT_OF(weights); j++)
        CU_ASSERT_EQUAL(scale_to_search(&scale, weights[j]), expected[j]);
}

TEST(scale, no_weight_is_rounded_down_however_tiny)
{
    const double weights[] = {1e300, 3.14159265358979e290, 1e-300, 0};
    const struct scale scale = scale_for(weights, COUNT_OF(weights));
    CU_ASSERT_FALSE(scale.exact);
    for (size_t j = 0; j < COUNT_OF(weights); j++)
        CU_ASSERT(scale_to_user(&scale, scale_to_search(&scale, weights[j])) >= weights[j]);
    CU_ASSERT_EQUAL(scale_to_search(&scale, 0), 0);
}
