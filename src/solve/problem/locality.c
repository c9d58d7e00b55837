/* Whether a problem looks like a map. */
#include "solve/problem/problem.h"

/* On a map, a point's nearest neighbour is mostly more alike than this, and in a random matrix
 * less. A few points tell which. */
static const double LOCAL_LIKENESS = 0.65;
enum { LIKENESS_SAMPLES = 16 };

/* The largest Jaccard index of this point's sites with another's. `shared` has a zero per point. */
static double best_likeness(const struct problem *problem, int32_t point, int32_t *shared)
{
    FOR_LINKS (site, &problem->of_point, point)
        FOR_LINKS (link, &problem->of_site, site->other)
            shared[link->other] += link->other != point;
    double best = 0;
    FOR_LINKS (site, &problem->of_point, point)
        FOR_LINKS (link, &problem->of_site, site->other) {
            const int32_t both = shared[link->other];
            const int32_t either = list_length(&problem->of_point, point) +
                                   list_length(&problem->of_point, link->other) - both;
            if (both > best * either)
                best = (double)both / either;
            shared[link->other] = 0;
        }
    return best;
}

bool is_local(const struct problem *problem, struct arena *arena)
{
    const struct arena_mark mark = arena->top;
    int32_t *shared = TAKE_ZEROS(arena, int32_t, problem->points);
    double likeness = 0;
    for (int64_t sample = 0; shared && sample < LIKENESS_SAMPLES; sample++) {
        const struct link *link =
            problem->of_site.links + sample * problem_links(problem) / LIKENESS_SAMPLES;
        likeness += best_likeness(problem, link->other, shared) / LIKENESS_SAMPLES;
    }
    arena_rewind(arena, mark);
    return likeness >= LOCAL_LIKENESS;
}
