#include "solve/engines/scores/scores.h"

#include "base/array.h"
#include "base/hash.h"
#include "solve/engines/scores/descent.h"
#include "solve/engines/scores/tuning.h"

/* A guess at the size of a child's subtree, from how far its bound exceeds the target. */
static double child_size(int32_t choices, int64_t excess)
{
    double size = 1;
    for (int32_t power = 0; power < MIN(choices - 1, MOST_SIZE_POWER); power++)
        size *= (double)(excess + 1);
    return size;
}

/* The children of an expanded node, to draw from by their sizes. */
struct child_sizes {
    double *of, total;
    int32_t last; /* with a size above 0, or -1 */
};

/* Also returns the work that the search spends on this node itself, or on all below it if at most
 * two sites are left. */
static double size_children(struct descent *descent, int32_t choices, const int32_t *rows,
                            int32_t count, int64_t covered, struct child_sizes *sizes)
{
    const struct level *level = &descent->levels[choices];
    const int64_t start = descent->work;
    sizes->total = 0;
    sizes->last = -1;
    if (choices <= 2)
        descend(descent, choices, rows, count, covered);
    else
        descent_expand(descent, choices, rows, count, covered);
    for (int32_t t = 0; choices > 2 && t < level->list.children; t++) {
        const bool viable = descent_child(descent, choices, t, covered, &rows) >= 0;
        sizes->total += sizes->of[t] =
            viable ? child_size(choices, covered + level->gains[t] - descent->target) : 0;
        sizes->last = viable ? t : sizes->last;
    }
    return (double)(descent->work - start) / FINE_UNITS;
}

static int32_t draw_child(const struct child_sizes *sizes, uint64_t *random)
{
    double left = sizes->total * draw_below(random, 1 << 20) / (1 << 20);
    int32_t t = 0;
    while (t < sizes->last && left >= sizes->of[t])
        left -= sizes->of[t++];
    return t;
}

/* Knuth's estimate of the work below the root from one random path, on which each node stands for
 * all those that might have been drawn in its place. */
static double probe(struct descent *descent, int32_t choices, const struct child_sizes *root,
                    struct child_sizes *below, uint64_t *random)
{
    double estimate = 0, stands_for = 1;
    int64_t covered = 0;
    descent->open_count = 0;
    for (const struct child_sizes *sizes = root; sizes->last >= 0; sizes = below, choices--) {
        const struct level *level = &descent->levels[choices];
        const int32_t child = draw_child(sizes, random), row = level->list.rows[child], *rows;
        const int32_t count = descent_child(descent, choices, child, covered, &rows);
        if (count < 0) /* an earlier path has raised the target */
            break;
        stands_for *= sizes->total / sizes->of[child];
        descent->plan[descent->open_count++] = descent->site_of_row[row];
        covered += 2 * (int64_t)descent->kernel->open(&descent->grid, level->demand, row,
                                                      level[-1].demand);
        estimate += stands_for * size_children(descent, choices - 1, rows, count, covered, below);
    }
    return estimate;
}

static double estimate_work(struct descent *descent, int32_t choices, struct child_sizes *root,
                            struct child_sizes *below)
{
    const double root_work = size_children(descent, choices, descent->levels[choices + 1].list.rows,
                                           descent->grid.rows, 0, root);
    double total = 0;
    uint64_t random = 0;
    for (int32_t probes = 1;; probes++) {
        total += probe(descent, choices, root, below, &random);
        const double estimate = root_work + total / probes;
        const bool is_dear = PROBING_SHARE * (double)descent->work / FINE_UNITS > estimate;
        if (probes == MOST_PROBES || (probes >= LEAST_PROBES && is_dear) ||
            search_must_halt(descent->dive->search))
            return estimate;
    }
}

double scores_forecast(struct search *search, const void *shared)
{
    (void)shared;
    const struct arena_mark mark = search->arena->top;
    struct dive dive = {.search = search,
                        .arena = search->arena,
                        .best = search->best,
                        .work_quota = INT64_MAX / FINE_UNITS};
    struct descent descent;
    struct child_sizes root = {.of = TAKE(search->arena, double, search->problem->sites)};
    struct child_sizes below = {.of = TAKE(search->arena, double, search->problem->sites)};
    const int32_t choices = descent_start(&descent, &dive, NULL);
    if (choices < 0)
        return 0;
    const double estimate = estimate_work(&descent, choices, &root, &below);
    search->best = dive.best;
    search->work += dive.work + descent.work / FINE_UNITS;
    arena_rewind(search->arena, mark);
    return estimate;
}
