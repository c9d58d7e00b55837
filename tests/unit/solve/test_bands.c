/* Problems far too large to enumerate, whose points each see a few sites in a row. A dynamic
 * programme along the row, which shares no code with the search, gives their optima. */
#include "base/array.h"
#include "base/hash.h"
#include "solve/bench.h"
#include "solve/engines/elimination/pricing.h"
#include "solve/race/race.h"
#include "test.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum { MOST_SITES = 200, WINDOW = 6, SUBSETS = 1 << WINDOW, POINTS_PER_PLACE = 2, NEED = 12 };

/* It sees the sites at the last WINDOW places, and degree[0] is that of its own place. */
struct band_point {
    int64_t weight;
    int32_t degree[WINDOW];
};

struct band {
    int32_t sites, k;
    bool whole;
    struct band_point points[MOST_SITES][POINTS_PER_PLACE];
    int32_t site_at[MOST_SITES]; /* shuffled, so that neighbours lie in other blocks of dominance */
};

enum band_weights { TIED, SPREAD, MAGNITUDES, NEARLY_61_BITS, WEIGHT_KINDS };

static int64_t draw_weight(uint64_t *random, enum band_weights kind, int32_t points)
{
    const int64_t draw = 1 + draw_below(random, 1000);
    switch (kind) {
    case TIED:
        return 1;
    case SPREAD:
        return draw;
    case MAGNITUDES:
        return draw << draw_below(random, 34);
    default:
        return (INT64_MAX / 4 / points) / 8000 * (7000 + draw);
    }
}

static void draw_band(struct band *band, uint64_t seed)
{
    uint64_t random = hash_mix(seed);
    const int32_t sites = 30 + draw_below(&random, MOST_SITES - 29);
    const int32_t least_degree = 1 + draw_below(&random, NEED), sparse = draw_below(&random, 3);
    const enum band_weights kind = draw_below(&random, WEIGHT_KINDS);
    *band = (struct band){.sites = sites,
                          .k = 1 + draw_below(&random, seed % 8 ? sites / 4 : sites),
                          .whole = kind != NEARLY_61_BITS};
    for (int32_t place = 0; place < sites; place++) {
        const int32_t other = draw_below(&random, place + 1);
        band->site_at[place] = band->site_at[other];
        band->site_at[other] = place;
        for (int32_t n = 0; n < POINTS_PER_PLACE; n++) {
            struct band_point *point = &band->points[place][n];
            point->weight = draw_weight(&random, kind, POINTS_PER_PLACE * sites);
            for (int32_t back = 0; back < MIN(WINDOW, place + 1); back++)
                if (draw_below(&random, 4) > sparse)
                    point->degree[back] = least_degree + draw_below(&random, NEED / 2);
        }
    }
}

static int64_t covered_at(const struct band *band, int32_t place, uint32_t subset)
{
    int64_t value = 0;
    for (int32_t n = 0; n < POINTS_PER_PLACE; n++) {
        int32_t cover = 0;
        for (int32_t back = 0; back < WINDOW; back++)
            cover += subset >> back & 1 ? band->points[place][n].degree[back] : 0;
        value += cover >= NEED ? band->points[place][n].weight : 0;
    }
    return value;
}

/* best[subset][c] is the most that up to c sites cover so far, with that subset of the last places
 * open. Places before the first hold no site, so it is harmless to count them as open. */
static int64_t band_optimum(const struct band *band)
{
    static int64_t tables[2][SUBSETS][MOST_SITES + 1];
    int64_t optimum = 0;
    memset(tables[0], 0, sizeof tables[0]);
    for (int32_t place = 0; place < band->sites; place++)
        for (uint32_t subset = 0; subset < SUBSETS; subset++) {
            const int64_t gain = covered_at(band, place, subset);
            const int64_t *closed = tables[place % 2][subset / 2];
            const int64_t *open = tables[place % 2][(subset + SUBSETS) / 2];
            int64_t *best = tables[1 - place % 2][subset];
            best[0] = INT64_MIN;
            for (int32_t c = subset % 2, before = 0; c <= band->k; c++, before++)
                best[c] = gain + MAX(closed[before], open[before]);
            optimum = MAX(optimum, best[band->k]);
        }
    return optimum;
}

static void add_point(struct problem *problem, const struct band *band, int32_t place,
                      const struct band_point *point)
{
    int32_t degree[MOST_SITES] = {0}, count = 0;
    for (int32_t back = 0; back < MIN(WINDOW, place + 1); back++)
        degree[band->site_at[place - back]] = point->degree[back];
    for (int32_t i = 0; i < band->sites; i++)
        if (degree[i] > 0)
            problem_next_links(problem)[count++] = (struct link){i, degree[i]};
    problem_add_point(problem, count, NEED, point->weight);
}

/* Returns the optimum. */
static int64_t begin_band(struct bench *bench, const struct options *options, uint64_t seed)
{
    static struct band band;
    draw_band(&band, seed);
    const int32_t points = POINTS_PER_PLACE * band.sites;
    bench->arena = (struct arena){0};
    problem_reserve(&bench->arena, &bench->problem, band.sites, band.k, points, WINDOW * points);
    for (int32_t place = 0; place < band.sites; place++)
        for (int32_t n = 0; n < POINTS_PER_PLACE; n++)
            add_point(&bench->problem, &band, place, &band.points[place][n]);
    problem_finish(&bench->arena, &bench->problem);
    search_start(&bench->search, &bench->problem, options, &bench->arena);
    bench->search.whole = band.whole;
    return band_optimum(&band);
}

/* Whether the plan is worth what it says, and the bound leaves room for the optimum. */
static bool is_true(struct bench *bench, const struct plan *plan, int64_t bound, int64_t optimum)
{
    int32_t *cover = TAKE_ZEROS(&bench->arena, int32_t, bench->problem.points);
    return plan->count <= bench->problem.k && plan->value <= optimum &&
           problem_value(&bench->problem, plan->sites, plan->count, cover) == plan->value &&
           MAX(bound, search_target(&bench->search, plan->value) - 1) >= optimum;
}

static void expect(bool right, uint64_t seed)
{
    if (!right)
        printf("\nband of seed %llu", (unsigned long long)seed);
    CU_ASSERT(right);
}

TEST(bands, elimination_proves_the_optimum)
{
    const struct options options = {.engine = ENGINE_ELIMINATION,
                                    .without = 1U << TECHNIQUE_LOCAL_SEARCH};
    for (uint64_t seed = 0; seed < 200; seed++) {
        struct bench bench;
        struct search *search = &bench.search;
        const int64_t optimum = begin_band(&bench, &options, seed);
        search->work_limit = 1000000000;
        exact_solve(search);
        expect(search_is_proven(search) && is_true(&bench, &search->best, search->bound, optimum),
               seed);
        arena_free(&bench.arena);
    }
}

/* At these widths sites are split, and at the least of them points are granted. */
TEST(bands, narrow_tables_keep_the_bound_true)
{
    static const uint8_t state[MOST_SITES];
    const struct options options = {0};
    int32_t relaxed = 0;
    for (uint64_t seed = 0; seed < 200; seed++) {
        struct bench bench;
        const int64_t optimum = begin_band(&bench, &options, seed);
        uint8_t doubt[MOST_SITES] = {0};
        struct dive dive = {
            .search = &bench.search, .arena = &bench.arena, .best = bench.search.best};
        struct attempt_terms terms = {.state = state,
                                      .doubt = doubt,
                                      .bound = bench.problem.total,
                                      .width = (int32_t)(seed % WINDOW),
                                      .allowance = INFINITY};
        attempt_run(&dive, &terms);
        expect(is_true(&bench, &dive.best, terms.bound, optimum), seed);
        relaxed += terms.relaxed;
        arena_free(&bench.arena);
    }
    CU_ASSERT(relaxed > 100);
}
