#include "solve/unit/outcome.h"

#include "base/array.h"
#include "model/layout.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Scores are sums of integers, so that they are the same on every processor. Multipliers are scaled
 * until the largest has 64 bits, a degree has 30, and 33 are left for the number of terms. */
__extension__ typedef __int128 wide_score;
enum { MULTIPLIER_BITS = 64 };

struct ranked_site {
    wide_score score;
    int32_t site;
    int32_t standing; /* required sites come first and forbidden ones last */
};

static int by_rank(const void *left, const void *right)
{
    const struct ranked_site *a = left, *b = right;
    if (a->standing != b->standing)
        return a->standing - b->standing;
    if (a->score != b->score)
        return a->score > b->score ? -1 : 1;
    return a->site - b->site;
}

static double multiplier(const struct unit *unit, enum multipliers multipliers, int32_t interval,
                         int32_t point)
{
    const struct instance *instance = unit->instance;
    const size_t at = (size_t)interval * instance->points + point;
    const double *values =
        multipliers == MULTIPLIERS_TABLE ? instance->multipliers : instance->weights;
    return unit_factor(unit, interval) * (multipliers == MULTIPLIERS_UNIFORM ? 1 : values[at]);
}

/* The power of two by which the multipliers are scaled. */
static int scale_exponent(const struct unit *unit, enum multipliers multipliers)
{
    double largest = 0;
    for (int32_t s = unit->first; s < unit->end; s++)
        for (int32_t j = 0; j < unit->instance->points; j++)
            if (matrix_point(instance_matrix(unit->instance, s), j).count > 0)
                largest = MAX(largest, multiplier(unit, multipliers, s, j));
    return largest > 0 ? MULTIPLIER_BITS - 1 - ilogb(MIN(largest, DBL_MAX)) : 0;
}

/* Rounded up, so that a bound holds. */
static uint64_t scaled(double value, int exponent)
{
    return value > 0 ? (uint64_t)MAX(ceil(ldexp(MIN(value, DBL_MAX), exponent)), 1) : 0;
}

/* All sites, best first, scored with degrees capped at `cap`. */
static struct ranked_site *rank_sites(const struct unit *unit, enum multipliers multipliers,
                                      int exponent, int32_t cap, struct arena *arena)
{
    static const int32_t standings[] = {[SITE_REQUIRED] = 0, [SITE_FREE] = 1, [SITE_FORBIDDEN] = 2};
    const struct instance *instance = unit->instance;
    struct ranked_site *sites = TAKE(arena, struct ranked_site, instance->sites);
    if (!sites)
        return NULL;
    for (int32_t i = 0; i < instance->sites; i++)
        sites[i] = (struct ranked_site){0, i, standings[instance_site_rule(instance, i)]};
    for (int32_t s = unit->first; s < unit->end; s++)
        for (int32_t j = 0; j < instance->points; j++) {
            const struct row row = matrix_point(instance_matrix(instance, s), j);
            const wide_score mu =
                row.count > 0 ? scaled(multiplier(unit, multipliers, s, j), exponent) : 0;
            for (int32_t e = 0; e < row.count; e++)
                sites[row.entries[e].site].score += mu * MIN(row.entries[e].degree, cap);
        }
    qsort(sites, instance->sites, sizeof *sites, by_rank);
    return sites;
}

bool separation_plan(const struct unit *unit, enum multipliers multipliers, struct arena *arena,
                     bool *open)
{
    const struct ranked_site *sites =
        rank_sites(unit, multipliers, scale_exponent(unit, multipliers), DEGREE_FULL, arena);
    if (!sites)
        return false;
    memset(open, 0, unit->instance->sites * sizeof *open);
    for (int32_t t = 0; t < unit->k; t++)
        open[sites[t].site] = true;
    return true;
}

double separation_bound(const struct unit *unit, struct arena *arena)
{
    const int exponent = scale_exponent(unit, MULTIPLIERS_WEIGHTS);
    const struct ranked_site *sites =
        rank_sites(unit, MULTIPLIERS_WEIGHTS, exponent, COVER_THRESHOLD, arena);
    if (!sites)
        return INFINITY;
    wide_score sum = 0;
    for (int32_t t = 0; t < unit->k; t++)
        sum += (sites[t].score + COVER_THRESHOLD - 1) / COVER_THRESHOLD;
    /* Converting rounds to the nearest, which cannot pass a value that is itself a double. */
    return ldexp((double)sum, -exponent);
}

double separation_paper_dual(const struct instance *instance, int32_t interval, const bool *open)
{
    const double *weights = instance_weights(instance, interval);
    double dual = 0;
    for (int32_t j = 0; j < instance->points; j++) {
        const int64_t cover =
            layout_cover(matrix_point(instance_matrix(instance, interval), j), open);
        dual += weights[j] * (is_covered(cover) ? 1 : (double)cover / COVER_THRESHOLD);
    }
    return dual;
}
