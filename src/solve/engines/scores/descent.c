#include "solve/engines/scores/descent.h"

#include "base/array.h"
#include "solve/engines/scores/scores.h"
#include "solve/engines/scores/tuning.h"
#include "solve/problem/known_plan.h"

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
static void defer(struct descent *descent, const struct level *level, int32_t first,
                  int64_t covered)
{
    const struct byte_grid *grid = &descent->grid;
    const int64_t most_units =
        (descent->dive->search->problem->total - grid->secured) / grid->unit + 1;
    const int32_t open_count = descent->open_count, count = level->list.count;
    int64_t gain = 0;
    for (int32_t t = first; t < level->list.children; t++)
        gain = MAX(gain, level->gains[t]);
    /* A plan covers whole units, so an odd half can go. */
    const int64_t worth = grid->secured + grid->unit * MIN((covered + gain) / 2, most_units);
    CHECK(!holds_optimum(descent, level->list.rows + first, count - first) ||
          descent->dive->search->problem->known->value <= worth);
    struct subtree *subtree = dive_branch(
        descent->dive, worth, sizeof *subtree + (open_count + count - first) * sizeof(int32_t));
    if (!subtree)
        return;
    *subtree = (struct subtree){open_count, count - first};
    memcpy(subtree->sites, descent->plan, open_count * sizeof(int32_t));
    for (int32_t t = first; t < count; t++)
        subtree->sites[open_count + t - first] = descent->site_of_row[level->list.rows[t]];
}

static bool may_tabulate(const struct descent *descent, int32_t choices, int32_t count)
{
    return choices > 2 && choices <= descent->pair_choices &&
           count * descent->grid.width >= LEAST_TABULATED_BYTES;
}

/* Scores the candidates, and sorts into the level those that might help to gain `missing` with
 * `choices` sites. Returns their number. */
static int32_t shortlist(struct descent *descent, struct level *level, const int32_t *rows,
                         int32_t count, int32_t choices, int64_t missing)
{
    int32_t *scores = descent->scores, largest = 0, kept = 0;
    const bool for_pairs = level->pairs.table || may_tabulate(descent, choices, count);
    if (descent->grid.mostly_large)
        descent->kernel->score_halves(&descent->grid, level->demand, rows, count, scores,
                                      for_pairs ? descent->alone : NULL);
    else
        descent->kernel->score_shares(&descent->grid, level->demand, rows, count, descent->prices,
                                      scores);
    descent->work += scoring_work(count, descent->row_work, !descent->grid.mostly_large);
    for (int32_t t = 0; t < count; t++)
        largest = MAX(largest, scores[t]);
    /* A site goes if it falls short even beside the best others. A score of 0 proves it useless
     * only on a crisp grid: 0.499 + 0.499 rounds up to a covered lane, whose point still needs a
     * third site. */
    const int64_t least =
        MAX(descent->grid.crisp ? 1 : 0, missing - (int64_t)(choices - 1) * largest);
    if (largest < least)
        return 0;
    for (int32_t t = 0; for_pairs && t < count; t++)
        level->list.alone[rows[t]] = descent->alone[t];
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
        level->list.rows[place] = descent->rows[t];
        level->list.scores[place] = scores[t];
    }
    descent->work += sorting_work(kept);
    return kept;
}

/* Child t gains at most the scores of its own site and of the next ones. Scores fall, so the first
 * child to fall short ends the children. A candidate goes for good if it falls short as the last
 * site, since the sum of the others only falls. */
static void bound_by_scores(struct level *level, int32_t choices, int64_t missing,
                            int64_t reachable)
{
    const int32_t *scores = level->list.scores, count = level->list.count;
    int64_t others = 0;
    for (int32_t t = 0; t < MIN(choices - 1, count); t++)
        others += scores[t];
    int32_t t = 0;
    for (int32_t end = count; t < count; t++) {
        const int32_t last = t + choices - 1 < count ? scores[t + choices - 1] : 0;
        if (others + last < missing)
            break;
        while (end > t + 1 && others + scores[end - 1] < missing)
            end--;
        level->gains[t] = MIN(others + last, reachable);
        level->ends[t] = MAX(end, t + 1);
        others += last - scores[t];
    }
    level->list.children = t;
}

static void lower_by_pairs(struct descent *descent, struct level *level)
{
    pair_bound_lower(&level->pairs, descent->pair_kernel, &level->list, level->gains);
    descent->work += earning_work(level->list.count, (int64_t)level->pairs.table->stride);
}

/* A table from above comes first. A fresh one is tighter, and pays if much is left to search. */
static void bound_by_pairs(struct descent *descent, struct level *level, int32_t choices,
                           int64_t missing)
{
    const struct candidate_list *list = &level->list;
    if (level->pairs.table)
        lower_by_pairs(descent, level);
    if (!may_tabulate(descent, choices, list->count) || list->count > MOST_COLUMNS)
        return;
    int64_t rows_below = 0;
    for (int32_t t = 0; t < list->children; t++)
        rows_below += level->gains[t] >= missing ? level->ends[t] - t - 1 : 0;
    if (CELLS_PER_ROW * rows_below <= (int64_t)list->count * (list->count + 8))
        return;
    pair_bound_tabulate(&level->pairs, descent->pair_kernel, &descent->grid, level->demand, list,
                        descent->helped);
    descent->work += overlapping_work(list->count, descent->row_work);
    lower_by_pairs(descent, level);
}

void descent_expand(struct descent *descent, int32_t choices, const int32_t *rows, int32_t count,
                    int64_t covered)
{
    struct level *level = &descent->levels[choices];
    const int64_t missing = descent->target - covered;
    int64_t reachable = INT64_MAX;
    level->pairs.table = choices > 1 ? level[1].pairs.table : NULL;
    /* The pair bound already pays little for the points that are out of reach. */
    if (descent->drops_unreachable && choices > 2 && !level->pairs.table) {
        reachable = 2 * (int64_t)descent->kernel->drop_unreachable(&descent->grid, level->demand,
                                                                   rows, count);
        descent->work += reach_work(count, descent->row_work);
    }
    /* Degrees are rounded up, so what is out of reach on the grid truly is. */
    level->list.count =
        reachable < missing ? 0 : shortlist(descent, level, rows, count, choices, missing);
    CHECK(holds_optimum(descent, level->list.rows, level->list.count) ==
          holds_optimum(descent, rows, count));
    bound_by_scores(level, choices, missing, reachable);
    if (level->list.children > 0)
        bound_by_pairs(descent, level, choices, missing);
}

int32_t descent_child(struct descent *descent, int32_t choices, int32_t child, int64_t covered,
                      const int32_t **rows)
{
    const struct level *level = &descent->levels[choices];
    const int32_t end = level->ends[child];
    if (covered + level->gains[child] < descent->target)
        return -1;
    *rows = level->pairs.table ? level->child_rows : level->list.rows + child + 1;
    if (!level->pairs.table)
        return end - child - 1;
    descent->work += narrowing_work(end - child);
    return pair_bound_narrow(&level->pairs, &level->list, child, end, descent->target - covered,
                             level->child_rows);
}

/* Tries the site last put in the plan, whose row is `first`, with each of the rows. */
static void try_pairs(struct descent *descent, const struct level *level, int32_t first,
                      const int32_t *rows, int32_t count, int64_t covered)
{
    descent->work += pairing_work(count, descent->row_work);
    const int32_t most = descent->kernel->cover_pairs(&descent->grid, level->demand, first, rows,
                                                      count, descent->scores);
    for (int32_t t = 0; t < count && covered + 2 * (int64_t)most >= descent->target; t++)
        if (covered + 2 * (int64_t)descent->scores[t] >= descent->target) {
            descent->plan[descent->open_count + 1] = descent->site_of_row[rows[t]];
            try_plan(descent, descent->open_count + 2);
        }
}

static void search_child(struct descent *descent, int32_t choices, int32_t child, int64_t covered)
{
    struct level *level = &descent->levels[choices];
    const int32_t row = level->list.rows[child], *rows;
    const int32_t count = descent_child(descent, choices, child, covered, &rows);
    if (count < 0)
        return;
    descent->plan[descent->open_count] = descent->site_of_row[row];
    if (choices == 2 && count > 0) {
        try_pairs(descent, level, row, rows, count, covered);
        return;
    }
    const int32_t gain =
        descent->kernel->open(&descent->grid, level->demand, row, level[-1].demand);
    descent->open_count++;
    descend(descent, choices - 1, rows, count, covered + 2 * (int64_t)gain);
    descent->open_count--;
}

void descend(struct descent *descent, int32_t choices, const int32_t *rows, int32_t count,
             int64_t covered)
{
    const struct level *level = &descent->levels[choices];
    const struct candidate_list *list = &level->list;
    descent->dive->nodes++;
    /* Reaching the target on the grid proves nothing, so the search goes on below. */
    if (covered >= descent->target)
        try_plan(descent, descent->open_count);
    CHECK(!holds_optimum(descent, rows, 0));
    if (choices == 0)
        return;
    descent_expand(descent, choices, rows, count, covered);
    for (int32_t t = 0; t < list->children; t++) {
        if (covered + level->gains[t] >= descent->target) {
            if (descent->work >= descent->quota && t > 0) {
                defer(descent, level, t, covered);
                return;
            }
            search_child(descent, choices, t, covered);
        }
        CHECK(descent->work >= descent->quota ||
              holds_optimum(descent, list->rows + t, list->count - t) ==
                  holds_optimum(descent, list->rows + t + 1, list->count - t - 1));
    }
    CHECK(!holds_optimum(descent, list->rows + list->children, list->count - list->children));
}

static bool take_memory(struct descent *descent, int32_t choices, struct arena *arena)
{
    const struct problem *problem = descent->dive->search->problem;
    const int32_t rows = descent->grid.rows, columns = MIN(rows, MOST_COLUMNS);
    const size_t width = descent->grid.width, length = (size_t)rows + LIST_PADDING;
    descent->plan = TAKE(arena, int32_t, problem->k);
    descent->cover = TAKE_ZEROS(arena, int32_t, problem->points);
    descent->prices = TAKE(arena, int16_t, width);
    descent->rows = TAKE(arena, int32_t, length);
    descent->scores = TAKE_ZEROS(arena, int32_t, length);
    descent->alone = TAKE(arena, int32_t, length);
    descent->ranks = TAKE(arena, int32_t, length);
    descent->taken = TAKE(arena, int32_t, length);
    descent->helped =
        TAKE(arena, uint8_t, descent->pair_choices ? (columns + ROW_GROUP) * width : 0);
    descent->levels = TAKE(arena, struct level, (size_t)choices + 2);
    for (int32_t m = 0; m <= choices + 1 && !arena->failed; m++) {
        descent->levels[m] = (struct level){
            .demand = {TAKE(arena, uint8_t, width), TAKE(arena, uint8_t, width)},
            .list = {.rows = TAKE_ZEROS(arena, int32_t, length),
                     .scores = TAKE(arena, int32_t, length),
                     .alone = TAKE(arena, int32_t, length)},
            .gains = TAKE(arena, int64_t, length),
            .ends = TAKE(arena, int32_t, length),
            .child_rows = TAKE_ZEROS(arena, int32_t, length),
        };
        if (m > 1 && m <= MIN(choices, descent->pair_choices))
            pair_bound_reserve(&descent->levels[m].pairs, m, columns, rows, arena);
    }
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

static int32_t most_pair_choices(const struct problem *problem)
{
    const double density = problem_links(problem) / ((double)problem->sites * problem->points);
    return (int32_t)MIN(MAX(1 + MOST_HELPERS / density, 3), MOST_PAIR_CHOICES);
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
        .pair_kernel = PICK_KERNEL(overlap_kernel, dive->search->kernel),
        .site_of_row = subtree->sites + subtree->open_count,
        .open_count = subtree->open_count,
        .quota = FINE_UNITS * (dive->work_quota - dive->work),
        .drops_unreachable = uses(dive->search->options, TECHNIQUE_REACH),
    };
    if (!grid_pack(&descent->grid, problem, subtree->sites, subtree->open_count,
                   descent->site_of_row, subtree->candidate_count, dive->arena))
        return -1;
    const struct byte_grid *grid = &descent->grid;
    if (grid->mostly_large && !grid->crisp && uses(dive->search->options, TECHNIQUE_OVERLAPS))
        descent->pair_choices = most_pair_choices(problem);
    if (!take_memory(descent, choices, dive->arena))
        return -1;
    descent->row_work = row_work((int64_t)grid->width);
    memcpy(descent->plan, subtree->sites, subtree->open_count * sizeof(int32_t));
    memset(descent->levels[choices].demand.lack, LANE_FULL, grid->width);
    memcpy(descent->levels[choices].demand.weight, grid->weights, grid->width);
    for (int32_t row = 0; row < grid->rows; row++)
        descent->levels[choices + 1].list.rows[row] = row;
    aim(descent);
    dive->work += packing_work(problem->points, problem_links(problem));
    return choices;
}

void descend_from(struct dive *dive, const struct node *node, bool lists_plans)
{
    struct descent descent;
    const int32_t choices =
        descent_start(&descent, dive, node->size ? (const struct subtree *)node->payload : NULL);
    if (choices < 0)
        return;
    descent.lists_plans = lists_plans;
    descend(&descent, choices, descent.levels[choices + 1].list.rows, descent.grid.rows, 0);
    dive->work += descent.work / FINE_UNITS;
}
