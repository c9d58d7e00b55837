#include "solve/problem/problem.h"

#include "base/array.h"
#include "base/invariant.h"
#include "model/rules.h"
#include "solve/problem/schedule.h"

#include <stdlib.h>

bool accepts(unsigned kinds, const struct problem *problem)
{
    const struct schedule_problem *schedule = problem->schedule;
    unsigned used = RULE_K;
    if (schedule)
        used |= (schedule->most_switches == UNLIMITED ? RULES_ON_MOVES : RULE_MAX_SWITCHES) |
                schedule->cyclic * RULE_CYCLIC | schedule->has_start * RULE_START;
    return (used & ~kinds) == 0;
}

bool problem_reserve(struct arena *arena, struct problem *problem, int32_t sites, int32_t k,
                     int32_t most_points, int32_t most_links)
{
    *problem = (struct problem){.sites = sites, .k = k};
    problem->weight = TAKE(arena, int64_t, most_points);
    problem->need = TAKE(arena, int32_t, most_points);
    problem->of_point.start = TAKE(arena, int32_t, (size_t)most_points + 1);
    problem->of_point.links = TAKE(arena, struct link, (size_t)most_links + 1);
    if (arena->failed)
        return false;
    problem->of_point.start[0] = 0;
    return true;
}

/* Whether the k largest of these degrees add up to the need. */
static bool can_cover(const struct link *links, int32_t count, int32_t k, int64_t need)
{
    /* Each pass takes the largest degree left, with its equals. */
    for (int32_t ceiling = INT32_MAX; need > 0 && k > 0;) {
        int32_t largest = 0, equals = 0;
        for (int32_t e = 0; e < count; e++)
            largest = MAX(largest, links[e].degree < ceiling ? links[e].degree : 0);
        if (largest >= need || (int64_t)k * largest < need)
            return largest >= need;
        for (int32_t e = 0; e < count; e++)
            equals += links[e].degree == largest;
        need -= (int64_t)MIN(equals, k) * largest;
        k -= equals;
        ceiling = largest;
    }
    return need <= 0;
}

bool problem_add_point(struct problem *problem, int32_t link_count, int64_t need, int64_t weight)
{
    if (need <= 0) {
        problem->secured += weight;
        return false;
    }
    struct link *links = problem_next_links(problem);
    int32_t fractional = 0, largest = 0, second = 0;
    for (int32_t e = 0; e < link_count; e++) {
        const int32_t degree = links[e].degree = MIN(links[e].degree, (int32_t)need);
        fractional += degree < (int32_t)need;
        const int32_t beaten = MIN(degree, largest);
        second = MAX(second, beaten);
        largest = MAX(largest, degree);
    }
    /* Degrees are exact here, so a point that is dropped is one that no plan covers. */
    const bool plainly_in_reach = problem->k >= 2 && largest + second >= need;
    if (!plainly_in_reach && !can_cover(links, link_count, problem->k, need))
        return false;
    const int32_t j = problem->points++;
    problem->weight[j] = weight;
    problem->need[j] = (int32_t)need;
    problem->of_point.start[j + 1] = problem->of_point.start[j] + link_count;
    problem->fractional += fractional;
    return true;
}

bool problem_finish(struct arena *arena, struct problem *problem)
{
    const int32_t link_count = problem_links(problem);
    int32_t *origin = problem->origin = TAKE(arena, int32_t, problem->sites);
    int32_t *start = TAKE(arena, int32_t, (size_t)problem->sites + 2);
    struct link *by_site = TAKE(arena, struct link, link_count),
                *by_point = problem->of_point.links;
    const struct arena_mark mark = arena->top;
    int32_t *number = TAKE_ZEROS(arena, int32_t, problem->sites);
    if (arena->failed)
        return false;

    /* `number` first counts each site's links. start[i + 1] runs through list i as it is filled. */
    for (int32_t e = 0; e < link_count; e++)
        number[by_point[e].other]++;
    int32_t used = 0;
    start[0] = start[1] = 0;
    for (int32_t i = 0; i < problem->sites; i++)
        if (number[i] > 0) {
            start[used + 2] = start[used + 1] + number[i];
            origin[used] = i;
            number[i] = used++;
        }
    problem->total = problem->secured;
    for (int32_t j = 0, e = 0; j < problem->points; j++) {
        problem->total += problem->weight[j];
        for (const int32_t end = problem->of_point.start[j + 1]; e < end; e++) {
            const int32_t i = by_point[e].other = number[by_point[e].other];
            by_site[start[i + 1]++] = (struct link){j, by_point[e].degree};
        }
    }
    problem->of_site = (struct lists){start, by_site};
    problem->sites = used;
    problem->k = MIN(problem->k, used);
    arena_rewind(arena, mark);
    CHECK(problem_is_sound(problem));
    return true;
}

/* Whether each list is sorted and not empty, and `back` has each of its links from the other side.
 */
static bool are_mirrored(const struct lists *lists, int32_t count, const struct lists *back,
                         int32_t others)
{
    for (int32_t v = 0; v < count; v++) {
        int32_t last = -1;
        FOR_LINKS (link, lists, v) {
            if (link->other <= last || link->other >= others)
                return false;
            last = link->other;
            const struct link *mirror = bsearch(&(struct link){v, 0}, list_begin(back, last),
                                                list_length(back, last), sizeof *mirror, by_int32);
            if (!mirror || mirror->degree != link->degree)
                return false;
        }
        if (last < 0)
            return false;
    }
    return true;
}

bool problem_is_sound(const struct problem *problem)
{
    int64_t total = problem->secured, fractional = 0;
    for (int32_t j = 0; j < problem->points; j++) {
        FOR_LINKS (link, &problem->of_point, j) {
            if (link->degree <= 0 || link->degree > problem->need[j])
                return false;
            fractional += link->degree < problem->need[j];
        }
        if (problem->weight[j] <= 0 || problem->need[j] > INT32_MAX / 2 ||
            __builtin_add_overflow(total, problem->weight[j], &total))
            return false;
    }
    return are_mirrored(&problem->of_point, problem->points, &problem->of_site, problem->sites) &&
           are_mirrored(&problem->of_site, problem->sites, &problem->of_point, problem->points) &&
           problem->secured >= 0 && total == problem->total && total < (int64_t)1 << 62 &&
           fractional == problem->fractional && problem->k >= 0 && problem->k <= problem->sites;
}

bool sites_are_sound(const struct problem *problem, const int32_t *sites, int32_t count,
                     struct arena *arena)
{
    const struct arena_mark mark = arena->top;
    bool *seen = TAKE_ZEROS(arena, bool, problem->sites);
    int32_t t = 0;
    for (; seen && t < count && sites[t] >= 0 && sites[t] < problem->sites && !seen[sites[t]]; t++)
        seen[sites[t]] = true;
    arena_rewind(arena, mark);
    return t == count;
}

bool state_is_sound(const struct problem *problem, const uint8_t *state)
{
    int32_t open = 0, i = 0;
    for (; i < problem->sites && state[i] <= CLOSED; i++)
        open += state[i] == OPEN;
    return i == problem->sites && open <= problem->k;
}

double count_sets(int32_t sites, int32_t size)
{
    double sets = 1;
    for (int32_t t = 0; t < MIN(size, sites - size) && sets <= 1e30; t++)
        sets *= (double)(sites - t) / (t + 1);
    return sets;
}

int64_t problem_value(const struct problem *problem, const int32_t *sites, int32_t count,
                      int32_t *cover)
{
    /* Capped at the need, so the sum of two fits in 32 bits. */
    for (int32_t t = 0; t < count; t++)
        FOR_LINKS (link, &problem->of_site, sites[t])
            cover[link->other] = MIN(cover[link->other] + link->degree, problem->need[link->other]);
    int64_t value = problem->secured;
    for (int32_t t = 0; t < count; t++)
        FOR_LINKS (link, &problem->of_site, sites[t]) {
            value +=
                (cover[link->other] == problem->need[link->other]) * problem->weight[link->other];
            cover[link->other] = 0;
        }
    return value;
}
