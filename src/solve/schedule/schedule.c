/* Shares the work among the ways to bound a schedule and to find one, in turns that grow longer. */
#include "solve/schedule/schedule.h"

#include "base/array.h"
#include "base/hash.h"
#include "solve/exact/exact.h"
#include "solve/schedule/branching.h"
#include "solve/schedule/enumeration.h"
#include "solve/schedule/rounds.h"
#include "solve/schedule/routes.h"
#include "solve/schedule/runs.h"
#include "solve/schedule/screening.h"
#include "solve/schedule/tuning.h"

#include <math.h>
#include <string.h>

/* The search for the best single layout, where k allows one. */
struct fixed_layout {
    struct problem problem;
    int32_t *layout;
    int64_t value, bound, work;
};

struct schedule_turns {
    struct search *search;
    const struct schedule_problem *schedule;
    struct fixed_layout fixed;
    struct price_rounds pricing;
    struct tree *tree;
    const bool *possible; /* cells, for the tree */
    int64_t pricing_work, tree_work, annealing_work, pricing_bound;
    double enumeration_due; /* at this much work of the search */

    struct team team;
    struct plan annealed[ANNEALERS];
    int64_t annealer_work[ANNEALERS];
    int32_t *plan; /* scratch */
};

void schedule_begin(struct search *search, const struct schedule_problem *schedule)
{
    const struct arena_mark mark = search->arena->top;
    int32_t *order = TAKE(search->arena, int32_t, schedule->sites);
    int32_t *plan = TAKE(search->arena, int32_t, schedule->outline.k);
    if (search->arena->failed)
        return;
    for (int32_t i = 0, started = 0, others = schedule->start_count; i < schedule->sites; i++)
        order[started < schedule->start_count && schedule->start[started] == i ? started++
                                                                               : others++] = i;
    for (int32_t s = 0; s < schedule->intervals; s++) {
        const int32_t k = schedule->interval[s].k;
        sort_layout(memcpy(plan + schedule->offset[s], order, k * sizeof *plan), k);
    }
    search->best.value = -1;
    search->work += schedule_offer(schedule, plan, search->arena, &search->best);
    arena_rewind(search->arena, mark);
}

static bool has_one_k(const struct schedule_problem *schedule)
{
    return schedule->outline.k == (int64_t)schedule->largest_k * schedule->intervals;
}

static bool nothing_moves(const struct schedule_problem *schedule)
{
    for (int32_t s = 0; s < schedule->intervals; s++)
        if (schedule->transition[s].most_moves > 0)
            return false;
    return has_one_k(schedule) && !schedule->has_start;
}

/* The search of the fixed layout, and the schedule's search that hears of it. */
struct fixed_relay {
    struct schedule_turns *turns;
    int64_t work_before, nodes_before;
};

static void take_fixed_layout(const struct search *part, const struct fixed_relay *relay)
{
    const struct schedule_problem *schedule = relay->turns->schedule;
    struct fixed_layout *fixed = &relay->turns->fixed;
    struct search *search = relay->turns->search;
    int32_t *plan = relay->turns->plan;
    layout_of_plan(part, schedule->largest_k, fixed->layout);
    for (int32_t s = 0; s < schedule->intervals; s++)
        memcpy(plan + schedule->offset[s], fixed->layout, schedule->largest_k * sizeof *plan);
    schedule_offer(schedule, plan, search->arena, &search->best);
    fixed->value = part->best.value;
    fixed->bound = part->bound;
    search->work = relay->work_before + part->work;
    search->nodes = relay->nodes_before + part->nodes;
    if (nothing_moves(schedule))
        search_tighten(search, part->bound);
}

static bool observe_fixed_layout(const struct search *part, void *user)
{
    const struct fixed_relay *relay = user;
    struct search *search = relay->turns->search;
    take_fixed_layout(part, relay);
    return search->halted |= search->observe(search, search->user);
}

/* It stops once its bound shows that no fixed layout beats the schedule. Where a fixed layout is
 * not the only choice, the plans that it meets on the way must not steer, so nobody watches. */
static void search_fixed_layout(struct schedule_turns *turns, int64_t work)
{
    struct search *search = turns->search, part;
    struct fixed_layout *fixed = &turns->fixed;
    struct fixed_relay relay = {turns, search->work, search->nodes};
    const bool alone = nothing_moves(turns->schedule);
    const struct arena_mark mark = search->arena->top;
    if (!search_start_within(&part, &fixed->problem, search, search->arena,
                             MAX(1, MIN(work, search->work_limit - search->work))))
        return;
    part.threads = search->threads;
    part.observe = alone && search->observe ? observe_fixed_layout : NULL;
    part.user = &relay;
    if (fixed->work > 0)
        offer_layout(&part, fixed->layout, turns->schedule->largest_k);
    else if (alone)
        offer_layout(&part, search->best.sites, turns->schedule->largest_k);
    search_tighten(&part, alone ? search->bound : fixed->bound);
    if (alone)
        part.gap = search->gap;
    else if (fixed->work > 0 && fixed->value < search->best.value)
        part.gap = 1 - (double)fixed->value / (double)search->best.value;
    exact_solve(&part);
    take_fixed_layout(&part, &relay);
    fixed->work += part.work + 1;
    arena_rewind(search->arena, mark);
}

/* As long as a fixed layout might beat the schedule, its search keeps level with all the rest. */
static void keep_up_with_fixed(struct schedule_turns *turns)
{
    const struct fixed_layout *fixed = &turns->fixed;
    struct search *search = turns->search;
    const bool open = fixed->bound >= search_target(search, MAX(fixed->value, search->best.value));
    if (open && 2 * fixed->work <= search->work && !search_is_over(search))
        search_fixed_layout(turns, search->work);
}

static void run_annealer(void *user, int32_t task, struct arena *arena)
{
    struct schedule_turns *turns = user;
    const uint64_t seed = hash_mix(hash_step(turns->annealing_work, task));
    turns->annealer_work[task] =
        routes_anneal(turns->schedule, turns->search, turns->pricing.prices.level,
                      task >= ANNEALERS / 2 && turns->pricing.rounds > 0, seed,
                      turns->annealer_work[task], arena, &turns->annealed[task]);
}

/* Brings the annealing up to one part in `share` of all the work, in several runs side by side. */
static void anneal(struct schedule_turns *turns, int64_t share)
{
    struct search *search = turns->search;
    const int64_t owed = search->work / share - turns->annealing_work;
    const int64_t work = MIN(owed, search->work_limit - search->work) / ANNEALERS;
    if (work < 20 * turns->schedule->links || !search->heuristics || search_is_over(search))
        return;
    for (int32_t n = 0; n < ANNEALERS; n++) {
        turns->annealed[n].value = -1;
        plan_offer(&turns->annealed[n], search->best.sites, search->best.count, search->best.value);
        turns->annealer_work[n] = work;
    }
    team_run(&turns->team, search, ANNEALERS, run_annealer, turns);
    for (int32_t n = 0; n < ANNEALERS; n++) {
        const struct plan *plan = &turns->annealed[n];
        plan_offer(&search->best, plan->sites, plan->count, plan->value);
        search->work += turns->annealer_work[n];
        turns->annealing_work += turns->annealer_work[n];
    }
}

static void take_pricing_turn(struct schedule_turns *turns)
{
    const int64_t work = turns->search->work, bound = turns->search->bound;
    price_rounds_advance(&turns->pricing);
    turns->pricing_work += turns->search->work - work + 1;
    turns->pricing_bound =
        MIN(turns->pricing_bound,
            turns->search->bound < bound ? turns->search->bound : turns->pricing.price_bound);
}

static void take_tree_turn(struct schedule_turns *turns)
{
    const int64_t work = turns->search->work;
    if (!turns->tree &&
        !(turns->tree = linked_tree(turns->search, turns->schedule, turns->possible)))
        return;
    tree_grow(turns->tree, MAX(FIRST_TREE_WORK, turns->tree_work / 2));
    turns->tree_work += turns->search->work - work + 1;
}

static bool is_joined(const struct schedule_problem *schedule)
{
    for (int32_t s = 0; s < schedule->intervals; s++)
        if (schedule->transition[s].cost > 0 || limits_moves(&schedule->transition[s]))
            return true;
    return false;
}

/* The relaxation starts on crisp degrees, and site prices otherwise. Once both have had a turn, the
 * one with the lower bound leads. */
static bool is_turn_of_tree(const struct schedule_turns *turns)
{
    const struct schedule_problem *schedule = turns->schedule;
    const struct options *options = turns->search->options;
    if (options->method == METHOD_LAGRANGE)
        return false;
    if (options->engine == ENGINE_LINEAR)
        return true;
    const bool tree_leads =
        turns->tree && turns->pricing_work > 0
            ? tree_bound(turns->tree) < turns->pricing_bound
            : schedule->crisp && is_joined(schedule) && count_layouts(schedule) > FEW_LAYOUTS;
    const int64_t leader = tree_leads ? turns->tree_work : turns->pricing_work;
    const int64_t trailer = tree_leads ? turns->pricing_work : turns->tree_work;
    double share = TRAILER_SHARE;
    if (turns->tree && turns->pricing_work > 0) {
        const double best = (double)turns->search->best.value - 1;
        const double ratio =
            ((double)tree_bound(turns->tree) - best) / ((double)turns->pricing_bound - best);
        share *= MIN(MAX(ratio, 1 / ratio), TRAILER_SHARE);
    }
    return tree_leads != (leader > TRAILER_ENTRY && (double)trailer * share < (double)leader);
}

/* Whether moves only settle ties, or nearly so: all that a schedule can make cost less than an
 * average point weighs in one interval. */
static bool moves_are_cheap(const struct schedule_problem *schedule)
{
    double cost = 0, points = 1;
    for (int32_t s = 0; s < schedule->intervals; s++) {
        if (limits_moves(&schedule->transition[s]))
            return false;
        cost += (double)schedule->transition[s].cost * schedule->transition[s].units;
        points += schedule->interval[s].points;
    }
    return cost > 0 && cost < (double)schedule->outline.total / points;
}

static void screen(struct schedule_turns *turns)
{
    turns->pricing.prices_help = false;
    take_pricing_turn(turns);
    if (!search_is_over(turns->search))
        turns->possible = screen_cells(&turns->pricing);
    turns->pricing_work = 0;
}

static double work_before_enumeration(const struct schedule_turns *turns)
{
    const struct schedule_problem *schedule = turns->schedule;
    const struct options *options = turns->search->options;
    if (options->method != METHOD_EXACT || options->engine != ENGINE_AUTO ||
        !uses(options, TECHNIQUE_ENUMERATION))
        return INFINITY;
    bool limited = false;
    for (int32_t s = 0; s < schedule->intervals; s++)
        limited |= limits_moves(&schedule->transition[s]);
    return (enumeration_work(schedule) - PROMPT_ENUMERATION) /
           (limited ? LIMIT_ENUMERATION_SHARE : COST_ENUMERATION_SHARE);
}

/* Returns whether the search is over. */
static bool enumerate_if_due(struct schedule_turns *turns)
{
    struct search *search = turns->search;
    if ((double)search->work >= turns->enumeration_due && !search_is_over(search)) {
        turns->enumeration_due = INFINITY;
        if (enumeration_work(turns->schedule) <= (double)(search->work_limit - search->work))
            enumerate_schedules(search, turns->schedule);
    }
    return search_is_over(search);
}

static void search_under_moves(struct schedule_turns *turns)
{
    struct search *search = turns->search;
    const bool prices_alone = search->options->method == METHOD_LAGRANGE;
    if (search->heuristics && !search_must_halt(search))
        search->work += routes_follow(turns->schedule, NULL, search->arena, &search->best);
    turns->enumeration_due = work_before_enumeration(turns);
    if (enumerate_if_due(turns))
        return;
    if (price_rounds_start(&turns->pricing, search, turns->schedule) && !prices_alone &&
        moves_are_cheap(turns->schedule) && uses(search->options, TECHNIQUE_SCREENING) &&
        is_turn_of_tree(turns))
        screen(turns);
    while (!enumerate_if_due(turns) &&
           !(prices_alone && price_rounds_have_stalled(&turns->pricing))) {
        const bool tree_turn = is_turn_of_tree(turns);
        if (tree_turn)
            take_tree_turn(turns);
        else
            take_pricing_turn(turns);
        const bool hopeless = !tree_turn && !turns->pricing.listed && turns->pricing.rounds > 1;
        anneal(turns, hopeless ? HOPELESS_SHARE : ANNEALING_SHARE);
        keep_up_with_fixed(turns);
    }
    price_rounds_free(&turns->pricing);
    tree_free(turns->tree);
    team_free(&turns->team);
}

static void search_under_switches(struct schedule_turns *turns)
{
    struct search *search = turns->search;
    struct runs *runs = runs_new(search, turns->schedule);
    while (runs && !search_is_over(search)) {
        runs_advance(runs);
        keep_up_with_fixed(turns);
    }
    runs_free(runs);
}

void schedule_search(struct search *search, const struct schedule_problem *schedule)
{
    struct arena *arena = search->arena;
    struct schedule_turns turns = {
        .search = search,
        .schedule = schedule,
        .fixed = {.layout = TAKE(arena, int32_t, schedule->largest_k), .bound = -1},
        .pricing_bound = INT64_MAX,
        .plan = TAKE(arena, int32_t, schedule->outline.k),
    };
    for (int32_t n = 0; n < ANNEALERS; n++)
        turns.annealed[n].sites = TAKE(arena, int32_t, schedule->outline.k);
    if (schedule->outline.k == 0 || arena->failed) {
        search_tighten(search, 0);
        return;
    }
    const bool alone = nothing_moves(schedule);
    if ((alone || (has_one_k(schedule) && search->heuristics)) &&
        schedule_run_problem(arena, schedule, 0, schedule->intervals, &turns.fixed.problem)) {
        turns.fixed.bound = turns.fixed.problem.total;
        search_fixed_layout(&turns, alone ? INT64_MAX : FIRST_FIXED_WORK);
    }
    if (alone || search_is_over(search))
        return;
    if (schedule->most_switches != UNLIMITED)
        search_under_switches(&turns);
    else
        search_under_moves(&turns);
}
