#include "solve/plans/tiling.h"

#include "base/array.h"
#include "solve/plans/tuning.h"

#include <string.h>

struct site_ordering {
    const struct problem *problem;
    struct tiling *tiling;
    int32_t *shared; /* per site: sampled points in common with the block's first */
    int32_t *neighbours, neighbour_count; /* the unplaced sites with any */
    int64_t work;
};

static void find_neighbours(struct site_ordering *ordering, int32_t site)
{
    const struct problem *problem = ordering->problem;
    while (ordering->neighbour_count > 0)
        ordering->shared[ordering->neighbours[--ordering->neighbour_count]] = 0;
    const int32_t length = list_length(&problem->of_site, site);
    for (int32_t n = 0; n < length; n += 1 + length / SAMPLED_POINTS) {
        const int32_t point = list_begin(&problem->of_site, site)[n].other;
        FOR_LINKS (link, &problem->of_point, point)
            if (ordering->tiling->position_of[link->other] < 0 &&
                ordering->shared[link->other]++ == 0)
                ordering->neighbours[ordering->neighbour_count++] = link->other;
        ordering->work += 2 * list_length(&problem->of_point, point);
    }
}

/* The unplaced site that shares the most; or -1. */
static int32_t closest_neighbour(struct site_ordering *ordering)
{
    int32_t closest = -1, most = 0;
    for (int32_t n = 0; n < ordering->neighbour_count; n++) {
        const int32_t site = ordering->neighbours[n];
        if (ordering->tiling->position_of[site] < 0 && ordering->shared[site] > most) {
            most = ordering->shared[site];
            closest = site;
        }
    }
    ordering->work += ordering->neighbour_count;
    return closest;
}

/* A block takes the sites most like its first, and the next most alike starts the next block. */
static void order_sites(struct site_ordering *ordering)
{
    struct tiling *tiling = ordering->tiling;
    for (int32_t position = 0, unplaced = 0; position < ordering->problem->sites; position++) {
        while (tiling->position_of[unplaced] >= 0)
            unplaced++;
        const int32_t neighbour = closest_neighbour(ordering),
                      site = neighbour >= 0 ? neighbour : unplaced;
        tiling->position_of[site] = position;
        tiling->site_at[position] = site;
        if (position % LANES == 0 || neighbour < 0)
            find_neighbours(ordering, site);
    }
}

/* `latest` has an item per block. */
static void lay_tiles(const struct problem *problem, struct tiling *tiling, int32_t *latest)
{
    memset(latest, -1, tiling->blocks * sizeof *latest);
    int32_t count = tiling->tile_start[0] = 0;
    for (int32_t j = 0; j < problem->points; j++) {
        FOR_LINKS (link, &problem->of_point, j) {
            const int32_t position = tiling->position_of[link->other], block = position / LANES;
            if (latest[block] < tiling->tile_start[j])
                tiling->tiles[latest[block] = count++] = (struct tile){block, 0};
            tiling->tiles[latest[block]].members |= 1 << position % LANES;
        }
        tiling->tile_start[j + 1] = count;
    }
}

/* Appends the blocks near this one, and returns the new count. `seen` has an item per block, and
 * `point_seen` one per point. */
static int32_t list_near(const struct problem *problem, struct tiling *tiling, int32_t block,
                         int32_t *seen, int32_t *point_seen)
{
    int32_t count = tiling->near_start[block];
    for (int32_t position = block * LANES; position < MIN((block + 1) * LANES, problem->sites);
         position++)
        FOR_LINKS (link, &problem->of_site, tiling->site_at[position]) {
            const int32_t j = link->other;
            if (count - tiling->near_start[block] == tiling->blocks)
                return count;
            if (point_seen[j] == block + 1)
                continue;
            point_seen[j] = block + 1;
            for (int32_t t = tiling->tile_start[j]; t < tiling->tile_start[j + 1]; t++) {
                tiling->near[count] = tiling->tiles[t].block;
                count += seen[tiling->tiles[t].block] != block;
                seen[tiling->tiles[t].block] = block;
            }
        }
    return count;
}

static void scale_weights(const struct problem *problem, struct tiling *tiling)
{
    int64_t heaviest = 1;
    for (int32_t i = 0; i < problem->sites; i++) {
        int64_t weight = 0;
        FOR_LINKS (link, &problem->of_site, i)
            weight += problem->weight[link->other];
        heaviest = MAX(heaviest, weight);
    }
    const int64_t unit = (heaviest >> 23) + 1;
    tiling->scale = 1 / (double)unit;
    for (int32_t j = 0; j < problem->points; j++) {
        const int64_t units = (problem->weight[j] + unit / 2) / unit;
        tiling->weight[j] = (float)units;
    }
}

int64_t tiling_build(struct arena *arena, const struct problem *problem, struct tiling *tiling)
{
    const int32_t blocks = (problem->sites + LANES - 1) / LANES;
    *tiling = (struct tiling){
        .blocks = blocks,
        .site_at = TAKE(arena, int32_t, (size_t)blocks * LANES),
        .position_of = TAKE(arena, int32_t, problem->sites),
        .tile_start = TAKE(arena, int32_t, (size_t)problem->points + 1),
        .tiles = TAKE(arena, struct tile, problem_links(problem)),
        .near_start = TAKE_ZEROS(arena, int32_t, (size_t)blocks + 2),
        .near = TAKE(arena, int32_t, (size_t)blocks * (blocks + 1) + 1),
        .weight = TAKE(arena, float, problem->points),
    };
    const struct arena_mark mark = arena->top;
    struct site_ordering ordering = {.problem = problem,
                                     .tiling = tiling,
                                     .shared = TAKE_ZEROS(arena, int32_t, problem->sites),
                                     .neighbours = TAKE(arena, int32_t, problem->sites)};
    int32_t *per_block = TAKE(arena, int32_t, blocks);
    int32_t *per_point = TAKE_ZEROS(arena, int32_t, problem->points);
    if (arena->failed)
        return 0;
    memset(tiling->site_at, -1, (size_t)blocks * LANES * sizeof(int32_t));
    memset(tiling->position_of, -1, problem->sites * sizeof(int32_t));
    order_sites(&ordering);
    lay_tiles(problem, tiling, per_block);
    memset(per_block, -1, blocks * sizeof *per_block);
    for (int32_t block = 0; block < blocks; block++)
        tiling->near_start[block + 1] = list_near(problem, tiling, block, per_block, per_point);
    for (int32_t block = 0; block < blocks; block++)
        tiling->near[tiling->near_start[blocks] + block] = block;
    tiling->near_start[blocks + 1] = tiling->near_start[blocks] + blocks;
    scale_weights(problem, tiling);
    arena_rewind(arena, mark);
    return ordering.work + TILING_LINK_WORK * (int64_t)problem_links(problem);
}
