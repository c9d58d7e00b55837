#include "solve/engines/prices/rounds.h"

#include "base/array.h"
#include "solve/engines/prices/tuning.h"
#include "solve/engines/scores/scores.h"
#include "solve/plans/schedule_planner.h"
#include "solve/search/layout_search.h"

#include <string.h>

struct interval_effort {
    int64_t work, nodes;
    bool finished, listed;
    struct held_search
        held; /* if a halt has cut it short. A new round does better to start afresh */
};

/* One interval's solve at the present prices. Its problem's values are `offset` below the priced
 * values, since all bonuses are lowered alike. */
struct interval_solve {
    const struct price_rounds *pricing;
    int32_t interval;
    struct priced_interval *priced;
    struct interval_effort *effort;
    struct problem problem;
    struct search search;
    int64_t offset;
};

double count_layouts(const struct schedule_problem *schedule)
{
    return count_sets(schedule->sites, MIN(schedule->largest_k, schedule->sites / 2));
}

bool price_rounds_start(struct price_rounds *pricing, const struct schedule_problem *schedule,
                        struct arena *arena)
{
    *pricing = (struct price_rounds){
        .priced = TAKE_ZEROS(arena, struct priced_interval, schedule->intervals),
        .effort = TAKE_ZEROS(arena, struct interval_effort, schedule->intervals),
        .list_length = FIRST_LIST_LENGTH,
        .prices_help = count_layouts(schedule) <= SWAPS_SUFFICE && limits_or_prices_moves(schedule),
        .solving_work = schedule->links * FIRST_PRICE_WORK,
        .interval_work = FIRST_INTERVAL_WORK,
        .price_bound = schedule->outline.total,
    };
    for (int32_t s = 0; s < schedule->intervals && !arena->failed; s++) {
        pricing->priced[s].list.k = schedule->interval[s].k;
        pricing->effort[s].held.most_bytes = HELD_BYTES / schedule->intervals;
    }
    return site_prices_start(&pricing->prices, schedule, arena);
}

void price_rounds_free(struct price_rounds *pricing)
{
    for (int32_t s = 0; pricing->priced && s < pricing->prices.schedule->intervals; s++)
        layouts_free(&pricing->priced[s].list);
    for (int32_t s = 0; pricing->effort && s < pricing->prices.schedule->intervals; s++)
        held_search_release(&pricing->effort[s].held);
    site_prices_free(&pricing->prices);
    team_free(&pricing->team);
}

static int64_t work_for_interval(const struct price_rounds *pricing, int64_t times)
{
    const struct search *whole = pricing->search;
    const int64_t share = (whole->work_limit - whole->work) / pricing->prices.schedule->intervals;
    return MAX(1, MIN(times * pricing->interval_work, share));
}

/* The bonuses are lowered until the least is `least_bonus`. */
static bool state_priced(struct interval_solve *solve, int64_t least_bonus, struct arena *arena)
{
    const struct price_rounds *pricing = solve->pricing;
    const struct site_prices *prices = &pricing->prices;
    const struct problem *interval = &prices->schedule->interval[solve->interval];
    const int64_t *bonus = prices->bonus + (size_t)solve->interval * interval->sites;
    int64_t *lowered = TAKE(arena, int64_t, interval->sites), least = INT64_MAX;
    if (!lowered)
        return false;
    for (int32_t i = 0; i < interval->sites; i++)
        least = MIN(least, bonus[i]);
    for (int32_t i = 0; i < interval->sites; i++)
        lowered[i] = bonus[i] - least + least_bonus;
    solve->offset = (least - least_bonus) * interval->k;
    return schedule_bonus_problem(arena, interval, prices->factor, lowered, &solve->problem);
}

static void end_solve(struct interval_solve *solve, const struct layout_search *found)
{
    solve->priced->unlisted = MIN(solve->priced->unlisted, found->bound + solve->offset);
    solve->effort->finished = found->proven;
    solve->effort->work += found->work;
    solve->effort->nodes += found->nodes;
}

/* The search keeps no plan. Its cutoff rises to keep the list short. */
static void trim_list(struct interval_solve *solve)
{
    const int64_t dropped = layouts_keep_best(&solve->priced->list, solve->pricing->list_length);
    if (dropped != INT64_MIN && dropped - solve->offset > solve->search.cutoff)
        search_set_cutoff(&solve->search, dropped - solve->offset);
}

static void keep_layout(void *user, const struct listed_plan *plan)
{
    struct interval_solve *solve = user;
    struct layouts *list = &solve->priced->list;
    struct listed_plan sorted = *plan;
    if (plan->value <= solve->search.cutoff)
        return;
    sort_layout(sorted.sites, list->k);
    solve->search.arena->failed |= !layouts_add(list, sorted.sites, plan->value + solve->offset);
    solve->search.work += 200;
    if (list->count >= 2 * solve->pricing->list_length)
        trim_list(solve);
}

/* Lists the layouts that may be in a better schedule, or the best of them. Every site has a bonus,
 * so the engine meets each set of k sites, and numbers them as the schedule does. */
static void list_layouts(struct interval_solve *solve, struct arena *arena)
{
    const struct price_rounds *pricing = solve->pricing;
    struct search *search = &solve->search;
    struct layouts *list = &solve->priced->list;
    if (!state_priced(solve, 1, arena) ||
        !search_start_within(search, &solve->problem, pricing->search, arena,
                             work_for_interval(pricing, 1)))
        return;
    search->threads = pricing->prices.schedule->intervals == 1 ? pricing->search->threads : NULL;
    search->work = STATING_WORK * (int64_t)problem_links(&solve->problem);
    search->whole = true;
    offer_layout(search, layouts_at(list, 0)->sites, list->k);
    const int64_t known = search->best.value;
    const int64_t gap =
        MIN(pricing->depth,
            known / pricing->prices.factor / MAX(1, FIRST_DEPTH >> MIN(pricing->rounds, 8)) + 1);
    const double forecast = scores_forecast(search, NULL);
    search->work_limit = work_for_interval(pricing, LISTING_ALLOWANCE);
    solve->effort->listed = forecast < (double)search->work_limit / FORECAST_MARGIN;
    if (!solve->effort->listed) {
        solve->effort->work += search->work;
        return;
    }
    search->best.value = -1;
    search_set_cutoff(search, MIN(MAX(known - pricing->prices.factor * gap, -1), known - 1));
    const int32_t earlier = list->count;
    list->count = 0;
    scores_list(search, keep_layout, solve);
    trim_list(solve);
    search_tighten(search, search->bound);
    solve->priced->unlisted = INT64_MAX;
    end_solve(solve, &(struct layout_search){.bound = unseen_bound(search),
                                             .work = search->work,
                                             .nodes = search->nodes,
                                             .proven = search_is_proven(search)});
    /* A list that got nothing still has the layouts that it had. */
    list->count = list->count > 0 ? list->count : earlier;
}

static void find_best_layout(struct interval_solve *solve, struct arena *arena)
{
    struct layouts *list = &solve->priced->list;
    int32_t *layout = TAKE(arena, int32_t, list->k);
    int32_t *cover = TAKE_ZEROS(arena, int32_t, solve->pricing->prices.schedule->patterns);
    if (!state_priced(solve, 0, arena))
        return;
    const struct site_prices *prices = &solve->pricing->prices;
    const int64_t stating = STATING_WORK * (int64_t)problem_links(&solve->problem);
    struct layout_search task = {
        .problem = &solve->problem,
        .k = list->k,
        .layout = memcpy(layout, layouts_at(list, 0)->sites, list->k * sizeof *layout),
        .bound = solve->problem.total,
        .has_all_threads = prices->schedule->intervals == 1,
        .held = &solve->effort->held,
    };
    const int64_t owed = solve->pricing->interval_work - (task.held->data ? task.held->work : 0);
    layout_search_run(&task, solve->pricing->search,
                      MIN(owed, work_for_interval(solve->pricing, 1)) - stating, arena);
    if (arena->failed)
        return;
    task.work += stating;
    end_solve(solve, &task);
    const struct problem *interval = &prices->schedule->interval[solve->interval];
    const int64_t value =
        prices->factor * problem_value(interval, layout, list->k, cover) +
        sum_over_layout(prices->bonus + (size_t)solve->interval * interval->sites, layout, list->k);
    arena->failed |= !layouts_have(list, layout, value) && !layouts_add(list, layout, value);
    layouts_keep_best(list, INT32_MAX);
}

static bool may_list(const struct price_rounds *pricing, const struct problem *interval)
{
    return count_layouts(pricing->prices.schedule) <= MOST_LAYOUTS &&
           interval->k <= MOST_LISTED_SITES &&
           (double)interval->sites * interval->points < LARGEST_GRID &&
           uses(pricing->search->options, TECHNIQUE_LAYOUT_LISTS) &&
           pricing->search->options->method == METHOD_EXACT;
}

static void solve_interval(void *user, int32_t s, struct arena *arena)
{
    const struct price_rounds *pricing = user;
    struct interval_solve solve = {pricing, s, &pricing->priced[s], .effort = &pricing->effort[s]};
    const struct problem *interval = &pricing->prices.schedule->interval[s];
    if (interval->k == 0) {
        solve.priced->unlisted = -1;
        solve.effort->finished = solve.effort->listed = true;
    }
    if (solve.effort->finished || search_must_halt(pricing->search))
        return;
    if (may_list(pricing, interval))
        list_layouts(&solve, arena);
    if (!solve.effort->finished && !arena->failed &&
        !(solve.effort->listed && search_must_halt(pricing->search)))
        find_best_layout(&solve, arena);
}

/* Starts an interval's list from its pool, and its bound from its weights and bonuses. */
static bool reset_interval(struct price_rounds *pricing, int32_t s)
{
    const struct site_prices *prices = &pricing->prices;
    const struct problem *interval = &prices->schedule->interval[s];
    const int64_t *bonus = prices->bonus + (size_t)s * interval->sites;
    const struct layouts *pool = &prices->pool[s];
    struct priced_interval *priced = &pricing->priced[s];
    int64_t largest = 0;
    for (int32_t i = 0; i < interval->sites; i++)
        largest = MAX(largest, bonus[i]);
    priced->unlisted = prices->factor * interval->total + largest * interval->k;
    priced->list.count = 0;
    pricing->effort[s] =
        (struct interval_effort){.held.most_bytes = pricing->effort[s].held.most_bytes};
    for (int32_t n = 0; n < pool->count; n++) {
        const struct listed_layout *known = layouts_at(pool, n);
        if (!layouts_add(&priced->list, known->sites,
                         prices->factor * known->value +
                             sum_over_layout(bonus, known->sites, pool->k)))
            return false;
    }
    layouts_keep_best(&priced->list, POOL_INTAKE);
    return true;
}

static void learn_best_plan(struct price_rounds *pricing)
{
    const struct schedule_problem *schedule = pricing->prices.schedule;
    struct arena *arena = pricing->search->arena;
    const struct arena_mark mark = arena->top;
    int32_t *cover = TAKE_ZEROS(arena, int32_t, schedule->patterns);
    for (int32_t s = 0; s < schedule->intervals && !arena->failed; s++) {
        const struct problem *interval = &schedule->interval[s];
        const int32_t *layout = pricing->search->best.sites + schedule->offset[s];
        arena->failed |= !site_prices_learn(&pricing->prices, s, layout,
                                            problem_value(interval, layout, interval->k, cover));
    }
    arena_rewind(arena, mark);
}

/* Adds an interval's best layouts to its pool, and its effort to the search's. */
static void gather_interval(struct price_rounds *pricing, int32_t s, bool halted)
{
    struct site_prices *prices = &pricing->prices;
    const int64_t *bonus = prices->bonus + (size_t)s * prices->schedule->sites;
    const struct layouts *list = &pricing->priced[s].list;
    for (int32_t n = 0; n < MIN(list->count, POOL_INTAKE); n++) {
        const struct listed_layout *layout = layouts_at(list, n);
        const int64_t value = layout->value - sum_over_layout(bonus, layout->sites, list->k);
        pricing->search->arena->failed |=
            !site_prices_learn(prices, s, layout->sites, value / prices->factor);
    }
    pricing->search->work += pricing->effort[s].work;
    pricing->search->nodes += pricing->effort[s].nodes;
    pricing->effort[s].work = pricing->effort[s].nodes = 0;
    if (!halted)
        held_search_release(&pricing->effort[s].held);
}

/* Sets the next round's effort from how this one went. */
static void plan_next_round(struct price_rounds *pricing)
{
    const struct schedule_problem *schedule = pricing->prices.schedule;
    const int64_t factor = pricing->prices.factor, best = pricing->search->best.value;
    const int64_t bound = chain_price_bound(&pricing->prices, pricing->priced) / factor;
    int64_t own_gaps = 0;
    bool finished = true;
    pricing->listed = true;
    for (int32_t s = 0; s < schedule->intervals; s++) {
        const struct priced_interval *priced = &pricing->priced[s];
        const struct interval_effort *effort = &pricing->effort[s];
        if (!effort->finished)
            own_gaps += MAX(0, priced->unlisted - layouts_at(&priced->list, 0)->value) / factor;
        finished &= effort->finished;
        pricing->listed &= effort->listed && effort->finished;
    }
    pricing->intervals_lag =
        own_gaps > (bound - best) / 2 || (!finished && !limits_or_prices_moves(schedule));
    const bool gained = pricing->price_bound - bound > (bound - best) / 100;
    pricing->rounds_since_gain = gained ? 0 : pricing->rounds_since_gain + 1;
    pricing->prices_help =
        !pricing->listed ||
        pricing->price_bound - bound > (int64_t)(USEFUL_GAIN * (double)(bound - best)) ||
        pricing->rounds % 4 == 3;
    pricing->price_bound = MIN(pricing->price_bound, bound);
    if (!finished || (pricing->rounds > 0 && !pricing->listed && !gained))
        pricing->interval_work =
            MIN((pricing->intervals_lag ? LAGGING_GROWTH : 2) * pricing->interval_work,
                INT64_MAX / 256 / schedule->intervals);
    const double bytes = (2.0 * (double)listed_layout_size(schedule->largest_k) + 128) *
                         pricing->list_length * schedule->intervals;
    if (pricing->listed && LIST_GROWTH * bytes < LIST_BYTES)
        pricing->list_length *= LIST_GROWTH;
    pricing->rounds++;
}

/* False means that the search must halt first. */
static bool set_next_prices(struct price_rounds *pricing)
{
    struct search *search = pricing->search;
    learn_best_plan(pricing);
    if (pricing->prices_help && !search->arena->failed)
        site_prices_search(
            &pricing->prices, search,
            MAX(1, MIN(pricing->solving_work / 2, (search->work_limit - search->work) / 4)));
    if (search_must_halt(search))
        return false;
    for (int32_t s = 0; s < pricing->prices.schedule->intervals && !search->arena->failed; s++)
        search->arena->failed |= !reset_interval(pricing, s);
    return true;
}

/* The present prices may be worse than the best so far. Lists that went only as deep as those allow
 * would never close the gap. */
static int64_t depth_of_lists(const struct price_rounds *pricing)
{
    const struct site_prices *prices = &pricing->prices;
    int64_t known = 0;
    for (int32_t s = 0; s < prices->schedule->intervals; s++)
        known += layouts_at(&pricing->priced[s].list, 0)->value + site_prices_constant(prices, s);
    return MAX(pricing->price_bound, known / prices->factor) - pricing->search->best.value;
}

static void follow_best_layouts(struct price_rounds *pricing)
{
    struct search *search = pricing->search;
    const struct schedule_problem *schedule = pricing->prices.schedule;
    for (int32_t s = 0; s < schedule->intervals; s++)
        for (int32_t t = 0; t < schedule->interval[s].k; t++)
            search->guide[(size_t)s * schedule->sites +
                          layouts_at(&pricing->priced[s].list, 0)->sites[t]] = 1;
    if (search->heuristics && limits_or_prices_moves(schedule) && !search_must_halt(search))
        search->work += routes_follow(search, search->guide, routes_allowance(search),
                                      search->arena, &search->best);
}

int64_t price_rounds_advance(struct price_rounds *pricing, struct search *search)
{
    const struct schedule_problem *schedule = pricing->prices.schedule;
    pricing->search = search;
    if ((!pricing->intervals_lag && !pricing->is_halfway && !set_next_prices(pricing)) ||
        search->arena->failed)
        return schedule->outline.total;
    const int64_t before = search->work;
    pricing->depth = depth_of_lists(pricing);
    team_run(&pricing->team, search, schedule->intervals, solve_interval, pricing);
    const bool halted = search_must_halt(search);
    for (int32_t s = 0; s < schedule->intervals && !search->arena->failed; s++)
        gather_interval(pricing, s, halted);
    if (search->arena->failed)
        return schedule->outline.total;
    pricing->solving_work = pricing->is_halfway * pricing->solving_work + search->work - before;
    follow_best_layouts(pricing);
    const int64_t room = MAX(search->work_limit - search->work, 0);
    const int64_t bound = chain_search(
        &pricing->prices, pricing->priced, search,
        MIN(pricing->interval_work * schedule->intervals + search->work, room / 2 + 1000000));
    if (!(pricing->is_halfway = halted || search_must_halt(search)))
        plan_next_round(pricing);
    return bound;
}

/* The multiplier search ends once the prices stop lowering the bound. */
static int64_t step(struct search *search, void *shared)
{
    struct price_rounds *pricing = shared;
    if (search->options->method == METHOD_LAGRANGE && pricing->rounds_since_gain >= PATIENT_ROUNDS)
        return SPENT;
    return price_rounds_advance(pricing, search);
}

static int64_t step_work(const void *shared)
{
    const struct price_rounds *pricing = shared;
    return pricing->interval_work * pricing->prices.schedule->intervals;
}

static void release(void *shared)
{
    price_rounds_free(shared);
}

static void archive_rounds(struct archive *archive, const struct search *search, void *shared)
{
    struct price_rounds *pricing = shared;
    const struct schedule_problem *schedule = search->problem->schedule;
    archive->failed |= archive->loading && !price_rounds_start(pricing, schedule, archive->arena);
    ARCHIVE_WITHIN(archive, pricing->rounds, 0, INT32_MAX / 2);
    ARCHIVE_WITHIN(archive, pricing->rounds_since_gain, 0, INT32_MAX / 2);
    ARCHIVE_WITHIN(archive, pricing->list_length, 1, LIST_BYTES);
    ARCHIVE_WITHIN(archive, pricing->interval_work, 1, INT64_MAX / 256 / schedule->intervals);
    ARCHIVE_COUNT(archive, pricing->solving_work);
    ARCHIVE_WITHIN(archive, pricing->price_bound, -schedule->outline.total,
                   schedule->outline.total);
    archive_flag(archive, &pricing->prices_help);
    archive_flag(archive, &pricing->intervals_lag);
    archive_flag(archive, &pricing->is_halfway);
    archive_flag(archive, &pricing->listed);
    if (!archive->failed)
        site_prices_archive(archive, &pricing->prices);
    if (!pricing->intervals_lag && !pricing->is_halfway)
        return;
    for (int32_t s = 0; s < schedule->intervals && !archive->failed; s++) {
        const int64_t most = pricing->prices.factor * schedule->interval[s].total * 2 +
                             ((int64_t)1 << 61) / schedule->intervals;
        layouts_archive(archive, &pricing->priced[s].list, schedule, most);
        archive_require(archive, pricing->priced[s].list.count > 0);
        ARCHIVE_WITHIN(archive, pricing->priced[s].unlisted, -most, most);
        archive_flag(archive, &pricing->effort[s].finished);
        archive_flag(archive, &pricing->effort[s].listed);
        held_search_archive(archive, &pricing->effort[s].held);
    }
}

const struct engine PRICES_ENGINE = {.name = "prices",
                                     .step = step,
                                     .step_work = step_work,
                                     .release = release,
                                     .shared_size = sizeof(struct price_rounds),
                                     .archive = archive_rounds};

struct tree *prices_tree(struct search *search)
{
    struct price_rounds *pricing = TAKE(search->arena, struct price_rounds, 1);
    if (!pricing || !price_rounds_start(pricing, search->problem->schedule, search->arena))
        return NULL;
    return tree_new(search, &PRICES_ENGINE, pricing, 0, search->problem->total);
}
