#include "solve/plans/tables.h"

#include "solve/search/packs.h"

#include <math.h>
#include <string.h>

static void transfer(const struct tiling *tiling, const struct transfer *transfers, int32_t count)
{
    const struct tile *const tiles = tiling->tiles;
    const int32_t *const start = tiling->tile_start;
    for (int32_t n = 0; n < count; n++) {
        const struct transfer one = transfers[n];
        const pack weight = spread(one.weight);
        for (int32_t t = start[one.point], end = start[one.point + 1]; t < end; t++) {
            const struct tile tile = tiles[t];
            FOR_PACKS (p) {
                const pack share = blend(lanes_in(tile.members, p), weight, spread(0));
                PACK(one.from[tile.block], p) -= share;
                PACK(one.to[tile.block], p) += share;
            }
        }
    }
}

static int32_t best_position(const struct lanes *a, const struct lanes *b,
                             const struct site_draw *draw)
{
    struct lanes most, where;
    FOR_PACKS (p) {
        PACK(most, p) = spread(-INFINITY);
        PACK(where, p) = spread(0);
    }
    for (int32_t n = 0; n < draw->count; n++) {
        const int32_t block = draw->blocks[n];
        const float *draws = draw->noise + ((draw->first + n * LANES) & (NOISE_PERIOD - 1));
        FOR_PACKS (p) {
            pack noise;
            memcpy(&noise, draws + p * WIDTH, sizeof noise);
            const pack score = PACK(a[block], p) + PACK(b[block], p) + draw->temperature * noise;
            PACK(where, p) = blend(score > PACK(most, p), spread((float)block), PACK(where, p));
            PACK(most, p) = larger(PACK(most, p), score);
        }
    }
    int32_t best = 0;
    float peak = most.lane[0];
    for (int32_t lane = 1; lane < LANES; lane++) {
        best = most.lane[lane] > peak ? lane : best;
        peak = most.lane[lane] > peak ? most.lane[lane] : peak;
    }
    return (int32_t)where.lane[best] * LANES + best;
}

static int16_t largest_sum(const int16_t *a, const int16_t *b, int32_t length)
{
    int16_t most = INT16_MIN;
    for (int32_t n = 0; n < length / ROW_STEP * ROW_STEP; n++) {
        const int16_t sum = (int16_t)(a[n] + b[n]);
        most = (int16_t)(sum > most ? sum : most);
    }
    return most;
}

const struct table_kernel KERNEL(table_kernel) = {transfer, best_position, largest_sum};
