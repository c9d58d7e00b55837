/* A group's profile holds its best degree at each point, times the point's weight. The two groups
 * with the nearest profiles merge, until one is left. Any hierarchy gives valid bounds. */
#include "solve/engines/groups/picks.h"

#include "base/array.h"
#include "solve/engines/groups/tuning.h"

#include <stdlib.h>

/* A group that has not merged yet. It has the place of one of its sites. */
struct unmerged {
    int32_t group;        /* -1 once it has */
    int32_t nearest;      /* the place of another */
    int32_t supply;       /* the sum of its profile */
    double summed_supply; /* of its sites */
    uint8_t *profile;
    float *distances; /* to each place */
};

struct merging {
    int32_t places, points;
    struct unmerged *at;
};

static void draw_profiles(const struct merging *merging, const struct problem *problem)
{
    const double heavy =
        HEAVY_POINT * (double)(problem->total - problem->secured) / problem->points;
    for (int32_t j = 0; j < problem->points; j++) {
        const double scale =
            UINT8_MAX * MIN((double)problem->weight[j] / heavy, 1) / problem->need[j];
        FOR_LINKS (link, &problem->of_point, j) {
            struct unmerged *site = &merging->at[link->other];
            site->supply += site->profile[j] = (uint8_t)(scale * link->degree + 0.5);
            site->summed_supply = site->supply;
        }
    }
}

static void measure(const struct merging *merging, int32_t a, int32_t b)
{
    const struct unmerged *one = &merging->at[a], *other = &merging->at[b];
    int32_t differences = 0;
    for (int32_t j = 0; j < merging->points; j++)
        differences += abs(one->profile[j] - other->profile[j]);
    one->distances[b] = other->distances[a] =
        (float)(differences - ABSORPTION * abs(one->supply - other->supply));
}

static float least_distance(const struct unmerged *group)
{
    return group->distances[group->nearest];
}

static void find_nearest(const struct merging *merging, int32_t a)
{
    struct unmerged *group = &merging->at[a];
    group->nearest = a;
    for (int32_t b = 0; b < merging->places; b++)
        if (b != a && merging->at[b].group >= 0 &&
            (group->nearest == a || group->distances[b] < least_distance(group)))
            group->nearest = b;
}

static int32_t find_closest_pair(const struct merging *merging)
{
    int32_t best = -1;
    for (int32_t a = 0; a < merging->places; a++)
        if (merging->at[a].group >= 0 &&
            (best < 0 || least_distance(&merging->at[a]) < least_distance(&merging->at[best])))
            best = a;
    return best;
}

static void update_distances(const struct merging *merging, int32_t kept, int32_t gone)
{
    for (int32_t a = 0; a < merging->places; a++) {
        struct unmerged *group = &merging->at[a];
        if (group->group < 0 || a == kept)
            continue;
        measure(merging, a, kept);
        if (group->nearest == kept || group->nearest == gone)
            find_nearest(merging, a);
        else if (group->distances[kept] < least_distance(group))
            group->nearest = kept;
    }
    find_nearest(merging, kept);
}

static void merge_closest_pair(const struct merging *merging, struct hierarchy *hierarchy)
{
    const int32_t a = find_closest_pair(merging), b = merging->at[a].nearest;
    struct unmerged *kept = &merging->at[a], *gone = &merging->at[b];
    kept->supply = 0;
    for (int32_t j = 0; j < merging->points; j++)
        kept->supply += kept->profile[j] = MAX(kept->profile[j], gone->profile[j]);
    kept->summed_supply += gone->summed_supply;
    const int32_t size = hierarchy->groups[kept->group].size + hierarchy->groups[gone->group].size;
    hierarchy->groups[hierarchy->count] =
        (struct site_group){.halves = {kept->group, gone->group},
                            .size = size,
                            .looseness = kept->supply - kept->summed_supply / size};
    kept->group = hierarchy->count++;
    gone->group = -1;
    update_distances(merging, a, b);
}

static void order_sites(const struct hierarchy *hierarchy)
{
    struct site_group *groups = hierarchy->groups;
    for (int32_t g = hierarchy->count - 1; g >= 0; g--) {
        if (groups[g].size == 1) {
            hierarchy->order[groups[g].first] = g;
            continue;
        }
        struct site_group *left = &groups[groups[g].halves[0]];
        left->first = groups[g].first;
        groups[groups[g].halves[1]].first = left->first + left->size;
    }
}

bool hierarchy_build(struct hierarchy *hierarchy, struct search *search)
{
    const struct problem *problem = search->problem;
    struct arena *arena = search->arena;
    const int32_t sites = problem->sites;
    *hierarchy = (struct hierarchy){sites, TAKE(arena, struct site_group, 2 * (size_t)sites),
                                    TAKE(arena, int32_t, sites)};
    const struct arena_mark mark = arena->top;
    const struct merging merging = {sites, problem->points, TAKE(arena, struct unmerged, sites)};
    for (int32_t i = 0; i < sites && !arena->failed; i++) {
        hierarchy->groups[i] = (struct site_group){.size = 1};
        merging.at[i] = (struct unmerged){.group = i,
                                          .profile = TAKE_ZEROS(arena, uint8_t, problem->points),
                                          .distances = TAKE(arena, float, sites)};
    }
    if (arena->failed)
        return false;
    draw_profiles(&merging, problem);
    for (int32_t a = 0; a < sites; a++) {
        if (search_must_halt(search))
            return false;
        for (int32_t b = a + 1; b < sites; b++)
            measure(&merging, a, b);
        find_nearest(&merging, a);
    }
    while (hierarchy->count < 2 * sites - 1) {
        if (search_must_halt(search))
            return false;
        merge_closest_pair(&merging, hierarchy);
    }
    order_sites(hierarchy);
    arena_rewind(arena, mark);
    search->work += merging_work(sites, problem->points);
    return true;
}
