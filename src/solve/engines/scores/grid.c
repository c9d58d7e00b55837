#include "solve/engines/scores/lanes.h"

#include "base/array.h"
#include "solve/engines/scores/tuning.h"

/* Weights are scaled to add up to about this at most, so that twice a row's sum fits in 31 bits. */
enum { MOST_UNITS = 1 << 28 };

struct grid_point {
    int32_t lack;  /* 0 if it is covered or out of reach */
    int32_t reach; /* the candidates' summed degrees, capped at the lack */
    int32_t first_lane, lanes;
    double to_lane;
};

static void find_points_in_play(struct byte_grid *grid, const struct problem *problem,
                                const int32_t *open, int32_t open_count, const int32_t *candidates,
                                struct grid_point *points)
{
    for (int32_t j = 0; j < problem->points; j++)
        points[j] = (struct grid_point){.lack = problem->need[j]};
    for (int32_t t = 0; t < open_count; t++)
        FOR_LINKS (link, &problem->of_site, open[t])
            points[link->other].lack = MAX(0, points[link->other].lack - link->degree);
    for (int32_t row = 0; row < grid->rows; row++)
        FOR_LINKS (link, &problem->of_site, candidates[row]) {
            struct grid_point *point = &points[link->other];
            point->reach = MIN(point->reach + link->degree, point->lack);
        }
    for (int32_t j = 0; j < problem->points; j++) {
        grid->secured += points[j].lack == 0 ? problem->weight[j] : 0;
        if (points[j].reach < points[j].lack)
            points[j].lack = 0;
    }
}

static int64_t divide_up(int64_t a, int64_t b)
{
    return b <= 1 ? a : (a + b - 1) / b;
}

/* False if there are too many points for sums of 32 bits. */
static bool assign_lanes(struct byte_grid *grid, const struct problem *problem,
                         struct grid_point *points)
{
    int64_t count = 0, total = 0, heaviest = 0;
    for (int32_t j = 0; j < problem->points; j++)
        if (points[j].lack > 0) {
            count++;
            total += problem->weight[j];
            heaviest = MAX(heaviest, problem->weight[j]);
        }
    grid->unit =
        count ? MIN(divide_up(heaviest, LANE_WEIGHT), divide_up(total, count * MEAN_UNITS)) : 1;
    grid->unit = MAX(grid->unit, divide_up(total, MOST_UNITS));
    if (count > MOST_UNITS)
        return false;
    int32_t lanes = 0;
    for (int32_t j = 0; j < problem->points; j++)
        if (points[j].lack > 0) {
            points[j].first_lane = lanes;
            lanes += points[j].lanes =
                (int32_t)divide_up(divide_up(problem->weight[j], grid->unit), LANE_WEIGHT);
            points[j].to_lane = (double)LANE_FULL / points[j].lack;
        }
    grid->width = divide_up(lanes, LANE_BLOCK) * LANE_BLOCK;
    return true;
}

/* Rounding up keeps every set that covers a point a cover of its lane, but not the reverse. A
 * partial degree stays partial: with any other degree, 254 still reaches 255. */
static void fill_rows(struct byte_grid *grid, const struct problem *problem,
                      const int32_t *candidates, const struct grid_point *points)
{
    int64_t lean = 0;
    bool crisp = true;
    for (int32_t row = 0; row < grid->rows; row++) {
        uint8_t *degrees = grid->degrees + row * grid->width;
        FOR_LINKS (link, &problem->of_site, candidates[row]) {
            const struct grid_point point = points[link->other];
            const int32_t partial = (int32_t)(MIN(link->degree, point.lack) * point.to_lane) + 1;
            const bool full = link->degree >= point.lack;
            const uint8_t degree = (uint8_t)(full ? LANE_FULL : MIN(partial, LANE_FULL - 1));
            lean += !full * (2 * partial - LANE_FULL);
            crisp &= full || point.lack == 0;
            for (int32_t lane = point.first_lane; lane < point.first_lane + point.lanes; lane++)
                degrees[lane] = degree;
        }
    }
    grid->mostly_large = lean >= 0;
    grid->crisp = crisp;
}

bool grid_pack(struct byte_grid *grid, const struct problem *problem, const int32_t *open,
               int32_t open_count, const int32_t *candidates, int32_t candidate_count,
               struct arena *arena)
{
    *grid = (struct byte_grid){.rows = candidate_count, .secured = problem->secured};
    struct grid_point *points = TAKE(arena, struct grid_point, problem->points);
    if (!points)
        return false;
    find_points_in_play(grid, problem, open, open_count, candidates, points);
    arena->failed |= !assign_lanes(grid, problem, points);
    grid->degrees = TAKE_ZEROS(arena, uint8_t, grid->rows * grid->width);
    grid->weights = TAKE_ZEROS(arena, uint8_t, grid->width);
    if (arena->failed)
        return false;
    for (int32_t j = 0; j < problem->points; j++) {
        const int64_t units = divide_up(problem->weight[j], grid->unit);
        for (int32_t lane = 0; lane < points[j].lanes; lane++)
            grid->weights[points[j].first_lane + lane] =
                (uint8_t)MIN(units - (int64_t)lane * LANE_WEIGHT, LANE_WEIGHT);
    }
    fill_rows(grid, problem, candidates, points);
    return true;
}
