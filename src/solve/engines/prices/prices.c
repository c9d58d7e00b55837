#include "solve/engines/prices/prices.h"

#include "base/archive.h"
#include "base/array.h"
#include "base/hash.h"
#include "solve/engines/prices/tuning.h"
#include "solve/plans/working_plan.h"

#include <math.h>
#include <string.h>

/* A transition's price is twice `half`, and a site's share after it is half + tilt. */
struct price_search {
    struct site_prices *prices;
    struct search *search;
    struct working_plan working;
    double *half, *tilt, *half_slope, *tilt_slope, *best_half, *best_tilt;
    int32_t *chosen; /* the pools' best layouts, as a plan */
    uint64_t seed;
    int32_t *layout; /* scratch */
    struct lookout lookout;
};

bool site_prices_start(struct site_prices *prices, const struct schedule_problem *schedule,
                       struct arena *arena)
{
    const size_t cells = (size_t)schedule->intervals * schedule->sites;
    *prices = (struct site_prices){
        .schedule = schedule,
        .factor = 1,
        .move = TAKE_ZEROS(arena, int64_t, schedule->intervals),
        .entry = TAKE_ZEROS(arena, int64_t, cells),
        .bonus = TAKE_ZEROS(arena, int64_t, cells),
        .pool = TAKE_ZEROS(arena, struct layouts, schedule->intervals),
    };
    for (int32_t s = 0; prices->pool && s < schedule->intervals; s++)
        prices->pool[s].k = schedule->interval[s].k;
    return !arena->failed;
}

void site_prices_free(struct site_prices *prices)
{
    for (int32_t s = 0; prices->pool && s < prices->schedule->intervals; s++)
        layouts_free(&prices->pool[s]);
}

void site_prices_archive(struct archive *archive, struct site_prices *prices)
{
    const struct schedule_problem *schedule = prices->schedule;
    const int64_t most = ((int64_t)1 << 60) / schedule->intervals / MAX(schedule->sites, 1) + 2;
    ARCHIVE_WITHIN(archive, prices->factor, 1, schedule->outline.total >> 50 ? 1 : FINE_FACTOR);
    for (int32_t s = 0; s < schedule->intervals && !archive->failed; s++) {
        ARCHIVE_WITHIN(archive, prices->move[s], 0, most);
        for (size_t i = 0, cell = (size_t)s * schedule->sites; i < (size_t)schedule->sites;
             i++, cell++) {
            ARCHIVE_WITHIN(archive, prices->entry[cell], 0, most);
            ARCHIVE_WITHIN(archive, prices->bonus[cell], 0, 2 * most);
        }
        layouts_archive(archive, &prices->pool[s], schedule, schedule->interval[s].total);
    }
}

bool site_prices_learn(struct site_prices *prices, int32_t s, const int32_t *layout, int64_t value)
{
    return layouts_have(&prices->pool[s], layout, value) ||
           layouts_add(&prices->pool[s], layout, value);
}

/* The best priced value in an interval's pool, which must not be empty, and its layout. */
static int64_t best_in_pool(const struct site_prices *prices, int32_t s, const int32_t **layout)
{
    const struct layouts *pool = &prices->pool[s];
    const int64_t *bonus = prices->bonus + (size_t)s * prices->schedule->sites;
    int64_t best = -1;
    for (int32_t n = 0; n < pool->count; n++) {
        const struct listed_layout *known = layouts_at(pool, n);
        const int64_t value =
            prices->factor * known->value + sum_over_layout(bonus, known->sites, pool->k);
        if (value > best) {
            best = value;
            *layout = known->sites;
        }
    }
    return best;
}

int64_t site_prices_constant(const struct site_prices *prices, int32_t s)
{
    const struct transition *transition = &prices->schedule->transition[s];
    const int64_t excess = MAX(0, prices->move[s] - prices->factor * transition->cost);
    return excess * transition->most_moves - prices->move[s] * transition->units;
}

/* Rounds the prices to whole numbers, small enough that all bonuses add up to 2^60 at most. The
 * start cannot change, so the first interval gets all of the price at its sites, and else none. */
static void set_prices(const struct price_search *state, const double *half, const double *tilt)
{
    struct site_prices *prices = state->prices;
    const struct schedule_problem *schedule = prices->schedule;
    const size_t sites = schedule->sites, cells = sites * schedule->intervals;
    const double factor = (double)prices->factor, most = 0x1p59 / (double)cells;
    memset(prices->bonus, 0, cells * sizeof *prices->bonus);
    for (int32_t s = 0; s < schedule->intervals; s++) {
        const int32_t before = interval_before(schedule, s);
        const int64_t move = prices->move[s] = (int64_t)MIN(2 * factor * half[s], most);
        for (size_t i = 0, cell = s * sites; i < sites; i++, cell++) {
            const double share = MAX(0, MIN(factor * (half[s] + tilt[cell]), most));
            const int64_t entry = before >= 0 ? MIN((int64_t)share, move)
                                              : move * working_open(&state->working, -1)[i];
            prices->bonus[cell] += prices->entry[cell] = entry;
            if (before >= 0)
                prices->bonus[before * sites + i] += move - entry;
        }
    }
}

static bool must_halt(struct price_search *state)
{
    const int64_t work = state->search->work + state->working.work;
    return lookout_halts(&state->lookout, state->search, work) ||
           work - WORK_PER_LOOK > state->search->work_limit;
}

/* Replaces a few sites at random, and then swaps while that raises the priced value, which it
 * returns. The layout goes into the pool if it is worth nearly `best_value`. */
static int64_t swap_sites(struct price_search *state, int32_t s, const int32_t *from,
                          int64_t best_value)
{
    struct working_plan *working = &state->working;
    const struct problem *interval = &working->schedule->interval[s];
    const int64_t *bonus = state->prices->bonus + (size_t)s * interval->sites;
    const double factor = (double)state->prices->factor, *gain = working_gain(working, s);
    int32_t *layout = memcpy(state->layout, from, interval->k * sizeof *layout);
    working_set_layout(working, s, layout);
    const int32_t kicks = draw_below(&state->seed, KICKS);
    for (int32_t t = interval->k - MIN(interval->k, kicks); t < interval->k; t++) {
        const int32_t site = draw_below(&state->seed, interval->sites),
                      at = draw_below(&state->seed, t + 1);
        if (working_open(working, s)[site])
            continue;
        working_toggle(working, s, layout[at]);
        layout[at] = layout[t];
        working_toggle(working, s, layout[t] = site);
    }
    const int32_t most_tries = MIN(4 * interval->k, MOST_SWAP_WORK / MAX(interval->sites, 1));
    for (int32_t t = 0, kept = 0, tries = 0;
         kept < interval->k && tries < most_tries && !must_halt(state);
         t = (t + 1) % interval->k, tries++) {
        int32_t best = layout[t];
        working_toggle(working, s, best);
        double most = factor * gain[best] + (double)bonus[best];
        for (int32_t i = 0; i < interval->sites; i++)
            if (factor * gain[i] + (double)bonus[i] > most && !working_open(working, s)[i]) {
                most = factor * gain[i] + (double)bonus[i];
                best = i;
            }
        kept = best == layout[t] ? kept + 1 : 1;
        working_toggle(working, s, layout[t] = best);
        working->work += interval->sites;
    }
    int64_t value = interval->secured;
    for (int32_t j = 0; j < interval->points; j++)
        value += working->lack[s][j] <= 0 ? interval->weight[j] : 0;
    sort_layout(layout, interval->k);
    const int64_t priced =
        state->prices->factor * value + sum_over_layout(bonus, layout, interval->k);
    if (priced > best_value - (int64_t)(POOL_MARGIN * (double)best_value))
        state->search->arena->failed |= !site_prices_learn(state->prices, s, layout, value);
    return priced;
}

/* The bound that the pools give at the prices set, in units of the weights. */
static double ask_pools(struct price_search *state)
{
    const struct site_prices *prices = state->prices;
    int64_t sum = 0;
    for (int32_t s = 0; s < prices->schedule->intervals; s++) {
        const struct layouts *pool = &prices->pool[s];
        int32_t *chosen = state->chosen + prices->schedule->offset[s];
        const int32_t *known = layouts_at(pool, 0)->sites;
        const int64_t best = best_in_pool(prices, s, &known);
        memcpy(chosen, known, pool->k * sizeof *chosen);
        const int64_t found = swap_sites(state, s, chosen, best);
        if (found > best)
            memcpy(chosen, state->layout, pool->k * sizeof *chosen);
        sum += MAX(best, found) + site_prices_constant(prices, s);
        state->search->work +=
            (int64_t)pool->count * (2 + pool->k / 2) + 8 * (int64_t)prices->schedule->sites;
    }
    return (double)sum / (double)prices->factor;
}

/* Blends in the slope at the chosen layouts, and returns its squared length. */
static double update_slopes(const struct price_search *state)
{
    const struct schedule_problem *schedule = state->prices->schedule;
    const size_t sites = schedule->sites;
    double length = 0;
    for (int32_t s = 0; s < schedule->intervals; s++) {
        const struct transition *transition = &schedule->transition[s];
        const int32_t before = interval_before(schedule, s), k = schedule->interval[s].k;
        double *slope = state->tilt_slope + s * sites, *level = state->search->guide + s * sites;
        for (size_t i = 0; i < sites; i++) {
            slope[i] *= INERTIA;
            level[i] *= 0.9;
        }
        int32_t earned = before < 0 ? 0 : k + schedule->interval[before].k;
        for (int32_t t = 0; t < k; t++) {
            const int32_t site = state->chosen[schedule->offset[s] + t];
            level[site] += 0.1;
            slope[site] += before < 0 ? 0 : 1 - INERTIA;
            earned += before < 0 ? 2 * working_open(&state->working, -1)[site] : 0;
        }
        for (int32_t t = 0; before >= 0 && t < schedule->interval[before].k; t++)
            slope[state->chosen[schedule->offset[before] + t]] -= 1 - INERTIA;
        const int32_t rise = earned - 2 * (transition->units - transition->most_moves);
        state->half_slope[s] =
            limits_moves(transition) ? INERTIA * state->half_slope[s] + (1 - INERTIA) * rise : 0;
        for (size_t i = 0; i < sites; i++)
            length += slope[i] * slope[i];
        length += before < 0 ? state->half_slope[s] * state->half_slope[s] : 0;
    }
    return length;
}

/* The nearest point at which no tilt exceeds the half price: Newton's method, from below, on
 * half - wanted = the sum of what the tilts exceed it by. */
static double project(double *tilt, size_t sites, double wanted, double least, bool may_rise)
{
    double half = MAX(wanted, least);
    for (int32_t pass = 0; may_rise && pass < 4; pass++) {
        double sum = wanted, count = 1;
        for (size_t i = 0; i < sites; i++)
            if (fabs(tilt[i]) > half) {
                sum += fabs(tilt[i]);
                count++;
            }
        if (sum / count <= half)
            break;
        half = sum / count;
    }
    for (size_t i = 0; i < sites; i++)
        tilt[i] = MAX(-half, MIN(tilt[i], half));
    return half;
}

static void take_step(const struct price_search *state, double size)
{
    const struct schedule_problem *schedule = state->prices->schedule;
    const size_t sites = schedule->sites;
    for (int32_t s = 0; s < schedule->intervals; s++) {
        const struct transition *transition = &schedule->transition[s];
        double *tilt = state->tilt + s * sites;
        for (size_t i = 0; i < sites; i++)
            tilt[i] -= size * state->tilt_slope[s * sites + i];
        state->half[s] = project(tilt, sites, state->half[s] - size * state->half_slope[s],
                                 (double)transition->cost / 2, limits_moves(transition));
    }
}

static bool price_search_start(struct price_search *state, struct site_prices *prices,
                               struct search *search)
{
    const struct schedule_problem *schedule = prices->schedule;
    const size_t intervals = schedule->intervals, cells = intervals * schedule->sites;
    struct arena *arena = search->arena;
    *state = (struct price_search){
        .prices = prices,
        .search = search,
        .half = TAKE(arena, double, intervals),
        .tilt = TAKE(arena, double, cells),
        .half_slope = TAKE_ZEROS(arena, double, intervals),
        .tilt_slope = TAKE_ZEROS(arena, double, cells),
        .best_half = TAKE(arena, double, intervals),
        .best_tilt = TAKE(arena, double, cells),
        .chosen = TAKE(arena, int32_t, schedule->outline.k),
        .seed = search->work,
        .layout = TAKE(arena, int32_t, schedule->largest_k),
    };
    if (!working_start(&state->working, schedule, arena))
        return false;
    for (size_t s = 0; s < intervals; s++)
        state->half[s] = (double)prices->move[s] / (double)prices->factor / 2;
    for (size_t cell = 0; cell < cells; cell++)
        state->tilt[cell] = (double)prices->entry[cell] / (double)prices->factor -
                            state->half[cell / schedule->sites];
    if (!schedule->cyclic)
        memset(state->tilt, 0, schedule->sites * sizeof *state->tilt);
    double largest = (double)schedule->outline.total;
    for (size_t s = 0; s < intervals; s++)
        largest += (double)schedule->transition[s].cost * schedule->transition[s].units;
    prices->factor = largest * FINE_FACTOR < 0x1p56 ? FINE_FACTOR : 1;
    take_step(state, 0);
    return true;
}

static int64_t work_so_far(struct price_search *state)
{
    state->search->work += state->working.work;
    state->working.work = 0;
    return state->search->work;
}

/* A step has Polyak's length: it would reach the best plan's value if the slope held. Steps shrink
 * as the work is spent. The pools grow, so the bound at the best prices is asked again now and
 * then. */
void site_prices_search(struct site_prices *prices, struct search *search, int64_t work)
{
    const size_t intervals = prices->schedule->intervals, sites = prices->schedule->sites;
    const struct arena_mark mark = search->arena->top;
    struct price_search state;
    if (!price_search_start(&state, prices, search))
        return;
    const int64_t begun = work_so_far(&state);
    double lowest = INFINITY, spent = 0;
    int32_t step = 0;
    for (; step == 0 || (spent < 1 && !search_is_over(search)); step++) {
        if ((step + 1) % STEPS_PER_RECHECK == 0) {
            set_prices(&state, state.best_half, state.best_tilt);
            lowest = ask_pools(&state);
        }
        set_prices(&state, state.half, state.tilt);
        const double bound = ask_pools(&state);
        if (bound < lowest) {
            lowest = bound;
            memcpy(state.best_half, state.half, intervals * sizeof *state.half);
            memcpy(state.best_tilt, state.tilt, intervals * sites * sizeof *state.tilt);
        }
        const double length = update_slopes(&state), gap = bound - (double)search->best.value;
        spent = MIN((double)(work_so_far(&state) - begun) / (double)work,
                    (step + 1.0) / FEWEST_PRICE_STEPS);
        spent = MAX(spent, step / (double)MOST_PRICE_STEPS);
        const double daring = FIRST_DARING * (1 - spent) * (1 - spent) + LAST_DARING;
        take_step(&state, daring * MAX(gap, 0) / MAX(length, 1));
    }
    set_prices(&state, state.best_half, state.best_tilt);
    arena_rewind(search->arena, mark);
}
