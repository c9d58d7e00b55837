#include "solve/engines/enumeration/enumeration.h"

static void complete(const int32_t *degrees, int32_t count, size_t width, const int32_t *lack,
                     const uint32_t *digits, int32_t shift, int64_t *values)
{
    for (int32_t row = 0; row < count; row++, degrees += width) {
        uint32_t sum = 0;
#pragma omp simd reduction(+ : sum)
        for (size_t j = 0; j < width / LANES * LANES; j++)
            sum += digits[j] & (lack[j] > degrees[j] ? 0 : UINT32_MAX);
        values[row] += (int64_t)sum << shift;
    }
}

static void raise_entries(int64_t *entries, const int64_t *others, size_t count)
{
#pragma omp simd
    for (size_t n = 0; n < count; n++)
        entries[n] = entries[n] > others[n] ? entries[n] : others[n];
}

const struct enumeration_kernel KERNEL(enumeration_kernel) = {complete, raise_entries};
