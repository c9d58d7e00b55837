#include "solve/scores/descent.h"

#include "base/array.h"
#include "solve/problem/known_plan.h"
#include "solve/scores/listing.h"
#include "solve/scores/tuning.h"

#include <string.h>

enum { LIST_PADDING = 16 };

/* Whether the checking build's known plan has yet to be matched, and consists of the open sites and
 * some of these rows. */
static bool holds_optimum(const struct descent *descent, const int32_t *rows, int32_t count)
{
    const struct problem *problem = descent->dive->search->problem;
    if (!known_plan_is_wanted(problem, dive_target(descent->dive)))
        return false;
    int32_t missing = problem->known->count;
    for (int32_t t = 0; t < descent->open_count; t++, missing--)
        if (!problem->known->open[descent->plan[t]])
            return false;
    for (int32_t t = 0; t < count; t++)
        missing -= problem->known->open[descent->site_of_row[rows[t]]];
    return missing == 0;
}

/* The least that a plan must cover on the grid. Capping it only prunes less. */
static void aim(struct descent *descent)
{
    const int64_t missing = dive_target(descent->dive) - descent->grid.secured;
    descent->target = missing <= 0 ? 0 : 2 * MIN((missing - 1) / descent->grid.unit + 1, INT32_MAX);
}

static void list_plan(const struct descent *descent, int32_t count, int64_t value)
{
    struct dive *dive = descent->dive;
    if (count < dive->search->problem->k || value < dive_target(dive))
        return;
    struct listed_plan *listed = dive_note(dive);
    dive->arena->failed |= !listed;
    if (listed) {
        *listed = (struct listed_plan){.value = value};
        memcpy(listed->sites, descent->plan, count * sizeof *listed->sites);
    }
}

static void try_plan(struct descent *descent, int32_t count)
{
    const struct problem *problem = descent->dive->search->problem;
    const int64_t value = problem_value(problem, descent->plan, count, descent->cover);
    if (descent->lists_plans)
        list_plan(descent, count, value);
    else if (plan_offer(&descent->dive->best, descent->plan, count, value))
        aim(descent);
    descent->work += valuing_work(count, problem_links(problem) / problem->sites);
}

/* Hands the children from `first` on to the shared tree, as one node. */
static void defer(struct descent *descent, const struct level *level, int32_t first, int32_t count,
                  int64_t bound)
{
    const struct byte_grid *grid = &descent->grid;
    const int64_t most_units =
        (descent->dive->search->problem->total - grid->secured) / grid->unit + 1;
    const int32_t open_count = descent->open_count;
    /* A plan covers whole units, so an odd half can go. */
    const int64_t worth = grid->secured + grid->unit * MIN(bound / 2, most_units);
    CHECK(!holds_optimum(descent, level->rows + first, count - first) ||
          descent->dive->search->problem->known->value <= worth);
    struct subtree *subtree = dive_branch(
        descent->dive, worth, sizeof *subtree + (open_count + count - first) * sizeof(int32_t));
    if (!subtree)
        return;
    *subtree = (struct subtree){open_count, count - first};
    memcpy(subtree->sites, descent->plan, open_count * sizeof(int32_t));
    for (int32_t t = first; t < count; t++)
        subtree->sites[open_count + t - first] = descent->site_of_row[level->rows[t]];
}

/* Scores the candidates, and sorts into the level those that might help to gain `missing` with
 * `choices` sites. Returns their number. */
static int32_t shortlist(struct descent *descent, struct level *level, const int32_t *rows,
                         int32_t count, int32_t choices, int64_t missing)
{
    int32_t *scores = descent->scores, largest = 0, kept = 0;
    if (descent->grid.mostly_large)
        descent->kernel->score_halves(&descent->grid, level->demand, rows, count, scores);
    else
        descent->kernel->score_shares(&descent->grid, level->demand, rows, count, descent->prices,
                                      scores);
    descent->work += scoring_work(count, descent->row_work);
    for (int32_t t = 0; t < count; t++)
        largest = MAX(largest, scores[t]);
    /* A site goes if it falls short even beside the best others. A score of 0 proves it useless
     * only on a crisp grid: 0.499 + 0.499 rounds up to a covered lane, whose point still needs a
     * third site. */
    const int64_t least =
        MAX(descent->grid.crisp ? 1 : 0, missing - (int64_t)(choices - 1) * largest);
    if (largest < least)
        return 0;
    for (int32_t t = 0; t < count; t++) {
        const int32_t score = scores[t];
        descent->rows[kept] = rows[t];
        descent->taken[kept] = 0;
        scores[kept] = score;
        kept += score >= least;
    }
    descent->kernel->rank(scores, kept, descent->ranks);
    for (int32_t t = 0; t < kept; t++) {
        const int32_t place = descent->ranks[t] + descent->taken[descent->ranks[t]]++;
        level->rows[place] = descent->rows[t];
        level->scores[place] = scores[t];
    }
    descent->work += sorting_work(kept);
    return kept;
}

/* Tries the candidate at `first` with each of those after it, up to `end`. */
static void try_pairs(struct descent *descent, const struct level *level, int32_t first,
                      int32_t end, int64_t covered)
{
    const int32_t *rows = level->rows + first + 1, count = end - first - 1;
    descent->work += pairing_work(count, descent->row_work);
    const int32_t most = descent->kernel->cover_pairs(
        &descent->grid, level->demand, level->rows[first], rows, count, descent->scores);
    for (int32_t t = 0; t < count && covered + 2 * (int64_t)most >= descent->target; t++)
        if (covered + 2 * (int64_t)descent->scores[t] >= descent->target) {
            descent->plan[descent->open_count + 1] = descent->site_of_row[rows[t]];
            try_plan(descent, descent->open_count + 2);
        }
}

int32_t descent_expand(struct descent *descent, int32_t choices, const int32_t *rows, int32_t count,
                       int64_t covered, int64_t *ceiling)
{
    struct level *level = &descent->levels[choices];
    *ceiling = INT64_MAX;
    if (descent->drops_unreachable && choices > 2) {
        *ceiling = covered + 2 * (int64_t)descent->kernel->drop_unreachable(
                                     &descent->grid, level->demand, rows, count);
        descent->work += reach_work(count, descent->row_work);
        /* Degrees are rounded up, so what is out of reach on the grid truly is. */
        if (*ceiling < descent->target) {
            CHECK(!holds_optimum(descent, rows, count));
            return 0;
        }
    }
    const int32_t kept = shortlist(descent, level, rows, count, choices, descent->target - covered);
    CHECK(holds_optimum(descent, level->rows, kept) == holds_optimum(descent, rows, count));
    return kept;
}

void descend(struct descent *descent, int32_t choices, const int32_t *rows, int32_t count,
             int64_t covered)
{
    struct level *level = &descent->levels[choices];
    descent->dive->nodes++;
    /* Reaching the target on the grid proves nothing, so the search goes on below. */
    if (covered >= descent->target)
        try_plan(descent, descent->open_count);
    CHECK(!holds_optimum(descent, rows, 0));
    if (choices == 0)
        return;
    int64_t ceiling;
    count = descent_expand(descent, choices, rows, count, covered, &ceiling);

    /* For child t, `others` sums the scores from t on of all its sites but the last. */
    const int32_t *scores = level->scores;
    int64_t others = covered;
    for (int32_t t = 0; t < MIN(choices - 1, count); t++)
        others += scores[t];
    for (int32_t t = 0, end = count; t < count; t++) {
        const int32_t last = t + choices - 1 < count ? scores[t + choices - 1] : 0;
        const int64_t bound = MIN(others + last, ceiling);
        /* Scores fall, so no later child has a better bound. */
        if (bound < descent->target) {
            CHECK(!holds_optimum(descent, level->rows + t, count - t));
            return;
        }
        if (descent->work >= descent->quota && t > 0) {
            defer(descent, level, t, count, bound);
            return;
        }
        /* A candidate goes for good if it falls short as the last site, since `others` only falls.
         */
        while (end > t + 1 && others + scores[end - 1] < descent->target)
            end--;
        descent->plan[descent->open_count] = descent->site_of_row[level->rows[t]];
        if (choices == 2 && end > t + 1) {
            try_pairs(descent, level, t, end, covered);
        } else {
            const int32_t gain = descent->kernel->open(&descent->grid, level->demand,
                                                       level->rows[t], level[-1].demand);
            descent->open_count++;
            descend(descent, choices - 1, level->rows + t + 1, MAX(0, end - t - 1),
                    covered + 2 * (int64_t)gain);
            descent->open_count--;
        }
        others += last - scores[t];
        CHECK(descent->work >= descent->quota ||
              holds_optimum(descent, level->rows + t, count - t) ==
                  holds_optimum(descent, level->rows + t + 1, count - t - 1));
    }
}

static bool take_memory(struct descent *descent, int32_t choices, struct arena *arena)
{
    const struct problem *problem = descent->dive->search->problem;
    const size_t width = descent->grid.width, length = (size_t)descent->grid.rows + LIST_PADDING;
    descent->plan = TAKE(arena, int32_t, problem->k);
    descent->cover = TAKE_ZEROS(arena, int32_t, problem->points);
    descent->prices = TAKE(arena, int16_t, width);
    descent->rows = TAKE(arena, int32_t, length);
    descent->scores = TAKE_ZEROS(arena, int32_t, length);
    descent->ranks = TAKE(arena, int32_t, length);
    descent->taken = TAKE(arena, int32_t, length);
    descent->levels = TAKE(arena, struct level, (size_t)choices + 2);
    for (int32_t m = 0; m <= choices + 1 && !arena->failed; m++)
        descent->levels[m] = (struct level){
            .demand = {TAKE(arena, uint8_t, width), TAKE(arena, uint8_t, width)},
            .rows = TAKE_ZEROS(arena, int32_t, length),
            .scores = TAKE(arena, int32_t, length),
        };
    return !arena->failed;
}

static const struct subtree *whole_tree(const struct problem *problem, struct arena *arena)
{
    struct subtree *subtree =
        arena_take(arena, 1, sizeof *subtree + problem->sites * sizeof(int32_t));
    if (!subtree)
        return NULL;
    *subtree = (struct subtree){0, problem->sites};
    for (int32_t i = 0; i < problem->sites; i++)
        subtree->sites[i] = i;
    return subtree;
}

int32_t descent_start(struct descent *descent, struct dive *dive, const struct subtree *subtree)
{
    const struct problem *problem = dive->search->problem;
    if (!subtree && !(subtree = whole_tree(problem, dive->arena)))
        return -1;
    const int32_t choices = MIN(problem->k - subtree->open_count, subtree->candidate_count);
    *descent = (struct descent){
        .dive = dive,
        .kernel = PICK_KERNEL(lane_kernel, dive->search->kernel),
        .site_of_row = subtree->sites + subtree->open_count,
        .open_count = subtree->open_count,
        .quota = FINE_UNITS * (dive->work_quota - dive->work),
        .drops_unreachable = uses(dive->search->options, TECHNIQUE_REACH),
    };
    if (!grid_pack(&descent->grid, problem, subtree->sites, subtree->open_count,
                   descent->site_of_row, subtree->candidate_count, dive->arena) ||
        !take_memory(descent, choices, dive->arena))
        return -1;
    const struct byte_grid *grid = &descent->grid;
    descent->row_work = row_work((int64_t)grid->width);
    memcpy(descent->plan, subtree->sites, subtree->open_count * sizeof(int32_t));
    memset(descent->levels[choices].demand.lack, LANE_FULL, grid->width);
    memcpy(descent->levels[choices].demand.weight, grid->weights, grid->width);
    for (int32_t row = 0; row < grid->rows; row++)
        descent->levels[choices + 1].rows[row] = row;
    aim(descent);
    dive->work += packing_work(problem->points, problem_links(problem));
    return choices;
}
