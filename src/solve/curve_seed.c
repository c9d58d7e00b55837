#include "solve/curve.h"

#include "model/exactness.h"
#include "model/layout.h"

#include <stdlib.h>
#include <string.h>

struct candidate {
    double gain;
    int32_t site;
};

static int by_gain(const void *left, const void *right)
{
    const struct candidate *a = left, *b = right;
    return a->gain != b->gain ? (a->gain < b->gain ? 1 : -1) : a->site - b->site;
}

/* Credits each site with the weight that it would newly cover in an interval. */
static void add_gains(const struct instance *instance, int32_t interval, const bool *open,
                      struct candidate *candidates)
{
    const double length = instance->times[interval + 1] - instance->times[interval];
    const double *weights = instance_weights(instance, interval);
    for (int32_t j = 0; j < instance->points; j++) {
        const struct row row = matrix_point(instance_matrix(instance, interval), j);
        const int64_t cover = layout_cover(row, open);
        for (int32_t at = 0; !is_covered(cover) && at < row.count; at++)
            if (is_covered(cover + row.entries[at].degree))
                candidates[row.entries[at].site].gain += length * weights[j];
    }
}

/* Opens the sites that add most on their own, over the intervals from `first` up to `end`. */
static void open_best(const struct instance *instance, int32_t first, int32_t end, int32_t missing,
                      struct candidate *candidates, bool *open)
{
    for (int32_t site = 0; site < instance->sites; site++)
        candidates[site] = (struct candidate){0, site};
    for (int32_t s = first; s < end; s++)
        add_gains(instance, s, open, candidates);
    qsort(candidates, instance->sites, sizeof *candidates, by_gain);
    for (const struct candidate *next = candidates; missing > 0; next++)
        if (!open[next->site] && instance_site_rule(instance, next->site) == SITE_FREE) {
            open[next->site] = true;
            missing--;
        }
}

static void write_start(const struct instance *instance, const bool *open, double bound,
                        struct interval_result *result)
{
    for (int32_t site = 0, count = 0; site < instance->sites; site++)
        if (open[site])
            result->open[count++] = site;
    result->outcome = DMCLP_FEASIBLE;
    result->bound = bound;
}

bool curve_seed(const struct instance *instance, const struct options *options,
                const struct solution *fewer, const struct solution *more, struct arena *arena,
                struct solution *start)
{
    struct candidate *candidates = TAKE(arena, struct candidate, instance->sites);
    bool *open = TAKE(arena, bool, instance->sites);
    struct partition partition;
    if (!partition_build(&partition, instance, options, arena))
        return false;
    for (const struct unit *unit = partition.units; unit < partition.units + partition.count;
         unit++) {
        const struct interval_result *base = &fewer->results[unit->first];
        memset(open, 0, instance->sites * sizeof *open);
        for (int32_t at = 0; at < base->k; at++)
            open[base->open[at]] = true;
        open_best(instance, unit->first, unit->end, unit->k - base->k, candidates, open);
        const double slack = exactness_of(unit, 0).exact ? 1 : 1 + OPTIMAL_TOLERANCE;
        for (int32_t s = unit->first; s < unit->end; s++)
            write_start(instance, open, slack * more->results[s].bound, &start->results[s]);
    }
    return true;
}
