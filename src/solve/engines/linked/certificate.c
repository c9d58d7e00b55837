#include "solve/engines/linked/relaxation.h"

#include "base/array.h"
#include "solve/problem/known_plan.h"

#include <math.h>

/* All sums stay below 2^SUM_BITS, so a few times IMPOSSIBLE still fit and stay far below them. */
enum { SUM_BITS = 57 };
static const int64_t IMPOSSIBLE = -((int64_t)1 << 60);

/* Prices on a grid of 2^-shift. Weights are rounded up to it, and costs down. */
struct grid_prices {
    const struct linked_relaxation *lp;
    int shift;
    int64_t *point, *budget, *opening;
    int64_t constant; /* what no site's choice changes */
};

/* The most that a site earns if it is closed, and if it is open. */
struct earnings {
    int64_t closed, open;
};

static int64_t shift_down(int64_t value, int shift)
{
    return shift >= 0 ? value * ((int64_t)1 << shift) : value >> -shift;
}

/* No price that helps is this far from 0; one that is not a number becomes 0. */
static double tame(const struct linked_relaxation *lp, double price)
{
    const double most = 1024 * ((double)lp->schedule->outline.total + 1);
    return price > 0 ? MIN(price, most) : price < 0 ? MAX(price, -most) : 0;
}

static int choose_shift(const struct linked_relaxation *lp, const struct variables *prices)
{
    const struct schedule_problem *schedule = lp->schedule;
    double size = 1;
    for (int32_t s = 0; s < schedule->intervals; s++)
        size += (double)schedule->interval[s].total + lp->cost[s] +
                fabs(tame(lp, prices->budget_price[s])) + fabs(tame(lp, prices->move_price[s]));
    return SUM_BITS - 1 - ilogb(size * (2.0 * schedule->sites + 1));
}

/* Where nothing may open, any price of a move is free of charge, so it is made prohibitive. */
static void snap_prices(struct grid_prices *grid, const struct variables *prices)
{
    const struct linked_relaxation *lp = grid->lp;
    const struct schedule_problem *schedule = lp->schedule;
    const double scale = ldexp(1, grid->shift);
    for (size_t n = 0; n < (size_t)lp->points * BLOCK_LANES; n++) {
        const int64_t weight = -shift_down(-lp->exact_weight[n], grid->shift);
        const double price = prices->point_price[n] > 0 ? prices->point_price[n] : 0;
        grid->point[n] = MIN(weight, (int64_t)(MIN(price, lp->weight[n]) * scale));
        grid->constant += weight - grid->point[n];
    }
    for (int32_t s = 0; s < schedule->intervals; s++) {
        const struct transition *transition = &schedule->transition[s];
        const int64_t move = (int64_t)(MAX(tame(lp, prices->move_price[s]), 0) * scale);
        grid->budget[s] = (int64_t)(tame(lp, prices->budget_price[s]) * scale);
        grid->opening[s] = lp->openings[s] > 0 ? shift_down(transition->cost, grid->shift) + move
                                               : (int64_t)1 << SUM_BITS;
        grid->constant += grid->budget[s] * schedule->interval[s].k +
                          grid->opening[s] * transition->rise + move * transition->most_moves -
                          shift_down(-schedule->interval[s].secured, grid->shift);
    }
}

static void find_gains(const struct grid_prices *grid, int32_t site, int64_t *gain)
{
    const struct linked_relaxation *lp = grid->lp;
    for (int32_t block = 0; block < lp->blocks; block++, gain += BLOCK_LANES) {
        for (int32_t n = 0; n < BLOCK_LANES; n++)
            gain[n] = -grid->budget[block * BLOCK_LANES + n];
        FOR_SHARES (link, lp, site, block) {
            const int64_t *price = grid->point + (size_t)link->point * BLOCK_LANES;
            if (link->share == 1)
                for (int32_t n = 0; n < BLOCK_LANES; n++)
                    gain[n] += price[n];
            else
                for (int32_t n = 0; n < BLOCK_LANES; n++)
                    gain[n] += (int64_t)((double)price[n] * link->share * (1 + 0x1p-50)) + 1;
        }
    }
}

static struct earnings obey(struct earnings earnings, uint8_t state)
{
    return (struct earnings){state == OPEN ? IMPOSSIBLE : MAX(earnings.closed, IMPOSSIBLE),
                             state == CLOSED ? IMPOSSIBLE : MAX(earnings.open, IMPOSSIBLE)};
}

/* Raises `best`, per interval, to what the site earns if it is as `before` ahead of the first
 * interval. In a cycle it must end so too. `so_far` is scratch. */
static void pass_through_time(const struct grid_prices *grid, const int64_t *gain,
                              const uint8_t *state, uint8_t before, struct earnings *so_far,
                              struct earnings *best)
{
    const struct schedule_problem *schedule = grid->lp->schedule;
    struct earnings now = obey((struct earnings){0, 0}, before);
    for (int32_t s = 0; s < schedule->intervals; s++) {
        const int64_t open = MAX(now.open, now.closed - grid->opening[s]) + gain[s];
        so_far[s] = now = obey((struct earnings){MAX(now.closed, now.open), open}, state[s]);
    }
    struct earnings rest = obey((struct earnings){0, 0}, schedule->cyclic ? before : UNDECIDED);
    for (int32_t s = schedule->intervals - 1; s >= 0; s--) {
        best[s].closed = MAX(best[s].closed, so_far[s].closed + rest.closed);
        best[s].open = MAX(best[s].open, so_far[s].open + rest.open);
        now = obey((struct earnings){rest.closed, rest.open + gain[s]}, state[s]);
        rest = (struct earnings){MAX(now.closed, now.open - grid->opening[s]),
                                 MAX(now.closed, now.open)};
    }
}

/* Returns the bound on the grid, or IMPOSSIBLE. `lead` receives how much more each cell's site
 * earns with it open than closed. */
static int64_t add_sites(const struct grid_prices *grid, const uint8_t *state, int64_t *lead,
                         struct earnings *scratch)
{
    const struct linked_relaxation *lp = grid->lp;
    const struct schedule_problem *schedule = lp->schedule;
    struct earnings *best = scratch + schedule->intervals;
    int64_t sum = grid->constant;
    for (int32_t i = 0; i < schedule->sites; i++, state += lp->width, lead += lp->width) {
        find_gains(grid, i, lead);
        for (int32_t s = 0; s < schedule->intervals; s++)
            best[s] = (struct earnings){IMPOSSIBLE, IMPOSSIBLE};
        if (schedule->cyclic || lp->in_start[i] > 0)
            pass_through_time(grid, lead, state, OPEN, scratch, best);
        if (lp->in_start[i] == 0)
            pass_through_time(grid, lead, state, CLOSED, scratch, best);
        for (int32_t s = 0; s < schedule->intervals; s++)
            lead[s] = best[s].open - best[s].closed;
        if ((sum += MAX(best[0].open, best[0].closed)) < IMPOSSIBLE / 2)
            return IMPOSSIBLE;
    }
    return sum;
}

int64_t certify_schedules(const struct linked_relaxation *lp, const struct variables *prices,
                          int64_t target, uint8_t *state, struct arena *arena, double *unrounded)
{
    const struct schedule_problem *schedule = lp->schedule;
    const struct arena_mark mark = arena->top;
    struct grid_prices grid = {
        .lp = lp,
        .shift = choose_shift(lp, prices),
        .point = TAKE(arena, int64_t, (size_t)lp->points * BLOCK_LANES),
        .budget = TAKE_ZEROS(arena, int64_t, lp->width),
        .opening = TAKE(arena, int64_t, lp->width),
    };
    int64_t *lead = TAKE(arena, int64_t, linked_cells(lp));
    struct earnings *scratch = TAKE(arena, struct earnings, 2 * (size_t)schedule->intervals);
    *unrounded = (double)schedule->outline.total;
    if (arena->failed)
        return schedule->outline.total;
    snap_prices(&grid, prices);
    const int64_t sum = add_sites(&grid, state, lead, scratch);
    *unrounded = ldexp((double)sum, -grid.shift);
    const int64_t bound = sum < 0                ? -1
                          : *unrounded >= 0x1p60 ? schedule->outline.total
                                                 : shift_down(sum, -grid.shift);

    const bool had_known = known_schedule_fits(schedule, target, state, lp->width);
    if (had_known)
        CHECK(bound >= schedule->outline.known->value);

    /* Deciding a cell against its lead lowers the bound by that lead. */
    const int64_t room = bound >= target ? sum - shift_down(target, grid.shift) : INT64_MAX;
    for (int32_t i = 0; i < schedule->sites && bound >= target; i++)
        for (size_t cell = (size_t)i * lp->width, end = cell + schedule->intervals; cell < end;
             cell++)
            if (state[cell] == UNDECIDED && (lead[cell] > room || -lead[cell] > room))
                state[cell] = lead[cell] > 0 ? OPEN : CLOSED;
    if (had_known)
        CHECK(known_schedule_fits(schedule, target, state, lp->width));
    arena_rewind(arena, mark);
    return bound;
}
