#include "solve/unit/separation.h"

#include "base/array.h"
#include "model/plan.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

struct ranked_site {
    long double score; /* its range holds any weight times a degree in units of 1e-9 */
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

static double multiplier(const struct instance *instance, enum multipliers multipliers,
                         int32_t interval, int32_t point)
{
    const size_t at = (size_t)interval * instance->points + point;
    if (multipliers == MULTIPLIERS_UNIFORM)
        return 1;
    return multipliers == MULTIPLIERS_TABLE ? instance->multipliers[at] : instance->weights[at];
}

/* All sites, best first, scored with degrees capped at `cap`. */
static struct ranked_site *rank_sites(const struct unit *unit, enum multipliers multipliers,
                                      int32_t cap, struct arena *arena)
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
            const long double mu = unit_factor(unit, s) * multiplier(instance, multipliers, s, j);
            const struct row row = matrix_point(instance_matrix(instance, s), j);
            for (int32_t e = 0; e < row.count; e++)
                sites[row.entries[e].site].score += mu * MIN(row.entries[e].degree, cap);
        }
    qsort(sites, instance->sites, sizeof *sites, by_rank);
    return sites;
}

bool separation_plan(const struct unit *unit, enum multipliers multipliers, struct arena *arena,
                     bool *open)
{
    const struct ranked_site *sites = rank_sites(unit, multipliers, DEGREE_FULL, arena);
    if (!sites)
        return false;
    memset(open, 0, unit->instance->sites * sizeof *open);
    for (int32_t t = 0; t < unit->k; t++)
        open[sites[t].site] = true;
    return true;
}

double separation_bound(const struct unit *unit, struct arena *arena)
{
    const struct ranked_site *sites = rank_sites(unit, MULTIPLIERS_WEIGHTS, COVER_THRESHOLD, arena);
    if (!sites)
        return INFINITY;
    long double sum = 0;
    for (int32_t t = 0; t < unit->k; t++)
        sum += sites[t].score;
    /* Each product and sum may have rounded down. Converting to double then rounds to the nearest,
     * which cannot pass a value that is itself a double. */
    const long double roundings =
        (long double)(unit->end - unit->first) * unit->instance->points + unit->k + 4;
    return (double)(sum / COVER_THRESHOLD * (1 + roundings * LDBL_EPSILON));
}

double separation_paper_dual(const struct instance *instance, int32_t interval, const bool *open)
{
    const double *weights = instance_weights(instance, interval);
    double dual = 0;
    for (int32_t j = 0; j < instance->points; j++) {
        const int64_t cover =
            plan_cover(matrix_point(instance_matrix(instance, interval), j), open);
        dual += weights[j] * (is_covered(cover) ? 1 : (double)cover / COVER_THRESHOLD);
    }
    return dual;
}
