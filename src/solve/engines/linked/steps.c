/* Where the steps of relaxation.h start, and how long they are. */
#include "solve/engines/linked/relaxation.h"

#include "base/array.h"
#include "solve/engines/linked/tuning.h"

#include <math.h>
#include <string.h>

static struct variables variables_new(struct arena *arena, const struct linked_relaxation *lp)
{
    const size_t cells = linked_cells(lp), points = (size_t)lp->points * BLOCK_LANES;
    const size_t count = linked_variables(lp);
    double *all = TAKE_ZEROS(arena, double, count);
    if (!all)
        return (struct variables){0};
    double *rest = all + 3 * cells + points;
    return (struct variables){all,  all + cells,      all + 2 * cells, all + 3 * cells,
                              rest, rest + lp->width, count,           2 * cells};
}

bool linked_steps_new(struct arena *arena, const struct linked_relaxation *lp,
                      const struct search *search, struct linked_steps *steps)
{
    *steps = (struct linked_steps){
        .lp = lp,
        .kernel = PICK_KERNEL(linked_kernel, search->kernel),
        .search = search,
        .at = variables_new(arena, lp),
        .moving = variables_new(arena, lp),
        .size = variables_new(arena, lp),
        .previous = variables_new(arena, lp),
        .gain = TAKE_ZEROS(arena, double, linked_cells(lp)),
        .cover = TAKE_ZEROS(arena, double, (size_t)lp->points *BLOCK_LANES),
        .sums = TAKE_ZEROS(arena, double, 2 * (size_t)lp->width),
        .line = TAKE_ZEROS(arena, double, 2 * ((size_t)lp->width + BLOCK_LANES)),
        .awake = TAKE(arena, int32_t, lp->schedule->sites),
        .balance = 1,
    };
    steps->work = 2 * (int64_t)steps->at.count;
    return !arena->failed;
}

/* About the price of one more site. */
static double typical_price(const struct problem *interval)
{
    return 0.3 * (double)(interval->total - interval->secured + 1) / MAX(interval->k, 1);
}

void linked_steps_guess(struct linked_steps *steps, const int32_t *plan)
{
    const struct linked_relaxation *lp = steps->lp;
    const struct schedule_problem *schedule = lp->schedule;
    for (size_t n = 0; n < (size_t)lp->points * BLOCK_LANES; n++)
        steps->at.point_price[n] = lp->weight[n] / 2;
    for (int32_t s = 0; s < schedule->intervals; s++) {
        steps->at.budget_price[s] = typical_price(&schedule->interval[s]);
        for (int32_t t = schedule->offset[s]; t < schedule->offset[s + 1]; t++)
            steps->at.level[(size_t)plan[t] * lp->width + s] = 1;
    }
}

/* Adds the matrix times these values of the cells to steps->cover. */
static void add_cover(const struct linked_steps *steps, const double *values)
{
    const struct linked_relaxation *lp = steps->lp;
    for (int32_t i = 0; i < lp->schedule->sites; i++)
        for (int32_t block = 0; block < lp->blocks; block++, values += BLOCK_LANES)
            FOR_SHARES (link, lp, i, block)
#pragma omp simd
                for (int32_t n = 0; n < BLOCK_LANES; n++)
                    steps->cover[(size_t)link->point * BLOCK_LANES + n] += link->share * values[n];
}

/* Guesses how far each variable has yet to move. What is fixed or left out gets 0. */
static void guess_distances(struct linked_steps *steps, const uint8_t *state, double gap,
                            const struct variables *distance)
{
    const struct linked_relaxation *lp = steps->lp;
    const struct schedule_problem *schedule = lp->schedule;
    const struct variables *at = &steps->at;
    memset(distance->level, 0, distance->count * sizeof(double));
    add_cover(steps, at->level);
    for (size_t n = 0; n < (size_t)lp->points * BLOCK_LANES; n++) {
        const double slack = steps->cover[n] - 1;
        distance->point_price[n] =
            lp->weight[n] * (LEAST_ROW_SHARE + 1 / (1 + MAX(4 * slack, -slack)));
        steps->cover[n] = 0;
    }
    double *near = steps->line, *link = steps->line + lp->width;
    for (int32_t s = 0; s < schedule->intervals; s++) {
        const double typical =
            fabs(at->budget_price[s]) + 0.05 * typical_price(&schedule->interval[s]);
        const bool limited = limits_moves(&schedule->transition[s]);
        near[s] = MIN(NEAR_GAIN * typical, gap);
        distance->budget_price[s] = BUDGET_DISTANCE * typical;
        link[s] = limited ? TRANSITION_DISTANCE * typical + 0.5 * at->move_price[s]
                          : MIN(lp->cost[s], typical);
        distance->move_price[s] = limited && lp->openings[s] > 0 ? link[s] : 0;
    }
    for (int32_t i = 0; i < schedule->sites; i++)
        for (int32_t s = 0; s < schedule->intervals; s++) {
            const size_t cell = (size_t)i * lp->width + s;
            const double level = at->level[cell], opening = at->opening[cell];
            double size = LEAST_DISTANCE + near[s] / (near[s] + fabs(steps->gain[cell])) +
                          2 * MIN(level, 1 - level);
            distance->level[cell] = state[cell] == UNDECIDED ? LEVEL_DISTANCE * size : 0;
            distance->site_price[cell] = link[s];
            const double spare = fabs(lp->cost[s] + at->move_price[s] - at->site_price[cell]);
            if (lp->limited && link[s] > 0 && lp->openings[s] > 0)
                distance->opening[cell] =
                    LEVEL_DISTANCE * (LEAST_DISTANCE + MIN(1, size) * near[s] / (near[s] + spare) +
                                      2 * MIN(opening, fabs(1 - opening)));
        }
}

static double step_size(double distance, double load)
{
    return distance > 0 ? STEP_SHARE * distance / load : 0;
}

/* By Schur's test, the steps p_c / (A' q)_c and q_r / (A p)_r converge for any positive p and q.
 * The best p and q are the distances that the variables have yet to move. */
static void choose_sizes(struct linked_steps *steps, const struct variables *distance)
{
    const struct linked_relaxation *lp = steps->lp;
    const struct schedule_problem *schedule = lp->schedule;
    const struct variables *size = &steps->size;
    const double balance = steps->balance, least_load = 1e-3;
    double *levels = steps->sums, *openings = steps->sums + lp->width;
    for (int32_t i = 0; i < schedule->sites; i++) {
        const size_t first = (size_t)i * lp->width;
        double *load = steps->line;
        memcpy(load, distance->budget_price, lp->width * sizeof *load);
        for (int32_t block = 0; block < lp->blocks; block++)
            FOR_SHARES (link, lp, i, block)
#pragma omp simd
                for (int32_t n = 0; n < BLOCK_LANES; n++)
                    load[block * BLOCK_LANES + n] +=
                        link->share * distance->point_price[(size_t)link->point * BLOCK_LANES + n];
        for (int32_t s = 0; s < schedule->intervals; s++) {
            const int32_t before = interval_before(schedule, s),
                          after = interval_after(schedule, s);
            const double level = distance->level[first + s], opening = distance->opening[first + s];
            const double price = distance->site_price[first + s];
            const double next_price = after < 0 ? 0 : distance->site_price[first + after];
            const double earlier = before < 0 ? 0 : distance->level[first + before];
            size->level[first + s] = step_size(level * balance, load[s] + price + next_price);
            size->opening[first + s] =
                step_size(opening * balance, price + distance->move_price[s]);
            size->site_price[first + s] =
                step_size(price, balance * MAX(level + earlier + opening, least_load));
            levels[s] += level;
            openings[s] += opening;
        }
    }
    add_cover(steps, distance->level);
    for (size_t n = 0; n < (size_t)lp->points * BLOCK_LANES; n++) {
        size->point_price[n] =
            step_size(distance->point_price[n], balance * MAX(steps->cover[n], least_load));
        steps->cover[n] = 0;
    }
    for (int32_t s = 0; s < schedule->intervals; s++) {
        size->budget_price[s] =
            step_size(distance->budget_price[s], balance * MAX(levels[s], least_load));
        size->move_price[s] =
            step_size(distance->move_price[s], balance * MAX(openings[s], least_load));
        levels[s] = openings[s] = 0;
    }
}

/* The square of how far some variables moved in the last run, in the norm of their steps. */
static double movement(const struct linked_steps *steps, size_t first, size_t end)
{
    double sum = 0;
    for (size_t n = first; n < end; n++) {
        const double moved = steps->at.level[n] - steps->previous.level[n];
        sum += moved != 0 && steps->size.level[n] > 0 ? moved * moved / steps->size.level[n] : 0;
    }
    return sum;
}

/* The steps are in balance when primal and dual move equally far. This goes half way there. */
static void adapt_balance(struct linked_steps *steps)
{
    const double primal = movement(steps, 0, steps->at.primal_count);
    const double dual = movement(steps, steps->at.primal_count, steps->at.count);
    if (primal > 0 && dual > 0) {
        const double factor = sqrt(sqrt(primal / dual));
        steps->balance = MIN(
            1e6, MAX(1e-3, steps->balance * MIN(MOST_REBALANCE, MAX(1 / MOST_REBALANCE, factor))));
    }
}

void linked_steps_run(struct linked_steps *steps, const uint8_t *state, double gap, int32_t count)
{
    for (size_t cell = 0; cell < linked_cells(steps->lp); cell++)
        if (state[cell] != UNDECIDED)
            steps->at.level[cell] = state[cell] == OPEN;
    guess_distances(steps, state, gap, &steps->moving);
    choose_sizes(steps, &steps->moving);
    steps->kernel->run(steps, count);
    adapt_balance(steps);
    steps->work += 8 * (int64_t)steps->at.count;
}
