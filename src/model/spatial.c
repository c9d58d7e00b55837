/* Each site is listed in every cell of a grid that its reach touches, so a point finds its
 * candidates, already in ascending order, in its own cell. Cells are hashed into buckets, which
 * keeps the table small however the sites are spread; a collision only adds candidates.
 *
 * On the earth the grid is three-dimensional, over the unit sphere, where chords order pairs as
 * arcs do. The poles and the antimeridian are then places like any other. */
#include "model/spatial.h"

#include "base/array.h"
#include "base/hash.h"
#include "model/size.h"

#include <math.h>
#include <stdlib.h>

#define RADIANS_PER_DEGREE (M_PI / 180)

struct site_grid {
    const struct geometry *geometry;
    int32_t sites;
    const struct reach *rule;
    const atomic_int *stop;
    double reach; /* between places; a little too long, so that rounding loses no pair */
    double cells_per_unit;
    struct cartesian *places; /* per site */
    size_t bucket_mask;
    size_t *start; /* per bucket, and one more */
    int32_t *listed;
};

static double square(double x)
{
    return x * x;
}

double spatial_distance(const struct geometry *geometry, struct position a, struct position b)
{
    if (geometry->metric != METRIC_EARTH)
        return sqrt(square(a.x - b.x) + square(a.y - b.y));
    const double haversine = square(sin((a.y - b.y) * RADIANS_PER_DEGREE / 2)) +
                             cos(a.y * RADIANS_PER_DEGREE) * cos(b.y * RADIANS_PER_DEGREE) *
                                 square(sin(remainder(a.x - b.x, 360) * RADIANS_PER_DEGREE / 2));
    return 2 * geometry->earth_radius * asin(sqrt(MIN(haversine, 1)));
}

struct cartesian spatial_place(const struct geometry *geometry, struct position position)
{
    if (geometry->metric != METRIC_EARTH)
        return (struct cartesian){position.x, position.y, 0};
    const double lon = position.x * RADIANS_PER_DEGREE, lat = position.y * RADIANS_PER_DEGREE;
    return (struct cartesian){cos(lat) * cos(lon), cos(lat) * sin(lon), sin(lat)};
}

/* It never falls as the coordinate rises, which is all that correctness needs. The offset makes
 * truncation round down. */
static int64_t cell_of(const struct site_grid *grid, double coordinate)
{
    const double cell = coordinate * grid->cells_per_unit + 0x1p44;
    return (int64_t)MAX(MIN(cell, 0x1p45), 0);
}

static size_t bucket_of(const struct site_grid *grid, uint64_t x, uint64_t y, uint64_t z)
{
    return hash_mix(x + y * 0x9e3779b97f4a7c15U + z * 0xc2b2ae3d27d4eb4fU) & grid->bucket_mask;
}

/* Small cells give fewer candidates but list each site more often, so they suit many points. */
static void choose_cells(struct site_grid *grid, int32_t points)
{
    const bool earth = grid->geometry->metric == METRIC_EARTH;
    double reach = MIN(radii_extent(grid->rule->radii), 1e300);
    if (earth)
        reach = 2 * sin(MIN(reach / grid->geometry->earth_radius, M_PI) / 2) + 1e-12;
    grid->reach = reach * (1 + 1e-9);
    const double wanted = sqrt((double)points / grid->sites) / 4;
    const double cells_per_reach = MAX(0.5, MIN(wanted, earth ? 1 : 8));
    grid->cells_per_unit = reach > 1e-150 ? cells_per_reach / reach : 1e4;
    const double listings = grid->sites * pow(2 * cells_per_reach + 1, earth ? 3 : 2);
    while ((double)grid->bucket_mask < listings)
        grid->bucket_mask = 2 * grid->bucket_mask + 1;
}

/* Counts the site in each of its buckets, or once there is a list, puts it there from the back. */
static void list_site(struct site_grid *grid, int32_t site)
{
    const struct cartesian at = grid->places[site];
    const double reach = grid->reach, depth = grid->geometry->metric == METRIC_EARTH ? reach : 0;
    for (int64_t x = cell_of(grid, at.x - reach); x <= cell_of(grid, at.x + reach); x++)
        for (int64_t y = cell_of(grid, at.y - reach); y <= cell_of(grid, at.y + reach); y++)
            for (int64_t z = cell_of(grid, at.z - depth); z <= cell_of(grid, at.z + depth); z++) {
                size_t *start = &grid->start[bucket_of(grid, x, y, z)];
                if (grid->listed)
                    grid->listed[--*start] = site;
                else
                    ++*start;
            }
}

static bool fill_grid(struct site_grid *grid)
{
    const size_t buckets = grid->bucket_mask + 1;
    grid->places = array_new(grid->sites, sizeof *grid->places);
    grid->start = array_new(buckets + 1, sizeof *grid->start);
    if (!grid->places || !grid->start)
        return false;
    for (int32_t i = 0; i < grid->sites; i++) {
        grid->places[i] = spatial_place(grid->geometry, grid->geometry->sites[i]);
        list_site(grid, i);
    }
    for (size_t bucket = 0; bucket < buckets; bucket++)
        grid->start[bucket + 1] += grid->start[bucket];
    grid->listed = array_new(grid->start[buckets], sizeof *grid->listed);
    for (int32_t i = grid->sites - 1; grid->listed && i >= 0; i--)
        list_site(grid, i);
    return grid->listed != NULL;
}

/* Writes the sites within reach of a place, without a branch that depends on them. A site whose
 * cells collide is listed twice in a row. `entries` has room for one more than all sites. */
static int32_t find_near(const struct site_grid *grid, struct cartesian at, struct entry *entries)
{
    const size_t bucket =
        bucket_of(grid, cell_of(grid, at.x), cell_of(grid, at.y), cell_of(grid, at.z));
    const double most = square(grid->reach);
    int32_t count = 0, previous = -1;
    for (size_t index = grid->start[bucket]; index < grid->start[bucket + 1]; index++) {
        const int32_t site = grid->listed[index];
        const struct cartesian *other = &grid->places[site];
        const double squared =
            square(other->x - at.x) + square(other->y - at.y) + square(other->z - at.z);
        entries[count].site = site;
        count += (squared <= most) & (site != previous);
        previous = site;
    }
    return count;
}

static struct row row_at(const struct site_grid *grid, struct position point, struct entry *entries)
{
    const struct geometry *geometry = grid->geometry;
    const int32_t near = find_near(grid, spatial_place(geometry, point), entries);
    int32_t count = 0;
    for (int32_t index = 0; index < near; index++) {
        const int32_t site = entries[index].site;
        const double distance = spatial_distance(geometry, geometry->sites[site], point);
        const int32_t degree = radii_degree(reach_of_site(grid->rule, site), distance);
        if (degree > 0)
            entries[count++] = (struct entry){site, degree};
    }
    return (struct row){entries, count};
}

static dmclp_status add_points(const struct site_grid *grid, int32_t points, struct entry *entries,
                               struct matrix *matrix, struct error *error)
{
    if (!ARRAY_RESERVE(matrix->row_of, matrix->point_capacity, points))
        return error_memory(error);
    for (int32_t j = 0; j < points; j++) {
        TRY(stop_check(grid->stop, error));
        TRY(size_add_point(matrix, row_at(grid, grid->geometry->points[j], entries), error));
    }
    matrix_finish(matrix);
    return DMCLP_OK;
}

dmclp_status spatial_matrix(const struct geometry *geometry, int32_t sites, int32_t points,
                            const struct reach *reach, const atomic_int *stop,
                            struct matrix *matrix, struct error *error)
{
    struct site_grid grid = {.geometry = geometry, .sites = sites, .rule = reach, .stop = stop};
    choose_cells(&grid, points);
    struct entry *entries = array_new((size_t)sites + 1, sizeof *entries);
    const dmclp_status status = entries && fill_grid(&grid)
                                    ? add_points(&grid, points, entries, matrix, error)
                                    : error_memory(error);
    if (status != DMCLP_OK)
        matrix_free(matrix);
    free(entries);
    free(grid.places);
    free(grid.start);
    free(grid.listed);
    return status;
}
