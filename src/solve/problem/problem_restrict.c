/* The problem that remains when some sites are fixed. Some engines make one at every node. */
#include "solve/problem/problem.h"

#include "base/array.h"
#include "solve/problem/known_plan.h"

#include <string.h>

/* `point_number` first holds what each point still needs, and then its number in the rest, or -1.
 * The links keep the whole's numbers for the sites. */
static void restrict_points(const struct problem *whole, const uint8_t *state, struct problem *rest,
                            int32_t *point_number)
{
    int32_t *need = memcpy(point_number, whole->need, whole->points * sizeof *need);
    for (int32_t i = 0; i < whole->sites; i++)
        if (state[i] == OPEN)
            FOR_LINKS (link, &whole->of_site, i)
                need[link->other] = MAX(need[link->other] - link->degree, 0);
    for (int32_t j = 0; j < whole->points; j++) {
        struct link *links = problem_next_links(rest);
        int32_t count = 0;
        if (need[j] > 0)
            FOR_LINKS (link, &whole->of_point, j) {
                links[count] = *link;
                count += state[link->other] == UNDECIDED;
            }
        const bool stays = problem_add_point(rest, count, need[j], whole->weight[j]);
        point_number[j] = stays ? rest->points - 1 : -1;
    }
}

/* Filtering the whole's lists is faster than transposing the points', as problem_finish does. */
static void restrict_sites(const struct problem *whole, const uint8_t *state,
                           const int32_t *point_number, struct problem *rest, int32_t *site_number)
{
    struct link *links = rest->of_site.links;
    int32_t used = 0, count = rest->of_site.start[0] = 0;
    for (int32_t i = 0; i < whole->sites; i++) {
        if (state[i] != UNDECIDED)
            continue;
        FOR_LINKS (link, &whole->of_site, i) {
            const int32_t j = point_number[link->other];
            if (j >= 0)
                links[count++] = (struct link){j, MIN(link->degree, rest->need[j])};
        }
        if (count > rest->of_site.start[used]) {
            rest->origin[used] = i;
            site_number[i] = used++;
            rest->of_site.start[used] = count;
        }
    }
    for (struct link *link = rest->of_point.links, *end = link + count; link < end; link++)
        link->other = site_number[link->other];
    rest->sites = used;
    rest->k = MIN(rest->k, used);
}

bool problem_restrict(struct arena *arena, const struct problem *whole, const uint8_t *state,
                      struct problem *rest, int32_t *point_origin)
{
    int32_t k = whole->k, most_links = 0;
    for (int32_t i = 0; i < whole->sites; i++) {
        k -= state[i] == OPEN;
        most_links += state[i] == UNDECIDED ? list_length(&whole->of_site, i) : 0;
    }
    if (!problem_reserve(arena, rest, whole->sites, k, MIN(whole->points, most_links), most_links))
        return false;
    rest->origin = TAKE(arena, int32_t, whole->sites);
    rest->of_site.start = TAKE(arena, int32_t, (size_t)whole->sites + 1);
    rest->of_site.links = TAKE(arena, struct link, most_links);
    const struct arena_mark mark = arena->top;
    int32_t *point_number = TAKE(arena, int32_t, whole->points);
    int32_t *site_number = TAKE(arena, int32_t, whole->sites);
    if (arena->failed)
        return false;
    rest->secured = whole->secured;
    restrict_points(whole, state, rest, point_number);
    restrict_sites(whole, state, point_number, rest, site_number);
    rest->total = rest->secured;
    for (int32_t j = 0; j < rest->points; j++)
        rest->total += rest->weight[j];
    for (int32_t j = 0; point_origin && j < whole->points; j++)
        if (point_number[j] >= 0)
            point_origin[point_number[j]] = j;
    arena_rewind(arena, mark);
    CHECK(problem_is_sound(rest));
    known_plan_restrict(arena, whole, state, rest);
    return !arena->failed;
}
