#include "solve/hostile.h"

#include "base/array.h"
#include "base/hash.h"
#include "model/coverage.h"

#include <stdlib.h>

enum { BROAD_EVERY = 256 };

enum hostile_layout { SPARSE, LINE, LATTICE, ISLANDS, WIDE_POINTS, LAYOUTS };
enum hostile_degrees {
    ALL_FULL,
    NEARLY_FULL,
    ANY_DEGREE,
    SMALL_DEGREES,
    HALVES_AND_THIRDS,
    ROUNDED_UP_IN_BYTES,
    AT_THE_THRESHOLD,
    BY_DISTANCE,
    DEGREE_KINDS
};
enum hostile_weights { ONES, FEW_VALUES, HUNDREDS, MAGNITUDES, HUGE_NEAR_TIES, WEIGHT_KINDS };

struct hostile_drawing {
    uint64_t random;
    enum hostile_layout layout;
    enum hostile_degrees degrees;
    int32_t seen; /* about how many sites a point sees */
};

static int32_t between(struct hostile_drawing *drawing, int32_t least, int32_t most)
{
    return least + draw_below(&drawing->random, most - least + 1);
}

/* `nearness` runs from 1 down to 0, in thousandths. */
static int32_t draw_degree(struct hostile_drawing *drawing, int32_t nearness)
{
    static const int32_t steps[] = {500000000, 500000000, 333333333,
                                    333333333, 666666667, DEGREE_FULL};
    const int32_t parts = between(drawing, 1, 4);
    switch (drawing->degrees) {
    case ALL_FULL:
        return DEGREE_FULL;
    case NEARLY_FULL:
        return parts > 1 ? DEGREE_FULL : between(drawing, 1, DEGREE_FULL);
    case ANY_DEGREE:
        return between(drawing, 1, DEGREE_FULL);
    case SMALL_DEGREES:
        return between(drawing, 1, DEGREE_FULL / 2);
    case HALVES_AND_THIRDS:
        return steps[between(drawing, 0, COUNT_OF(steps) - 1)];
    case ROUNDED_UP_IN_BYTES: /* so many parts fall short by under 1%, and a crumb makes that up */
        return between(drawing, 0, 3) ? DEGREE_FULL / parts - between(drawing, 0, 2000000)
                                      : between(drawing, 1, 20000000);
    case AT_THE_THRESHOLD:
        return between(drawing, 0, 5) ? COVER_THRESHOLD / parts + between(drawing, -1, 1)
                                      : between(drawing, 1, 2);
    default:
        return MIN(nearness * 3 / 2 + 1, 1000) * (DEGREE_FULL / 1000);
    }
}

/* As for draw_degree, or negative if the point does not see the site. `place` is a site. */
static int32_t draw_nearness(struct hostile_drawing *drawing, int32_t sites, int32_t site,
                             int32_t point, int32_t place)
{
    const int32_t seen = drawing->seen, apart = abs(site - place), side = sites < 16 ? 3 : 6;
    switch (drawing->layout) {
    case LINE:
        return 1000 - 2000 * MIN(apart, sites - apart) / seen;
    case LATTICE:
        return 1000 - 1000 * (abs(site / side - place / side) + abs(site % side - place % side)) /
                          (1 + seen / 4);
    case ISLANDS:
        return site / (seen + 1) == place / (seen + 1) ? between(drawing, -400, 1000) : -1;
    default: {
        const bool wide = drawing->layout == WIDE_POINTS && point < 3;
        return between(drawing, 1, sites) <= (wide ? 36 : seen) ? between(drawing, 0, 1000) : -1;
    }
    }
}

static int64_t draw_weight(struct hostile_drawing *drawing, enum hostile_weights kind)
{
    int64_t weight = between(drawing, 1, kind == ONES ? 1 : kind == HUNDREDS ? 500 : 9);
    for (int32_t zeros = kind == MAGNITUDES ? between(drawing, 0, 12) : 0; zeros > 0; zeros--)
        weight = 10 * weight / (zeros == 12 ? 9 : 1);
    return weight + (kind == HUGE_NEAR_TIES && between(drawing, 0, 2) ? 1000000000000 : 0);
}

static void draw_sizes(struct hostile *hostile, enum hostile_size size,
                       struct hostile_drawing *drawing)
{
    const bool large = between(drawing, 0, 7) == 0, long_rows = between(drawing, 0, 15) == 0;
    const int32_t sites = hostile->sites = size == HOSTILE_SMALL
                                               ? between(drawing, large ? 1 : 6, large ? 14 : 11)
                                               : between(drawing, 15, large ? HOSTILE_SITES : 40);
    hostile->points = long_rows ? between(drawing, 1, HOSTILE_POINTS)
                                : between(drawing, 1 + sites / 2, 2 * sites);
    hostile->k = between(drawing, 0, 3) ? between(drawing, 1 + sites / 8, 1 + sites / 2)
                                        : between(drawing, 1, sites);
}

/* Enough sites times points for the pair bound, and a k that enumeration can still afford. */
static void make_broad(struct hostile *hostile, struct hostile_drawing *drawing)
{
    hostile->sites = between(drawing, 17, 21);
    hostile->points = between(drawing, HOSTILE_POINTS - 12, HOSTILE_POINTS);
    hostile->k = between(drawing, 3, 7);
    drawing->seen = between(drawing, 4, 10);
}

void hostile_draw(struct hostile *hostile, enum hostile_size size, uint64_t seed)
{
    struct hostile_drawing drawing = {.random = hash_mix(2 * seed + size)};
    drawing.layout = between(&drawing, 0, LAYOUTS - 1);
    drawing.degrees = between(&drawing, 0, DEGREE_KINDS - 1);
    drawing.seen = between(&drawing, 2, size == HOSTILE_SMALL ? 5 : 8);
    draw_sizes(hostile, size, &drawing);
    if (size == HOSTILE_SMALL && seed % BROAD_EVERY == BROAD_EVERY - 1)
        make_broad(hostile, &drawing);
    const enum hostile_weights weights = between(&drawing, 0, WEIGHT_KINDS - 1);
    const bool twins = between(&drawing, 0, 5) == 0;
    for (int32_t j = 0; j < hostile->points; j++) {
        hostile->weight[j] = draw_weight(&drawing, weights);
        const int32_t place = drawing.layout == LATTICE ? j % hostile->sites
                                                        : between(&drawing, 0, hostile->sites - 1);
        for (int32_t i = 0; i < hostile->sites; i++) {
            const int32_t nearness = draw_nearness(&drawing, hostile->sites, i, j, place);
            hostile->degree[i][j] = twins && i % 3 == 2 ? hostile->degree[i - 1][j]
                                    : nearness >= 0     ? draw_degree(&drawing, nearness)
                                                        : 0;
        }
    }
}

int64_t hostile_value(const struct hostile *hostile, const int32_t *sites, int32_t count)
{
    bool open[HOSTILE_SITES] = {false};
    if (count > hostile->k)
        return -1;
    for (int32_t t = 0; t < count; t++) {
        if (sites[t] < 0 || sites[t] >= hostile->sites || open[sites[t]])
            return -1;
        open[sites[t]] = true;
    }
    int64_t value = 0;
    for (int32_t j = 0; j < hostile->points; j++) {
        int64_t cover = 0;
        for (int32_t t = 0; t < count; t++)
            cover += hostile->degree[sites[t]][j];
        value += is_covered(cover) ? hostile->weight[j] : 0;
    }
    return value;
}

/* Tries every way to complete the plan with sites from `first` on. `lack` is per point. */
static void enumerate(const struct hostile *hostile, int32_t first, const int32_t *lack,
                      struct hostile_plan *plan, struct hostile_plan *best)
{
    const int32_t points = hostile->points, left = hostile->k - plan->count;
    for (int32_t i = first; i + left <= hostile->sites; i++) {
        const int32_t *degree = hostile->degree[i];
        plan->sites[plan->count++] = i;
        if (left > 1) {
            int32_t next[HOSTILE_POINTS];
            for (int32_t j = 0; j < points; j++)
                next[j] = MAX(lack[j] - degree[j], 0);
            enumerate(hostile, i + 1, next, plan, best);
        } else {
            int64_t value = 0;
            for (int32_t j = 0; j < points; j++)
                value += -(int64_t)(degree[j] >= lack[j]) & hostile->weight[j];
            if ((plan->value = value) > best->value)
                *best = *plan;
        }
        plan->count--;
    }
}

struct hostile_plan hostile_optimum(const struct hostile *hostile)
{
    struct hostile_plan plan = {0}, best = {0};
    int32_t lack[HOSTILE_POINTS];
    for (int32_t j = 0; j < HOSTILE_POINTS; j++)
        lack[j] = COVER_THRESHOLD;
    enumerate(hostile, 0, lack, &plan, &best);
    return best;
}
