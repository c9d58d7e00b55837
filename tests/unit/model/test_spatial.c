#include "base/hash.h"
#include "model/spatial.h"
#include "test.h"

#include <math.h>

enum { SITES = 60, POINTS = 3000 };

struct area {
    enum metric metric;
    struct position corner, size;
    double radius, outer_radius;
};

/* On a lattice, so that many pairs lie exactly on the radius. */
static void scatter(const struct area *area, uint64_t *state, struct position *positions, int count)
{
    for (int index = 0; index < count; index++) {
        const double x = area->corner.x + area->size.x * draw_below(state, 41) / 40;
        const double y = area->corner.y + area->size.y * draw_below(state, 41) / 40;
        positions[index] =
            (struct position){area->metric == METRIC_EARTH && x > 180 ? x - 360 : x, y};
    }
}

static void compare_with_all_pairs(const struct area *area, int32_t points)
{
    static struct position site_positions[SITES], point_positions[POINTS];
    uint64_t state = points;
    scatter(area, &state, site_positions, SITES);
    scatter(area, &state, point_positions, points);
    point_positions[0] = site_positions[0];
    const struct geometry geometry = {area->metric, 6371008.8, site_positions, point_positions};
    struct matrix found = {0}, expected = {0};
    struct error error;
    CU_ASSERT_EQUAL(spatial_matrix(&geometry, SITES, points,
                                   &(struct reach){.radii = {area->radius, area->outer_radius}},
                                   NULL, &found, &error),
                    DMCLP_OK);
    for (int32_t j = 0; j < points; j++) {
        struct entry entries[SITES];
        int32_t count = 0;
        for (int32_t i = 0; i < SITES; i++) {
            const double distance =
                spatial_distance(&geometry, site_positions[i], point_positions[j]);
            entries[count] =
                (struct entry){i, degree_of_distance(distance, area->radius, area->outer_radius)};
            count += entries[count].degree > 0;
        }
        CU_ASSERT(matrix_add_point(&expected, (struct row){entries, count}));
    }
    CU_ASSERT(matrix_entry_count(&expected) > 0);
    CU_ASSERT(matrix_equal(&found, &expected));
    matrix_free(&found);
    matrix_free(&expected);
}

TEST(spatial, grid_finds_what_all_pairs_find)
{
    static const struct area areas[] = {
        {METRIC_PLANE, {-20, -20}, {40, 40}, 5, 0},
        {METRIC_PLANE, {0, 0}, {1, 1}, 0.05, 0.2},
        {METRIC_PLANE, {0, 0}, {4, 4}, 0, 0},
        {METRIC_PLANE, {0, 0}, {4, 4}, 0, 1},
        {METRIC_PLANE, {0, 0}, {4, 4}, 1e308, 0},
        {METRIC_PLANE, {0, 0}, {4e-9, 4e-9}, 5e-10, 0},
        {METRIC_PLANE, {5e14, -5e14}, {40, 40}, 5, 0},
        {METRIC_PLANE, {-1e300, 0}, {2e300, 1}, 0.25, 0},
        {METRIC_EARTH, {10, 60}, {0.1, 0.1}, 800, 2000},
        {METRIC_EARTH, {179.9, -17}, {0.2, 0.2}, 5000, 0},
        {METRIC_EARTH, {-180, 89}, {360, 1}, 30000, 50000},
        {METRIC_EARTH, {-180, -90}, {360, 180}, 0, 0},
        {METRIC_EARTH, {-180, -90}, {360, 180}, 5e6, 3e7},
    };
    for (size_t index = 0; index < sizeof areas / sizeof *areas; index++) {
        compare_with_all_pairs(&areas[index], 40);
        compare_with_all_pairs(&areas[index], POINTS);
    }
}

TEST(spatial, earth_distances_follow_great_circles)
{
    const struct geometry earth = {.metric = METRIC_EARTH, .earth_radius = 180 / M_PI};
    CU_ASSERT_DOUBLE_EQUAL(
        spatial_distance(&earth, (struct position){179, 0}, (struct position){-179, 0}), 2, 1e-12);
    CU_ASSERT_DOUBLE_EQUAL(
        spatial_distance(&earth, (struct position){0, 89}, (struct position){180, 89}), 2, 1e-12);
    CU_ASSERT_DOUBLE_EQUAL(
        spatial_distance(&earth, (struct position){0, 0}, (struct position){180, 0}), 180, 1e-12);
}
