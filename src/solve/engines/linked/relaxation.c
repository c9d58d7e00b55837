#include "solve/engines/linked/relaxation.h"

#include <math.h>

/* A point of a block, by one of the intervals that have it. */
struct block_point {
    int32_t interval, point;
};

/* Numbers the points of all blocks. `point_of` is scratch per pattern. Without `samples` it only
 * counts them. */
static void number_points(struct linked_relaxation *lp, int32_t *point_of,
                          struct block_point *samples)
{
    const struct schedule_problem *schedule = lp->schedule;
    for (int32_t pattern = 0; pattern < schedule->patterns; pattern++)
        point_of[pattern] = -1;
    lp->points = 0;
    for (int32_t s = 0; s < schedule->intervals; s++) {
        if (s % BLOCK_LANES == 0)
            lp->first_point[s / BLOCK_LANES] = lp->points;
        for (int32_t j = 0; j < schedule->interval[s].points; j++) {
            int32_t *point = &point_of[schedule->pattern[s][j]];
            if (*point < lp->first_point[s / BLOCK_LANES])
                *point = lp->points++;
            if (!samples)
                continue;
            const size_t at = (size_t)*point * BLOCK_LANES + s % BLOCK_LANES;
            samples[*point] = (struct block_point){s, j};
            lp->weight[at] = (double)(lp->exact_weight[at] = schedule->interval[s].weight[j]);
        }
    }
    lp->first_point[lp->blocks] = lp->points;
}

static float share_above(int32_t degree, int32_t need)
{
    return degree == need ? 1 : nextafterf((float)((double)degree / need), 2);
}

/* The first pass counts each list's shares, two places ahead. The second runs through list n with
 * first_share[n + 1]. */
static void pass_over_shares(struct linked_relaxation *lp, const struct block_point *samples)
{
    for (int32_t point = 0; point < lp->points; point++) {
        const struct block_point sample = samples[point];
        const struct problem *interval = &lp->schedule->interval[sample.interval];
        FOR_LINKS (link, &interval->of_point, sample.point) {
            const size_t list = (size_t)link->other * lp->blocks + sample.interval / BLOCK_LANES;
            if (lp->shares)
                lp->shares[lp->first_share[list + 1]++] = (struct block_link){
                    point, share_above(link->degree, interval->need[sample.point])};
            else
                lp->first_share[list + 2]++;
        }
    }
}

static void copy_rules(struct linked_relaxation *lp)
{
    const struct schedule_problem *schedule = lp->schedule;
    for (int32_t s = 0; s < schedule->intervals; s++) {
        const struct transition *transition = &schedule->transition[s];
        lp->k[s] = schedule->interval[s].k;
        lp->cost[s] = (double)transition->cost;
        lp->openings[s] = transition->most_moves + transition->rise;
        lp->limited |= limits_moves(transition);
    }
    for (int32_t t = 0; t < schedule->start_count; t++)
        lp->in_start[schedule->start[t]] = 1;
}

bool linked_relaxation_new(struct arena *arena, const struct schedule_problem *schedule,
                           struct linked_relaxation *lp)
{
    const int32_t blocks = (schedule->intervals + BLOCK_LANES - 1) / BLOCK_LANES;
    const int32_t width = blocks * BLOCK_LANES;
    const size_t lists = (size_t)schedule->sites * blocks;
    *lp = (struct linked_relaxation){
        .schedule = schedule,
        .blocks = blocks,
        .width = width,
        .first_point = TAKE(arena, int32_t, (size_t)blocks + 1),
        .first_share = TAKE_ZEROS(arena, int64_t, lists + 2),
        .k = TAKE_ZEROS(arena, double, width),
        .cost = TAKE_ZEROS(arena, double, width),
        .openings = TAKE_ZEROS(arena, double, width),
        .in_start = TAKE_ZEROS(arena, double, schedule->sites),
    };
    int32_t *point_of = TAKE(arena, int32_t, schedule->patterns);
    if (arena->failed)
        return false;
    copy_rules(lp);
    number_points(lp, point_of, NULL);
    struct block_point *samples = TAKE(arena, struct block_point, lp->points);
    lp->weight = TAKE_ZEROS(arena, double, (size_t)lp->points *BLOCK_LANES);
    lp->exact_weight = TAKE_ZEROS(arena, int64_t, (size_t)lp->points * BLOCK_LANES);
    if (arena->failed)
        return false;
    number_points(lp, point_of, samples);
    pass_over_shares(lp, samples);
    for (size_t list = 0; list < lists; list++)
        lp->first_share[list + 2] += lp->first_share[list + 1];
    if (!(lp->shares = TAKE(arena, struct block_link, lp->first_share[lists + 1])))
        return false;
    pass_over_shares(lp, samples);
    return true;
}
