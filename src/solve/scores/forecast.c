#include "solve/scores/scores.h"

#include "base/array.h"
#include "base/hash.h"
#include "solve/scores/descent.h"
#include "solve/scores/tuning.h"

/* A guess at the size of a child's subtree, from how far its bound exceeds the target. */
static double child_size(int32_t choices, int64_t excess)
{
    double size = 1;
    for (int32_t power = 0; power < MIN(choices - 1, MOST_SIZE_POWER); power++)
        size *= (double)(excess + 1);
    return size;
}

/* Draws a child of an expanded node by its size, and sets the chance that it had. -1 if none. */
static int32_t draw_child(struct descent *descent, int32_t choices, int64_t covered,
                          uint64_t *random, double *sizes, double *chance)
{
    const struct level *level = &descent->levels[choices];
    double total = 0;
    int32_t last = -1;
    for (int32_t t = 0; t < level->list.children; t++) {
        const int32_t *rows;
        const bool viable = descent_child(descent, choices, t, covered, &rows) >= 0;
        total += sizes[t] =
            viable ? child_size(choices, covered + level->gains[t] - descent->target) : 0;
        last = viable ? t : last;
    }
    if (last < 0)
        return -1;
    int32_t t = 0;
    for (double left = total * draw_below(random, 1 << 20) / (1 << 20);
         t < last && left >= sizes[t];)
        left -= sizes[t++];
    *chance = sizes[t] / total;
    return t;
}

/* Knuth's estimate of the whole tree's work from one random path, on which each node stands for all
 * those that might have been drawn in its place. */
static double probe(struct descent *descent, int32_t choices, uint64_t *random, double *sizes)
{
    const int32_t *rows = descent->levels[choices + 1].list.rows;
    int32_t count = descent->grid.rows;
    double estimate = 0, stands_for = 1, chance = 1;
    descent->open_count = 0;
    for (int64_t covered = 0;; choices--) {
        const struct level *level = &descent->levels[choices];
        const int64_t start = descent->work;
        int32_t child = -1;
        if (choices <= 2) {
            descend(descent, choices, rows, count, covered);
        } else {
            descent_expand(descent, choices, rows, count, covered);
            child = draw_child(descent, choices, covered, random, sizes, &chance);
        }
        estimate += stands_for * (double)(descent->work - start) / FINE_UNITS;
        if (child < 0)
            return estimate;
        stands_for /= chance;
        count = descent_child(descent, choices, child, covered, &rows);
        const int32_t row = level->list.rows[child];
        descent->plan[descent->open_count++] = descent->site_of_row[row];
        covered += 2 * (int64_t)descent->kernel->open(&descent->grid, level->demand, row,
                                                      level[-1].demand);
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
    double *sizes = TAKE(search->arena, double, search->problem->sites), total = 0;
    const int32_t choices = descent_start(&descent, &dive, NULL);
    if (choices < 0)
        return 0;
    uint64_t random = 0;
    for (int32_t n = 0; n < PROBES && !search_must_halt(search); n++)
        total += probe(&descent, choices, &random, sizes);
    search->best = dive.best;
    search->work += dive.work + descent.work / FINE_UNITS;
    arena_rewind(search->arena, mark);
    return total / PROBES;
}
