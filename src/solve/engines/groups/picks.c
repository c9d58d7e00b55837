#include "solve/engines/groups/picks.h"

#include "base/array.h"
#include "solve/engines/groups/tuning.h"

#include <stdlib.h>

/* A point, by the places in the hierarchy's order of its two best sites. */
struct placed_point {
    int32_t best, second, point;
};

static int64_t divide_up(int64_t a, int64_t b)
{
    return (a + b - 1) / b;
}

static int compare_places(const void *first, const void *second)
{
    const struct placed_point *a = first, *b = second;
    if (a->best != b->best)
        return a->best - b->best;
    return a->second != b->second ? a->second - b->second : a->point - b->point;
}

/* Sorts the points so that those of a quad mostly depend on the same sites. */
static void sort_points(const struct problem *problem, const struct hierarchy *hierarchy,
                        struct placed_point *points)
{
    for (int32_t j = 0; j < problem->points; j++) {
        struct link best = {0}, second = {0};
        FOR_LINKS (link, &problem->of_point, j) {
            if (link->degree > second.degree)
                second = link->degree > best.degree ? best : *link;
            if (link->degree > best.degree)
                best = *link;
        }
        points[j] = (struct placed_point){hierarchy->groups[best.other].first,
                                          hierarchy->groups[second.other].first, j};
    }
    qsort(points, problem->points, sizeof *points, compare_places);
}

static int64_t choose_unit(const struct problem *problem)
{
    int64_t heaviest = 1;
    for (int32_t j = 0; j < problem->points; j++)
        heaviest = MAX(heaviest, problem->weight[j]);
    return MIN(
        divide_up(heaviest, UINT8_MAX),
        divide_up(problem->total - problem->secured, (int64_t)problem->points * MEAN_LANE_UNITS));
}

static size_t count_lanes(const struct problem *problem, int64_t unit)
{
    int64_t lanes = 0;
    for (int32_t j = 0; j < problem->points; j++)
        lanes += divide_up(divide_up(problem->weight[j], unit), UINT8_MAX);
    return (size_t)divide_up(lanes, LANE_STEP) * LANE_STEP;
}

/* Fills in the weights, and a row of `degrees` for each site. */
static void fill_lanes(const struct pick_table *table, const struct problem *problem,
                       const struct placed_point *points, int16_t *degrees)
{
    size_t lane = 0;
    for (int32_t n = 0; n < problem->points; n++) {
        const int32_t j = points[n].point;
        for (int64_t units = divide_up(problem->weight[j], table->unit); units > 0; lane++) {
            units -= table->weights[lane] = (uint8_t)MIN(units, UINT8_MAX);
            FOR_LINKS (link, &problem->of_point, j)
                degrees[link->other * table->lanes + lane] =
                    (int16_t)divide_up((int64_t)link->degree * WHOLE_DEGREE, problem->need[j]);
        }
    }
}

/* The largest degrees of a group are, for some split, the largest of each half. */
static const int16_t *best_degrees(const struct pick_table *table, const struct pick *pick,
                                   int32_t splits, struct search *search)
{
    const size_t lanes = table->lanes;
    int16_t *best = TAKE_ZEROS(search->arena, int16_t, lanes);
    for (int32_t split = 0; best && split < splits; split++) {
        const int16_t *left = table->picks[pick->halves[0] + split].degrees;
        const int16_t *right = table->picks[pick->halves[1] - split].degrees;
#pragma omp simd
        for (size_t at = 0; at < lanes; at++) {
            const int16_t sum = (int16_t)(left[at] + right[at]);
            const int16_t capped = MIN(sum, WHOLE_DEGREE);
            best[at] = MAX(best[at], capped);
        }
    }
    search->work += tabulating_work((int64_t)lanes);
    return best;
}

/* `first_pick` gives each earlier group's pick of no sites. */
static struct pick new_pick(const struct pick_table *table, int32_t g, int32_t sites,
                            const int32_t *first_pick, struct search *search)
{
    const struct site_group *groups = table->hierarchy.groups, *group = &groups[g];
    const int32_t least = MAX(0, sites - groups[group->halves[1]].size);
    const int32_t splits = MIN(sites, groups[group->halves[0]].size) - least + 1;
    const bool whole = sites == group->size;
    struct pick pick = {
        .group = g,
        .sites = sites,
        .splits = whole ? 0 : splits,
        .halves = {first_pick[group->halves[0]] + least,
                   first_pick[group->halves[1]] + sites - least},
        .looseness = whole ? -1 : (float)group->looseness,
    };
    pick.degrees = best_degrees(table, &pick, splits, search);
    return pick;
}

/* `degrees` has a row for each site, and then one of zeros. */
static bool list_picks(struct pick_table *table, const int16_t *degrees, struct search *search)
{
    const struct hierarchy *hierarchy = &table->hierarchy;
    const int32_t sites = search->problem->sites, k = search->problem->k;
    int32_t *first_pick = TAKE(search->arena, int32_t, hierarchy->count);
    table->picks = TAKE(search->arena, struct pick, (size_t)sites * (k + 3));
    for (int32_t g = 0; g < hierarchy->count && !search->arena->failed; g++) {
        first_pick[g] = table->count;
        table->picks[table->count++] = (struct pick){.degrees = degrees + sites * table->lanes};
        for (int32_t c = 1; c <= MIN(k, hierarchy->groups[g].size); c++)
            table->picks[table->count++] =
                g >= sites ? new_pick(table, g, c, first_pick, search)
                           : (struct pick){.degrees = degrees + g * table->lanes,
                                           .group = g,
                                           .sites = 1,
                                           .looseness = -1};
    }
    table->root = table->count - 1;
    return !search->arena->failed;
}

bool pick_table_fits(const struct problem *problem)
{
    if (problem->k == 0 || problem->k > MOST_PICKS || problem->sites > MOST_MERGED_SITES)
        return false;
    const size_t lanes = count_lanes(problem, choose_unit(problem));
    const double rows = problem->k + 1, tables = MIN(problem->k, MOST_CASE_SITES);
    const double bytes = (double)lanes * problem->sites * (rows * sizeof(int16_t) + tables * CASES);
    return lanes <= MOST_LANES && bytes <= MOST_TABLE_BYTES;
}

struct pick_table *pick_table_new(struct search *search)
{
    const struct problem *problem = search->problem;
    struct arena *arena = search->arena;
    struct pick_table *table = TAKE_ZEROS(arena, struct pick_table, 1);
    if (!table || !hierarchy_build(&table->hierarchy, search))
        return NULL;
    table->unit = choose_unit(problem);
    table->lanes = count_lanes(problem, table->unit);
    table->quads = (size_t)divide_up((int64_t)table->lanes / QUAD, QUAD_STEP) * QUAD_STEP;
    table->weights = TAKE_ZEROS(arena, uint8_t, table->lanes);
    int16_t *degrees = TAKE_ZEROS(arena, int16_t, (problem->sites + 1) * table->lanes);
    struct placed_point *points = TAKE(arena, struct placed_point, problem->points);
    if (arena->failed)
        return NULL;
    sort_points(problem, &table->hierarchy, points);
    fill_lanes(table, problem, points, degrees);
    return list_picks(table, degrees, search) && tabulate_cases(table, search) ? table : NULL;
}
