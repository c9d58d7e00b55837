#include "solve/engines/linear/point_order.h"

#include "base/array.h"
#include "solve/engines/linear/tuning.h"

struct path_walk {
    const struct problem *problem;
    const struct signature_kernel *kernel;
    struct signature *signature;
    int32_t *waiting;       /* the sites' lists of points, from which visited ones are dropped */
    int32_t *waiting_count; /* per site */
    uint8_t *visited;
    int64_t work;
};

static void prepare(struct path_walk *walk)
{
    const struct problem *problem = walk->problem;
    for (int32_t j = 0; j < problem->points; j++)
        FOR_LINKS (link, &problem->of_point, j)
            if (link->degree == problem->need[j])
                walk->signature[j].word[link->other / 64 % 8] ^= UINT64_C(1) << link->other % 64;
    for (int32_t l = 0; l < problem_links(problem); l++)
        walk->waiting[l] = problem->of_site.links[l].other;
    for (int32_t i = 0; i < problem->sites; i++)
        walk->waiting_count[i] = list_length(&problem->of_site, i);
}

/* Brings some unvisited points to the front of the site's list, and counts them. */
static int32_t gather(struct path_walk *walk, int32_t site)
{
    int32_t *waiting = walk->waiting + walk->problem->of_site.start[site];
    int32_t *count = &walk->waiting_count[site], found = 0;
    while (found < MIN(*count, POINTS_PER_SITE_ASKED))
        if (walk->visited[waiting[found]])
            waiting[found] = waiting[--*count];
        else
            found++;
    return found;
}

/* The most similar unvisited point among those of a few of this point's sites; or -1. */
static int32_t nearest(struct path_walk *walk, int32_t point)
{
    const struct problem *problem = walk->problem;
    int32_t best = -1, least = INT32_MAX, asked = 0, distance[POINTS_PER_SITE_ASKED];
    const struct link *links = list_begin(&problem->of_point, point);
    const int32_t length = list_length(&problem->of_point, point);
    for (int32_t n = 0; n < length && asked < SITES_ASKED; n++) {
        const int32_t site = links[n % 2 ? length - 1 - n / 2 : n / 2].other;
        const int32_t *candidates = walk->waiting + problem->of_site.start[site];
        const int32_t count = gather(walk, site);
        walk->kernel->distances(walk->signature, point, candidates, count, distance);
        for (int32_t c = 0; c < count; c++)
            if (distance[c] < least) {
                least = distance[c];
                best = candidates[c];
            }
        asked += count > 0;
        walk->work += DISTANCE_WORK * count;
    }
    return best;
}

/* Always steps to the nearest unvisited point. If time runs out, the rest keep their order. */
static void find_path(struct search *search, int32_t *path)
{
    const struct problem *problem = search->problem;
    struct arena *arena = search->arena;
    struct path_walk walk = {problem,
                             PICK_KERNEL(signature_kernel, search->kernel),
                             TAKE_ZEROS(arena, struct signature, problem->points),
                             TAKE(arena, int32_t, problem_links(problem)),
                             TAKE(arena, int32_t, problem->sites),
                             TAKE_ZEROS(arena, uint8_t, problem->points),
                             ORDERING_WORK * (int64_t)problem_links(problem)};
    if (arena->failed)
        return;
    prepare(&walk);
    bool searching = uses(search->options, TECHNIQUE_POINT_ORDER);
    for (int32_t n = 0, unvisited = 0; n < problem->points; n++) {
        if (n % POINTS_BETWEEN_CLOCKS == POINTS_BETWEEN_CLOCKS - 1 && search_must_halt(search))
            searching = false;
        while (walk.visited[unvisited])
            unvisited++;
        const int32_t next = searching && n > 0 ? nearest(&walk, path[n - 1]) : -1;
        path[n] = next >= 0 ? next : unvisited;
        walk.visited[path[n]] = true;
    }
    search->work += walk.work;
}

static void permute(const struct problem *problem, const int32_t *path, int32_t *cursor,
                    struct problem *ordered)
{
    for (int32_t i = 0; i < problem->sites; i++)
        cursor[i] = problem->of_site.start[i];
    int32_t links = ordered->of_point.start[0] = 0;
    for (int32_t j = 0; j < problem->points; j++) {
        ordered->weight[j] = problem->weight[path[j]];
        ordered->need[j] = problem->need[path[j]];
        FOR_LINKS (link, &problem->of_point, path[j]) {
            ordered->of_point.links[links++] = *link;
            ordered->of_site.links[cursor[link->other]++] = (struct link){j, link->degree};
        }
        ordered->of_point.start[j + 1] = links;
    }
}

bool order_points(struct search *search, struct problem *ordered)
{
    const struct problem *problem = search->problem;
    struct arena *arena = search->arena;
    *ordered = *problem;
    ordered->weight = TAKE(arena, int64_t, problem->points);
    ordered->need = TAKE(arena, int32_t, problem->points);
    ordered->of_point.start = TAKE(arena, int32_t, problem->points + 1);
    ordered->of_point.links = TAKE(arena, struct link, problem_links(problem));
    ordered->of_site.links = TAKE(arena, struct link, problem_links(problem));

    const struct arena_mark mark = arena->top;
    int32_t *path = TAKE(arena, int32_t, problem->points);
    int32_t *cursor = TAKE(arena, int32_t, problem->sites);
    if (!arena->failed)
        find_path(search, path);
    if (!arena->failed)
        permute(problem, path, cursor, ordered);
    arena_rewind(arena, mark);
    return !arena->failed;
}
