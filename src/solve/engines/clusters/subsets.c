/* Lists the subsets of each cluster that an irredundant plan can have: one in which every site adds
 * more than the gain floor. A site adds at most the weight of its points that the rest of the
 * subset leaves uncovered. That only falls as the subset grows, so a depth-first walk finds them
 * all. */
#include "solve/engines/clusters/decomposition.h"

#include "solve/engines/clusters/tuning.h"

#include <stdlib.h>
#include <string.h>

enum { ALL_LANE_SITES = LANES - 1 };

struct stem {
    uint32_t sites;
    uint32_t lane_sites; /* those that can join it */
};

struct stem_list {
    struct stem *stems;
    size_t count, capacity;
    enum { LISTED, TOO_MANY, HALTED, NO_MEMORY } outcome;
};

struct stem_listing {
    size_t block_limit;
    struct stem_list *lists; /* per cluster */
    int64_t work_limit;
};

struct stem_walk {
    const struct decomposition *parts;
    struct neighbourhood around;
    uint16_t *cover; /* a row for each depth */
    size_t row;
    const struct stem_listing *listing;
    struct stem_list *list;
    int64_t work, next_check;
};

/* For each site of the problem: 1 + its place in the cluster, or 0. */
static uint8_t *find_places(const struct problem *problem, const struct cluster *cluster,
                            struct arena *arena)
{
    uint8_t *place = TAKE_ZEROS(arena, uint8_t, problem->sites);
    for (int32_t a = 0; place && a < cluster->size; a++)
        place[cluster->sites[a]] = (uint8_t)(a + 1);
    return place;
}

/* Weights are rounded up, and covers and the floor down, so a site's gain is never underrated and
 * no irredundant subset is left out. */
static void fill_segment(struct stem_walk *walk, int32_t site, const uint8_t *place)
{
    const struct problem *problem = walk->parts->problem;
    struct neighbourhood *around = &walk->around;
    const int32_t a = place[site] - 1;
    const int32_t points = list_length(&problem->of_site, site);
    int64_t total = 0;
    FOR_LINKS (link, &problem->of_site, site)
        total += problem->weight[link->other];
    if (points > INT16_MAX) { /* too many for 16 bits, so the site always passes */
        around->gain_floor[a] = -1;
        return;
    }
    const int64_t unit = total / INT16_MAX + 1;
    const int64_t gain_floor = walk->parts->parameters.gain_floor;
    around->gain_floor[a] = gain_floor >= total ? UINT16_MAX : (int32_t)(gain_floor / unit);
    size_t at = around->start[a];
    FOR_LINKS (link, &problem->of_site, site) {
        const int32_t j = link->other;
        around->weight[at] =
            (uint16_t)(unit == 1 ? problem->weight[j] : (problem->weight[j] + unit - 1) / unit);
        const uint64_t rate = ((uint64_t)FULL_COVER << 48) / (uint64_t)problem->need[j];
        FOR_LINKS (other, &problem->of_point, j)
            if (place[other->other] && other->other != site)
                around->cover[place[other->other] - 1][at] =
                    other->degree == problem->need[j] ? FULL_COVER
                                                      : (uint16_t)(rate * other->degree >> 48);
        walk->work += segment_point_work(list_length(&problem->of_point, j));
        at++;
    }
}

static bool start_walk(struct stem_walk *walk, const struct cluster *cluster, struct arena *arena)
{
    const struct problem *problem = walk->parts->problem;
    struct neighbourhood *around = &walk->around;
    for (int32_t a = 0; a < cluster->size; a++) {
        const int32_t points = list_length(&problem->of_site, cluster->sites[a]);
        const size_t steps = (size_t)(points + SEGMENT_STEP - 1) / SEGMENT_STEP;
        around->start[a + 1] = around->start[a] + steps * SEGMENT_STEP;
    }
    walk->row = around->start[cluster->size];
    const uint8_t *place = find_places(problem, cluster, arena);
    uint16_t *rows = TAKE_ZEROS(arena, uint16_t, walk->row * (cluster->size + 1));
    walk->cover = TAKE(arena, uint16_t, walk->row * (cluster->size + 1));
    if (arena->failed)
        return false;
    memset(walk->cover, 0, walk->row * sizeof *walk->cover);
    around->weight = rows;
    for (int32_t a = 0; a < cluster->size; a++)
        around->cover[a] = rows + walk->row * (a + 1);
    for (int32_t a = 0; a < cluster->size; a++)
        fill_segment(walk, cluster->sites[a], place);
    return true;
}

static void note_stem(struct stem_walk *walk, uint64_t members, uint64_t joiners)
{
    struct stem_list *list = walk->list;
    if (list->count == walk->listing->block_limit || walk->work > walk->listing->work_limit)
        list->outcome = TOO_MANY;
    else if (!ARRAY_RESERVE(list->stems, list->capacity, list->count + 1))
        list->outcome = NO_MEMORY;
    else
        list->stems[list->count++] =
            (struct stem){(uint32_t)(members >> LANE_SITES), joiners & ALL_LANE_SITES};
    if (walk->work >= walk->next_check) {
        walk->next_check = walk->work + WORK_PER_CHECK;
        if (search_must_halt(walk->parts->search))
            list->outcome = HALTED;
    }
}

static void walk_stems(struct stem_walk *walk, int32_t depth, uint64_t members, uint64_t candidates)
{
    const struct block_kernel *kernel = walk->parts->kernel;
    uint16_t *cover = walk->cover + walk->row * depth;
    if (depth == walk->parts->problem->k)
        candidates = 0;
    walk->work += stem_work(depth, __builtin_popcountll(candidates),
                            (int64_t)walk->around.start[1] / SEGMENT_STEP);
    uint64_t joiners = kernel->joiners(&walk->around, cover, members, candidates);
    note_stem(walk, members, joiners);
    FOR_BITS (site, joiners & ~(uint64_t)ALL_LANE_SITES) {
        if (walk->list->outcome != LISTED)
            return;
        kernel->add_cover(&walk->around, cover, (int32_t)site, members | joiners,
                          cover + walk->row);
        joiners ^= (uint64_t)1 << site;
        walk_stems(walk, depth + 1, members | (uint64_t)1 << site, joiners);
    }
}

static void list_stems(const struct decomposition *parts, int32_t c, void *context)
{
    const struct stem_listing *listing = context;
    struct cluster *cluster = &parts->clusters[c];
    struct stem_walk walk = {.parts = parts, .listing = listing, .list = &listing->lists[c]};
    struct arena arena = {0};
    if (search_must_halt(parts->search))
        walk.list->outcome = HALTED;
    else if (start_walk(&walk, cluster, &arena))
        walk_stems(&walk, 0, 0, ((uint64_t)1 << cluster->size) - 1);
    else
        walk.list->outcome = NO_MEMORY;
    arena_free(&arena);
    cluster->work += walk.work;
}

static bool gather_points(const struct decomposition *parts, const struct cluster *cluster,
                          struct arena *arena, struct point_rows *rows)
{
    const struct problem *problem = parts->problem;
    const int32_t points = cluster->point_count;
    const uint8_t *place = find_places(problem, cluster, arena);
    *rows = (struct point_rows){points,
                                TAKE(arena, int32_t, points),
                                TAKE(arena, int32_t, points),
                                TAKE_ZEROS(arena, int32_t, (size_t)points * cluster->size),
                                TAKE_ZEROS(arena, struct block, points),
                                TAKE(arena, int32_t, points)};
    if (arena->failed)
        return false;
    for (int32_t n = 0; n < points; n++) {
        const int32_t j = cluster->points[n];
        int32_t *cover = rows->lane_cover[n].value;
        rows->need[n] = problem->need[j];
        rows->weight[n] = (int32_t)ticks_of(parts, problem->weight[j]);
        FOR_LINKS (link, &problem->of_point, j) {
            const int32_t a = place[link->other] - 1;
            if (a >= LANE_SITES)
                rows->degree[(size_t)(a - LANE_SITES) * points + n] = link->degree;
            for (int32_t lane = 0; a < LANE_SITES && lane < LANES; lane++)
                if (lane >> a & 1)
                    cover[lane] += MIN(link->degree, problem->need[j] - cover[lane]);
        }
    }
    return true;
}

/* Makes the blocks, sorted by the length of their stems so that the kernel's branches repeat. */
static void fill_blocks(const struct decomposition *parts, struct stem_list *list,
                        const struct point_rows *rows, struct blocks *blocks)
{
    static const uint8_t lane_size[LANES] = {0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4};
    int32_t next[MAX_STEM_SITES + 2] = {0};
    for (size_t s = 0; s < list->count; s++)
        next[__builtin_popcount(list->stems[s].sites) + 1]++;
    for (int length = 1; length <= MAX_STEM_SITES; length++)
        next[length] += next[length - 1];
    const size_t stems_per_check = 1 + WORK_PER_CHECK / (size_t)block_work(rows->points);
    for (size_t s = 0, next_check = 0; s < list->count; s++) {
        if (s == next_check) {
            next_check += stems_per_check;
            if (search_must_halt(parts->search)) {
                list->outcome = HALTED;
                return;
            }
        }
        const struct stem stem = list->stems[s];
        const int32_t length = __builtin_popcount(stem.sites), spare = parts->problem->k - length;
        const int32_t b = next[length]++;
        int32_t *value = blocks->block[b].value;
        blocks->stem[b] = stem.sites;
        parts->kernel->evaluate(rows, stem.sites, &blocks->block[b]);
        for (uint32_t lane = 0; lane < LANES; lane++) {
            const bool absent = ((lane & ~stem.lane_sites) != 0) | (lane_size[lane] > spare);
            value[lane] = absent ? ABSENT : value[lane];
        }
    }
}

static void value_stems(const struct decomposition *parts, int32_t c, void *context)
{
    struct stem_list *list = &((const struct stem_listing *)context)->lists[c];
    struct cluster *cluster = &parts->clusters[c];
    if (list->outcome != LISTED)
        return;
    struct arena arena = {0};
    struct point_rows rows;
    if (gather_points(parts, cluster, &arena, &rows))
        fill_blocks(parts, list, &rows, &cluster->blocks);
    else
        list->outcome = NO_MEMORY;
    arena_free(&arena);
    cluster->work += (int64_t)list->count * block_work(cluster->point_count);
}

/* The finest ticks in which each cluster's weight stays within half of MAX_PRICE, before rounding.
 * The gain floor stays within 256 times that. */
static int32_t choose_shift(const struct decomposition *parts)
{
    int64_t heaviest = 1 + (parts->parameters.gain_floor >> 8);
    for (int32_t c = 0; c < parts->count; c++)
        heaviest = MAX(heaviest, cluster_weight(parts->problem, &parts->clusters[c]));
    return __builtin_clzll((uint64_t)heaviest) - __builtin_clzll(MAX_PRICE / 2) - 1;
}

/* The narrowest clusters come last, and are served first. */
static void reserve_blocks(struct decomposition *parts, struct stem_list *lists, size_t room)
{
    for (int32_t c = parts->count - 1; c >= 0; c--) {
        if (lists[c].outcome == LISTED && lists[c].count > room)
            lists[c].outcome = TOO_MANY;
        const size_t count = lists[c].outcome == LISTED ? lists[c].count : 0;
        parts->clusters[c].blocks =
            (struct blocks){(int32_t)count, TAKE(parts->arena, uint32_t, count),
                            TAKE(parts->arena, struct block, count)};
        room -= count;
    }
}

/* A cluster that would take far more than its share of a limited search goes, as a wide one does.
 */
static int64_t work_for_cluster(const struct decomposition *parts)
{
    const int64_t left = parts->search->work_limit - parts->search->work;
    return MAX(WORK_PER_CHECK, left / MAX(1, parts->count / STEM_SHARES));
}

bool list_subsets(struct decomposition *parts, int32_t most_blocks)
{
    struct arena *arena = parts->arena;
    const int32_t count = parts->count;
    struct stem_listing listing = {
        1 + (size_t)most_blocks * STEM_SHARES / (size_t)MAX(count, LEAST_SHARERS),
        TAKE_ZEROS(arena, struct stem_list, count), work_for_cluster(parts)};
    if (arena->failed)
        return false;
    parts->shift = choose_shift(parts);
    for_each_cluster(parts, list_stems, &listing);
    reserve_blocks(parts, listing.lists, (size_t)most_blocks);
    if (!arena->failed)
        for_each_cluster(parts, value_stems, &listing);

    bool halted = false;
    parts->count = 0;
    for (int32_t c = 0; c < count; c++) {
        free(listing.lists[c].stems);
        halted |= listing.lists[c].outcome == HALTED;
        arena->failed |= listing.lists[c].outcome == NO_MEMORY;
        if (listing.lists[c].outcome == LISTED)
            parts->clusters[parts->count++] = parts->clusters[c];
    }
    return !halted && !arena->failed;
}
