#include "solve/scores/scores.h"

#include "base/array.h"
#include "base/hash.h"
#include "solve/scores/descent.h"
#include "solve/scores/tuning.h"

/* A guess at the size of child t's subtree, from how far its bound exceeds the target. */
static double child_size(const struct level *level, int32_t choices, int32_t count, int32_t t,
                         int64_t missing)
{
    int64_t excess = 1 - missing;
    for (int32_t u = t; u < MIN(t + choices, count); u++)
        excess += level->scores[u];
    double size = 1;
    for (int32_t power = 0; power < MIN(choices - 1, MOST_SIZE_POWER); power++)
        size *= (double)MAX(excess, 0);
    return size;
}

/* Knuth's estimate of the whole tree's work from one random path, on which each node stands for all
 * those that might have been drawn in its place. */
static double probe(struct descent *descent, int32_t choices, uint64_t *random, double *sizes)
{
    const int32_t *rows = descent->levels[choices + 1].rows;
    int32_t count = descent->grid.rows;
    double estimate = 0, stands_for = 1;
    descent->open_count = 0;
    for (int64_t covered = 0, ceiling, start = descent->work;; start = descent->work, choices--) {
        struct level *level = &descent->levels[choices];
        if (choices <= 2)
            descend(descent, choices, rows, count, covered);
        count = choices <= 2 ? 0 : descent_expand(descent, choices, rows, count, covered, &ceiling);
        estimate += stands_for * (double)(descent->work - start) / FINE_UNITS;
        double total = 0;
        for (int32_t t = 0; t < count; t++)
            total += sizes[t] = child_size(level, choices, count, t, descent->target - covered);
        if (total == 0)
            return estimate;
        int32_t t = 0;
        double left = total * draw_below(random, 1 << 20) / (1 << 20);
        while (left >= sizes[t] && t + 1 < count && sizes[t + 1] > 0)
            left -= sizes[t++];
        stands_for *= total / sizes[t];
        int64_t others = covered;
        for (int32_t u = t; u < MIN(t + choices - 1, count); u++)
            others += level->scores[u];
        while (count > t + 1 && others + level->scores[count - 1] < descent->target)
            count--;
        descent->plan[descent->open_count++] = descent->site_of_row[level->rows[t]];
        covered += 2 * (int64_t)descent->kernel->open(&descent->grid, level->demand, level->rows[t],
                                                      level[-1].demand);
        rows = level->rows + t + 1;
        count -= t + 1;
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
