/* One interval in the form that the search works on: whole weights, and only the sites and points
 * that still matter. Coverage never falls when a site opens, so a plan has at most k sites. */
#ifndef DMCLP_SOLVE_PROBLEM_PROBLEM_H
#define DMCLP_SOLVE_PROBLEM_PROBLEM_H

#include "base/archive.h"
#include "base/arena.h"

#include <stdint.h>

/* In a point's list `other` is a site, and in a site's list a point. */
struct link {
    int32_t other, degree;
};

/* List v is links[start[v]] up to links[start[v + 1]], by ascending `other`. */
struct lists {
    int32_t *start;
    struct link *links;
};

struct problem {
    int32_t sites, points, k;
    int64_t secured; /* weight that every plan covers; values and bounds include it */
    int64_t total;   /* secured, plus all the weights; below 2^62 */
    int64_t *weight; /* per point, above 0 */
    int32_t *need;   /* per point: the cover that it lacks, above 0; no degree exceeds it */
    struct lists of_point, of_site;
    int32_t *origin;    /* per site: its number in the problem that this one was cut from */
    int32_t fractional; /* how many links have a degree below the need; 0 means crisp */
    const struct known_plan *known; /* NULL outside the checking build's tests; see known_plan.h */
    const struct schedule_problem *schedule; /* if this is its outline; see schedule.h */
};

/* Whether it has only these kinds of rule, of model/rules.h. An engine or a step of presolve lists
 * those that it accepts, and else sits out. */
bool accepts(unsigned kinds, const struct problem *problem);

/* Building: reserve room, write each point's links at problem_next_links and add the point, then
 * finish. Links name sites from 0 to sites - 1, and finishing renumbers those in use.
 * False means out of memory. */
bool problem_reserve(struct arena *arena, struct problem *problem, int32_t sites, int32_t k,
                     int32_t most_points, int32_t most_links);

/* Clips the degrees to the need. A point that is covered already becomes secured weight, and one
 * that k sites cannot cover is dropped. Says whether the point stays. */
bool problem_add_point(struct problem *problem, int32_t link_count, int64_t need, int64_t weight);
bool problem_finish(struct arena *arena, struct problem *problem);

enum site_state { UNDECIDED, OPEN, CLOSED };

/* The problem that remains when sites are fixed by `state`, an enum site_state each. Covered points
 * become secured weight; points out of reach and sites that touch no point are dropped.
 * `point_origin`, unless NULL, receives each remaining point's number in `whole`.
 * At most k sites may be open. False means out of memory. */
bool problem_restrict(struct arena *arena, const struct problem *whole, const uint8_t *state,
                      struct problem *rest, int32_t *point_origin);

/* Whether the problem is all that its fields promise. It is slow, and meant for CHECK and for
 * what is read from a file, like the next two. */
bool problem_is_sound(const struct problem *problem);

/* Far above any price that a search sets, which is in units of weight. */
#define MOST_STORED_PRICE 0x1p80F

/* Whether these are sites of the problem, and none comes twice. */
bool sites_are_sound(const struct problem *problem, const int32_t *sites, int32_t count,
                     struct arena *arena);

/* Whether problem_restrict may be given this state. */
bool state_is_sound(const struct problem *problem, const uint8_t *state);

/* The exact value of a plan. `cover` is scratch with an item per point: zeros before and after. */
int64_t problem_value(const struct problem *problem, const int32_t *sites, int32_t count,
                      int32_t *cover);

/* The number of sets of `size` among so many sites, or some number above 10^30. */
double count_sets(int32_t sites, int32_t size);

/* Whether points have neighbours that see nearly the same sites, as they do on a map. */
bool is_local(const struct problem *problem, struct arena *arena);

static inline int32_t problem_links(const struct problem *problem)
{
    return problem->of_point.start[problem->points];
}

static inline struct link *problem_next_links(const struct problem *problem)
{
    return problem->of_point.links + problem_links(problem);
}

static inline int32_t list_length(const struct lists *lists, int32_t v)
{
    return lists->start[v + 1] - lists->start[v];
}

static inline const struct link *list_begin(const struct lists *lists, int32_t v)
{
    return lists->links + lists->start[v];
}

static inline const struct link *list_end(const struct lists *lists, int32_t v)
{
    return lists->links + lists->start[v + 1];
}

#define FOR_LINKS(item, lists, v)                                                                  \
    for (const struct link *item = list_begin(lists, v), *item##_end = list_end(lists, v);         \
         item < item##_end; item++)

/* A problem for another process, or for a later one. */
void problem_archive(struct archive *archive, struct problem *problem);

/* Likewise with its schedule, if it is the outline of one. */
void problem_archive_whole(struct archive *archive, struct problem *problem);

/* A hash of all that bears on which plans there are and what they are worth. */
uint64_t problem_fingerprint(const struct problem *problem);

#endif
