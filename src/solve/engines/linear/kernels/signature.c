#include "solve/engines/linear/point_order.h"

#include "base/array.h"

static void distances(const struct signature *signatures, int32_t from, const int32_t *candidates,
                      int32_t count, int32_t *distance)
{
    const struct signature own = signatures[from];
    for (int32_t c = 0; c < count; c++) {
        int32_t bits = 0;
        for (size_t w = 0; w < COUNT_OF(own.word); w++)
            bits += __builtin_popcountll(own.word[w] ^ signatures[candidates[c]].word[w]);
        distance[c] = bits;
    }
}

const struct signature_kernel KERNEL(signature_kernel) = {distances};
