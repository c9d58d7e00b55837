#include "solve/presolve/presolve.h"

#include "base/array.h"
#include "base/hash.h"
#include "base/hash_table.h"
#include "solve/problem/known_plan.h"

#include <string.h>

/* Each link is copied, simplified, hashed and transposed. */
enum { WORK_PER_LINK = 4 };

/* A stop request is heard from this link on. Before it, going on is quick and gives a better plan.
 */
enum { UNBROKEN_LINKS = 4000000 };

/* Points whose degrees are all whole or half get this need, so that equal ones look equal. */
enum { STANDARD_NEED = 1 << 29 };

/* Rewrites a point's degrees without changing which plans cover it, and returns the new count.
 * Partial degrees are dropped if they cannot cover it even together, and become halves if any two
 * of them do. */
static int32_t simplify_point(struct link *links, int32_t count, int32_t k, int32_t *need)
{
    int32_t least = *need, second = *need, largest = 0;
    int64_t sum = 0;
    for (int32_t e = 0; e < count; e++)
        if (links[e].degree < *need) {
            second = MIN(second, MAX(least, links[e].degree));
            least = MIN(least, links[e].degree);
            largest = MAX(largest, links[e].degree);
            sum += links[e].degree;
        }
    const bool useless = MIN(sum, (int64_t)k * largest) < *need;
    if (!useless && least + second < *need)
        return count;
    int32_t kept = 0;
    for (int32_t e = 0; e < count; e++) {
        const bool full = links[e].degree == *need;
        links[kept] = (struct link){links[e].other, full ? STANDARD_NEED : STANDARD_NEED / 2};
        kept += full || !useless;
    }
    *need = STANDARD_NEED;
    return kept;
}

/* Whether a point equals the one about to be added. The probe then has its number. */
static bool find_equal_point(struct probe *probe, const struct problem *problem, int32_t count,
                             int32_t need)
{
    const struct link *links = problem_next_links(problem);
    while (probe_next(probe)) {
        const int32_t j = probe->index;
        if (problem->need[j] == need && list_length(&problem->of_point, j) == count &&
            memcmp(list_begin(&problem->of_point, j), links, count * sizeof *links) == 0)
            return true;
    }
    return false;
}

bool presolve(struct search *search, struct problem *reduced)
{
    const struct problem *whole = search->problem;
    const size_t size = hash_table_size(whole->points);
    const struct hash_table table = {size, TAKE_ZEROS(search->arena, uint32_t, size)};
    uint8_t *state = TAKE_ZEROS(search->arena, uint8_t, whole->sites);
    if (!problem_reserve(search->arena, reduced, whole->sites, whole->k, whole->points,
                         problem_links(whole)))
        return false;
    if (uses(search->options, TECHNIQUE_DOMINANCE))
        close_dominated_sites(search, state);

    const bool merging = uses(search->options, TECHNIQUE_MERGING);
    reduced->secured = whole->secured;
    for (int32_t j = 0; j < whole->points; j++) {
        if (whole->of_point.start[j] > UNBROKEN_LINKS && search->stop && *search->stop)
            return false;
        struct link *links = problem_next_links(reduced);
        int32_t count = 0, need = whole->need[j];
        FOR_LINKS (link, &whole->of_point, j) {
            links[count] = *link;
            count += state[link->other] == UNDECIDED;
        }
        count = simplify_point(links, count, whole->k, &need);
        struct probe probe = probe_start(table, hash_bytes(need, links, count * sizeof *links));
        if (find_equal_point(&probe, reduced, count, need))
            reduced->weight[probe.index] += whole->weight[j];
        else if (problem_add_point(reduced, count, need, whole->weight[j]) && merging)
            probe_put(&probe, reduced->points - 1);
    }
    search->work += WORK_PER_LINK * (int64_t)problem_links(whole);
    if (problem_finish(search->arena, reduced))
        known_plan_replace_closed(search->arena, whole, state, reduced);
    return !search->arena->failed;
}
