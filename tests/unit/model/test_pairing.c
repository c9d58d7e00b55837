#include "base/hash.h"
#include "model/moves.h"
#include "model/spatial.h"
#include "test.h"

#include <math.h>
#include <stdlib.h>

/* The first sites are open in one interval, and all others in the next. */
static struct instance *two_layouts(int32_t before, int32_t after, enum metric metric)
{
    struct instance *instance = instance_new(before + after, 1, 2);
    instance->k[0] = before;
    instance->k[1] = after;
    instance->geometry =
        (struct geometry){metric, 6371000, calloc(before + after, sizeof(struct position)), NULL};
    return instance;
}

/* Checks that each site moves at most once, and that as many move as can. */
static double total_distance(const struct instance *instance)
{
    const int32_t before = instance->k[0], after = instance->k[1];
    struct solution *plans = solution_new(instance);
    for (int32_t s = 0; s < 2; s++) {
        plans->results[s].outcome = DMCLP_FEASIBLE;
        for (int32_t at = 0; at < instance->k[s]; at++)
            plans->results[s].open[at] = s * before + at;
    }
    struct arena arena = {0};
    struct relocation *moves;
    const int32_t count = relocations_into(instance, plans->results, 1, &arena, &moves);
    CU_ASSERT_EQUAL(count, before < after ? before : after);
    int32_t *uses = TAKE_ZEROS(&arena, int32_t, instance->sites);
    double total = 0;
    for (int32_t n = 0; n < count; n++) {
        CU_ASSERT(moves[n].from < before && moves[n].to >= before);
        CU_ASSERT(uses[moves[n].from]++ == 0 && uses[moves[n].to]++ == 0);
        total += moves[n].distance;
    }
    arena_free(&arena);
    free(plans);
    return total;
}

/* Pairs the closing sites from `from` on, of which `spare` may stay unpaired. */
static double least_by_enumeration(const struct instance *instance, int32_t from, int32_t spare,
                                   unsigned taken)
{
    if (from == instance->k[0])
        return 0;
    const struct geometry *geometry = &instance->geometry;
    double least =
        spare > 0 ? least_by_enumeration(instance, from + 1, spare - 1, taken) : INFINITY;
    for (int32_t to = instance->k[0]; to < instance->sites; to++)
        if (!(taken >> to & 1))
            least =
                fmin(least, spatial_distance(geometry, geometry->sites[from], geometry->sites[to]) +
                                least_by_enumeration(instance, from + 1, spare, taken | 1U << to));
    return least;
}

TEST(pairing, the_total_distance_is_the_least)
{
    for (uint64_t seed = 0; seed < 300; seed++) {
        uint64_t state = seed;
        const int32_t before = 1 + draw_below(&state, 6), after = 1 + draw_below(&state, 6);
        struct instance *instance =
            two_layouts(before, after, seed % 3 ? METRIC_EARTH : METRIC_PLANE);
        const double step = seed % 2 ? 0.1 : 8;
        for (int32_t site = 0; site < instance->sites; site++) {
            instance->geometry.sites[site].x = step * draw_below(&state, 10);
            instance->geometry.sites[site].y = step * draw_below(&state, 10);
        }
        const double least = least_by_enumeration(instance, 0, before - after, 0);
        CU_ASSERT_DOUBLE_EQUAL(total_distance(instance), least, 1e-9 * (1 + least));
        instance_free(instance);
    }
}

/* A cloud is shifted, so the least total is the shift for each move. Sites beyond it are left over.
 */
TEST(pairing, many_moves_one_way_are_paired_by_regions)
{
    enum { MOVES = 1500, SHIFT = 3000 };
    for (int32_t spare = 0; spare <= 40; spare += 40) {
        struct instance *instance = two_layouts(MOVES, MOVES + spare, METRIC_PLANE);
        struct position *sites = instance->geometry.sites;
        uint64_t state = 1;
        for (int32_t site = 0; site < MOVES; site++) {
            sites[site].x = draw_below(&state, 1000000) / 1e3;
            sites[site].y = draw_below(&state, 1000000) / 1e3;
            sites[2 * MOVES - 1 - site] = (struct position){sites[site].x + SHIFT, sites[site].y};
        }
        for (int32_t site = 2 * MOVES; site < instance->sites; site++)
            sites[site] = (struct position){9 * SHIFT, site % 1000};
        const double mean = total_distance(instance) / MOVES;
        CU_ASSERT(mean >= SHIFT - 1e-6 && mean < 1.001 * SHIFT);
        instance_free(instance);
    }
}
