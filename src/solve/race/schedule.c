/* Shares the work among the ways to bound a schedule and to find one, in turns that grow longer. */
#include "solve/race/schedule.h"

#include "base/array.h"
#include "base/hash.h"
#include "solve/engines/enumeration/enumeration.h"
#include "solve/engines/linked/branching.h"
#include "solve/engines/prices/rounds.h"
#include "solve/engines/prices/screening.h"
#include "solve/engines/runs/runs.h"
#include "solve/plans/fixed_layout.h"
#include "solve/plans/routes.h"
#include "solve/plans/schedule_tuning.h"

#include <math.h>
#include <string.h>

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
};

void schedule_begin(struct search *search)
{
    const struct schedule_problem *schedule = search->problem->schedule;
    const struct arena_mark mark = search->arena->top;
    int32_t *order = TAKE(search->arena, int32_t, schedule->sites);
    int32_t *plan = TAKE(search->arena, int32_t, schedule->outline.k);
    search->best.value = -1;
    if (search->arena->failed)
        return;
    for (int32_t i = 0, started = 0, others = schedule->start_count; i < schedule->sites; i++)
        order[started < schedule->start_count && schedule->start[started] == i ? started++
                                                                               : others++] = i;
    for (int32_t s = 0; s < schedule->intervals; s++) {
        const int32_t k = schedule->interval[s].k;
        sort_layout(memcpy(plan + schedule->offset[s], order, k * sizeof *plan), k);
    }
    search->work += schedule_offer(schedule, plan, search->arena, &search->best);
    arena_rewind(search->arena, mark);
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
    if (work < 20 * turns->schedule->links || !search->heuristics ||
        !limits_or_prices_moves(turns->schedule) || search_is_over(search))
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

static int64_t tree_turn_work(const struct schedule_turns *turns)
{
    return MAX(FIRST_TREE_WORK, turns->tree_work / 2);
}

static void take_tree_turn(struct schedule_turns *turns)
{
    const int64_t work = turns->search->work;
    if (!turns->tree &&
        !(turns->tree = linked_tree(turns->search, turns->schedule, turns->possible)))
        return;
    tree_grow(turns->tree, tree_turn_work(turns));
    turns->tree_work += turns->search->work - work + 1;
}

/* The relaxation starts on crisp degrees, and site prices otherwise. Once both have had a turn, the
 * one with the lower bound leads. */
static bool is_turn_of_tree(const struct schedule_turns *turns)
{
    const struct schedule_problem *schedule = turns->schedule;
    const struct options *options = turns->search->options;
    if (options->method == METHOD_LAGRANGE)
        return false;
    if (options->engine == ENGINE_LINEAR || !limits_or_prices_moves(schedule))
        return options->engine == ENGINE_LINEAR;
    const bool tree_leads = turns->tree && turns->pricing_work > 0
                                ? tree_bound(turns->tree) < turns->pricing_bound
                                : schedule->crisp && count_layouts(schedule) > FEW_LAYOUTS;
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
    if (search->heuristics && limits_or_prices_moves(turns->schedule))
        search->work += routes_follow(turns->schedule, search, NULL, routes_allowance(search),
                                      search->arena, &search->best);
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
        fixed_layout_keep_up(&turns->fixed,
                             tree_turn ? tree_turn_work(turns)
                                       : turns->pricing.interval_work * turns->schedule->intervals);
        if (search_is_over(search))
            break;
        if (tree_turn)
            take_tree_turn(turns);
        else
            take_pricing_turn(turns);
        const bool hopeless = !tree_turn && !turns->pricing.listed && turns->pricing.rounds > 1;
        anneal(turns, hopeless ? HOPELESS_SHARE : ANNEALING_SHARE);
    }
    price_rounds_free(&turns->pricing);
    tree_free(turns->tree);
    team_free(&turns->team);
}

static void search_under_switches(struct schedule_turns *turns)
{
    struct search *search = turns->search;
    struct runs *runs = runs_new(search, turns->schedule);
    fixed_layout_keep_up(&turns->fixed, (int64_t)FIRST_RUN_WORK * turns->schedule->intervals);
    while (runs && !search_is_over(search)) {
        runs_advance(runs);
        fixed_layout_keep_up(&turns->fixed, 0);
    }
    runs_free(runs);
}

void schedule_search(struct search *search)
{
    const struct schedule_problem *schedule = search->problem->schedule;
    struct arena *arena = search->arena;
    struct schedule_turns turns = {
        .search = search,
        .schedule = schedule,
        .pricing_bound = INT64_MAX,
    };
    for (int32_t n = 0; n < ANNEALERS; n++)
        turns.annealed[n].sites = TAKE(arena, int32_t, schedule->outline.k);
    if (schedule->outline.k == 0 || arena->failed) {
        search_tighten(search, 0);
        return;
    }
    fixed_layout_start(&turns.fixed, search, schedule);
    if (!nothing_moves(schedule) && !search_is_over(search)) {
        if (schedule->most_switches != UNLIMITED)
            search_under_switches(&turns);
        else
            search_under_moves(&turns);
    }
    fixed_layout_free(&turns.fixed);
}
