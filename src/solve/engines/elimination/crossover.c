#include "solve/engines/elimination/pricing.h"

#include "solve/engines/elimination/tuning.h"

#include <stdlib.h>
#include <string.h>

/* What changes when the region's sites are taken from the other plan. */
struct region {
    int32_t first, end; /* in the list of sites */
    int32_t count;
    int64_t value;
};

struct difference {
    const struct site_set *base, *other;
    int32_t *sites, site_count;
    bool *site_seen, *point_seen;
    struct region *regions;
    int32_t region_count;
};

/* A point that the common sites cover joins nothing. */
static void visit_point(const struct problem *problem, struct difference *difference, int32_t point,
                        struct region *region)
{
    const bool *base = difference->base->open, *other = difference->other->open;
    int64_t common = 0, before = 0, after = 0;
    FOR_LINKS (link, &problem->of_point, point) {
        common += (base[link->other] & other[link->other]) * link->degree;
        before += base[link->other] * link->degree;
        after += other[link->other] * link->degree;
    }
    const int64_t need = problem->need[point];
    if (common >= need)
        return;
    region->value += ((after >= need) - (before >= need)) * problem->weight[point];
    FOR_LINKS (link, &problem->of_point, point)
        if (base[link->other] != other[link->other] && !difference->site_seen[link->other]) {
            difference->site_seen[link->other] = true;
            difference->sites[difference->site_count++] = link->other;
        }
}

static void add_region(struct crossover *crossover, struct difference *difference, int32_t seed)
{
    const struct problem *problem = crossover->problem;
    struct region region = {.first = difference->site_count};
    difference->site_seen[seed] = true;
    difference->sites[difference->site_count++] = seed;
    for (region.end = region.first; region.end < difference->site_count; region.end++) {
        const int32_t site = difference->sites[region.end];
        region.count += difference->other->open[site] ? 1 : -1;
        FOR_LINKS (link, &problem->of_site, site)
            if (!difference->point_seen[link->other]) {
                difference->point_seen[link->other] = true;
                visit_point(problem, difference, link->other, &region);
                crossover->work +=
                    CROSSOVER_LINK_WORK * list_length(&problem->of_point, link->other);
            }
    }
    difference->regions[difference->region_count++] = region;
}

static bool find_regions(struct crossover *crossover, struct difference *difference)
{
    const struct problem *problem = crossover->problem;
    difference->sites = TAKE(crossover->arena, int32_t, problem->sites);
    difference->regions = TAKE(crossover->arena, struct region, problem->sites);
    difference->site_seen = TAKE_ZEROS(crossover->arena, bool, problem->sites);
    difference->point_seen = TAKE_ZEROS(crossover->arena, bool, problem->points);
    if (crossover->arena->failed)
        return false;
    for (int32_t i = 0; i < problem->sites; i++)
        if (difference->base->open[i] != difference->other->open[i] && !difference->site_seen[i])
            add_region(crossover, difference, i);
    crossover->work += problem->sites;
    return true;
}

/* Takes the region from the plan that the set does not follow there now. */
static void flip(const struct difference *difference, struct region *region, struct site_set *set)
{
    for (int32_t n = region->first; n < region->end; n++)
        set->open[difference->sites[n]] ^= true;
    set->count += region->count;
    set->value += region->value;
    region->count = -region->count;
    region->value = -region->value;
}

void crossover_improve(struct crossover *crossover, struct site_set *set,
                       const struct site_set *other, int64_t price, int32_t shift)
{
    const struct arena_mark mark = crossover->arena->top;
    struct difference difference = {.base = set, .other = other};
    if (!find_regions(crossover, &difference))
        return;
    for (int32_t r = 0; r < difference.region_count; r++) {
        struct region *region = &difference.regions[r];
        const int64_t gain = region->value * ((int64_t)1 << shift);
        if (gain > (__int128_t)price * region->count)
            flip(&difference, region, set);
    }
    arena_rewind(crossover->arena, mark);
}

/* By falling gain for each site. Among equals the large come first, which the small then top up. */
static int compare_regions(const void *first, const void *second)
{
    const struct region *a = first, *b = second;
    const __int128_t lead = (__int128_t)a->value * b->count - (__int128_t)b->value * a->count;
    if (lead != 0)
        return lead > 0 ? -1 : 1;
    return a->count != b->count ? b->count - a->count : a->first - b->first;
}

int64_t crossover_fill(struct crossover *crossover, const struct site_set *smaller,
                       const struct site_set *larger, int32_t shift, struct site_set *plan)
{
    const struct problem *problem = crossover->problem;
    const struct arena_mark mark = crossover->arena->top;
    struct difference difference = {.base = smaller, .other = larger};
    *plan = (struct site_set){memcpy(plan->open, smaller->open, problem->sites), smaller->count,
                              smaller->value};
    if (!find_regions(crossover, &difference))
        return 0;
    int32_t choices = 0;
    for (int32_t r = 0; r < difference.region_count; r++) {
        struct region *region = &difference.regions[r];
        if (region->count < 0 || (region->count == 0 && region->value > 0))
            flip(&difference, region, plan);
        if (region->value > 0)
            difference.regions[choices++] = *region;
    }
    qsort(difference.regions, choices, sizeof *difference.regions, compare_regions);
    crossover->work += CROSSOVER_REGION_WORK * choices;
    int64_t margin = -1;
    for (struct region *region = difference.regions; region < difference.regions + choices;
         region++)
        if (plan->count + region->count <= problem->k)
            flip(&difference, region, plan);
        else if (margin < 0)
            margin = (region->value << shift) / region->count;
    arena_rewind(crossover->arena, mark);
    return margin < 0 ? 0 : margin;
}
