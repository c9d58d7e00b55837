/* The groups engine's kernel: the look-ahead, around the loops of one instruction set. */

#ifdef __AVX2__
#include "solve/engines/groups/kernels/slack_x86.h"
#else
#include "solve/engines/groups/kernels/slack_portable.h"
#endif

/* A quad goes to the first table with the top stake in it, so no lane is lost twice. */
static int32_t look_ahead(const struct slack_lanes *lanes, const struct case_table *tables,
                          int32_t count, int32_t margin, struct case_losses *losses)
{
    const struct slack_lanes local = *lanes; /* a store of bytes could alias the original */
    for (size_t first = 0; first < local.quads; first += QUAD_STEP)
        local.unowned[first / QUAD_STEP] &= find_top_stakes(&local, tables, count, first);
    for (int32_t t = 0; t < count; t++) {
        const struct case_table table = tables[t];
        case_sums sums = {0};
        for (size_t first = 0; first < local.quads; first += QUAD_STEP) {
            uint64_t *unowned = &local.unowned[first / QUAD_STEP];
            uint64_t owned = *unowned & find_equal(table.stakes + first, local.top_stakes + first);
            for (*unowned ^= owned; owned; owned &= owned - 1) {
                const size_t quad = first + (size_t)__builtin_ctzll(owned);
                sums = add_losses(sums, &table.quads[quad], local.coarse + QUAD * quad,
                                  local.weights + QUAD * quad);
            }
        }
        store_losses(&losses[t], sums);
        margin -= losses[t].least;
        if (margin < 0)
            return margin;
    }
    for (int32_t t = 0; t < count; t++)
        losses[t].viable = find_within(&losses[t], losses[t].least + margin);
    return margin;
}

const struct slack_kernel KERNEL(slack_kernel) = {replace, look_ahead};
