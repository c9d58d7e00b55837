#include "solve/schedule/enumeration.h"

static void complete(const int32_t *degrees, int32_t count, size_t width, const int32_t *lack,
                     const int64_t *weight, int64_t secured, int64_t *values)
{
    for (int32_t row = 0; row < count; row++, degrees += width) {
        int64_t value = secured;
#pragma omp simd reduction(+ : value)
        for (size_t j = 0; j < width / LANES * LANES; j++)
            value += weight[j] & -(int64_t)(degrees[j] >= lack[j]);
        values[row] = value;
    }
}

static void raise_entries(int64_t *entries, const int64_t *others, size_t count)
{
#pragma omp simd
    for (size_t n = 0; n < count; n++)
        entries[n] = entries[n] > others[n] ? entries[n] : others[n];
}

const struct enumeration_kernel KERNEL(enumeration_kernel) = {complete, raise_entries};
