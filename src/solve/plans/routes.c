#include "solve/plans/schedule_planner.h"

#include "base/array.h"
#include "base/hash.h"
#include "solve/plans/schedule_tuning.h"
#include "solve/plans/working_plan.h"

#include <math.h>

/* Consecutive intervals, round the end if the schedule is cyclic. */
struct window {
    int32_t first, length;
};

/* One transition of the programme. The site before it may be open after it already, and the site
 * after it may be open before; each saves a move, as does staying at one site. */
struct step {
    double value[3];             /* of the transition, by the moves saved */
    int32_t best_any, best_open; /* the best site before it; the best of those open after it */
};

struct change {
    int32_t interval, site;
};

struct router {
    struct working_plan working;
    const struct search *search;
    struct lookout lookout;
    const double *level, *guide; /* levels to follow; levels that suggest sites to try */
    double forced_reach;         /* what the forced site earns extra in the other intervals */
    size_t level_stride;         /* from one interval's levels to the next */
    double site_worth, move_price;
    struct change forced; /* a cell that the next route should take; the site may be -1 */

    /* For each interval of a window and the one before, the best value of a route that ends at each
     * site. The last site stands for none: a full layout takes no more. */
    double *value;
    struct step *steps;
    int32_t *route;

    struct change *changes; /* since the working plan was last full, to take them back */
    size_t change_count;
    uint64_t seed;
};

static int32_t interval_at(const struct router *router, struct window window, int32_t t)
{
    return (window.first + t) % router->working.schedule->intervals;
}

static double *values_at(const struct router *router, int32_t t)
{
    return router->value + (size_t)(t + 1) * (router->working.schedule->sites + 1);
}

static bool must_halt(struct router *router)
{
    return lookout_halts(&router->lookout, router->search, router->working.work);
}

static void change(struct router *router, int32_t s, int32_t site)
{
    router->changes[router->change_count++] = (struct change){s, site};
    working_toggle(&router->working, s, site);
}

/* Prepares the step into interval s, where `growth` says which of the two layouts gain a site. */
static void prepare_step(struct router *router, int32_t s, const bool growth[2], const double *from,
                         struct step *step)
{
    const struct working_plan *working = &router->working;
    const struct transition *transition = &working->schedule->transition[s];
    const int32_t none = working->schedule->sites, before = interval_before(working->schedule, s);
    const int32_t moves =
        MIN(working->count[before] + growth[0], working->count[s] + growth[1]) - working->common[s];
    for (int32_t saved = 0; saved < 3; saved++)
        step->value[saved] = moves - saved > transition->most_moves
                                 ? -INFINITY
                                 : ((double)transition->cost + router->move_price) * saved;
    step->best_any = step->best_open = none;
    if (!growth[0])
        return;
    double most = -INFINITY;
    for (int32_t i = 0; i < none; i++)
        if (from[i] > most) {
            most = from[i];
            step->best_any = i;
        }
    const int32_t *sites = working_sites(working, s);
    for (int32_t t = 0; t < working->count[s]; t++)
        if (from[sites[t]] > from[step->best_open])
            step->best_open = sites[t];
}

/* The best way to change sites at a step, to one that is open before it or to one that is not. */
static double arrive(const struct step *step, const double *from, bool open_before, int32_t none,
                     int32_t *site)
{
    const double by_any = from[step->best_any] + step->value[open_before];
    const double by_open =
        step->best_open == none ? -INFINITY : from[step->best_open] + step->value[open_before + 1];
    *site = by_open > by_any ? step->best_open : step->best_any;
    return MAX(by_open, by_any);
}

static void extend(struct router *router, int32_t s, const struct step *step, const double *from,
                   double *to)
{
    const struct working_plan *working = &router->working;
    const int32_t none = working->schedule->sites, before = interval_before(working->schedule, s);
    int32_t site;
    const double fresh = arrive(step, from, false, none, &site), stay = step->value[1];
    const double inherited = arrive(step, from, true, none, &site),
                 *gain = working_gain(working, s);
    const bool grows = working_is_short(working, s);
    to[none] = grows ? -INFINITY : fresh;
    for (int32_t i = 0; i < none; i++)
        to[i] = grows ? MAX(fresh, from[i] + stay) + gain[i] : -INFINITY;
    if (!grows)
        return;
    for (int32_t t = 0; t < working->count[before]; t++)
        to[working_sites(working, before)[t]] = inherited + gain[working_sites(working, before)[t]];
    for (int32_t t = 0; t < working->count[s]; t++)
        to[working_sites(working, s)[t]] = -INFINITY;
    for (int32_t i = 0; router->level && i < none; i++)
        to[i] += LEVEL_WORTH * router->site_worth * router->level[s * router->level_stride + i];
    if (router->forced.site >= 0)
        to[router->forced.site] += router->forced.interval == s
                                       ? router->site_worth * LONGEST_WINDOW
                                       : router->forced_reach;
}

/* Finds the best route through the window's short layouts. If it is `loose`, the layouts on either
 * side of the window do not count. False means that every route breaks the limit. */
static bool find_route(struct router *router, struct window window, bool loose)
{
    struct working_plan *working = &router->working;
    const int32_t none = working->schedule->sites, last = window.length - 1;
    for (int32_t i = 0; i <= none; i++)
        values_at(router, -1)[i] = i == none ? 0 : -INFINITY;
    bool growth[2] = {false, false};
    for (int32_t t = 0; t <= last; t++) {
        const int32_t s = interval_at(router, window, t);
        growth[1] = working_is_short(working, s);
        prepare_step(router, s, growth, values_at(router, t - 1), &router->steps[t]);
        if (loose && t == 0)
            router->steps[t] = (struct step){{0}, none, none};
        extend(router, s, &router->steps[t], values_at(router, t - 1), values_at(router, t));
        growth[0] = growth[1];
    }
    working->work += (int64_t)window.length * (100 + none + none / 2);

    const int32_t after = interval_after(working->schedule, interval_at(router, window, last));
    struct step exit;
    growth[1] = false;
    prepare_step(router, MAX(after, 0), growth, values_at(router, last), &exit);
    if (loose || after < 0)
        exit = (struct step){{0}, exit.best_any, none};
    int32_t site;
    if (arrive(&exit, values_at(router, last), false, none, &site) == -INFINITY)
        return false;
    for (int32_t t = last; t >= 0; t--) {
        const int32_t to = router->route[t] = site;
        const int32_t before = interval_before(working->schedule, interval_at(router, window, t));
        const double *from = values_at(router, t - 1);
        const bool open_before = to != none && working_open(working, before)[to];
        const double moving = arrive(&router->steps[t], from, open_before, none, &site);
        if (to != none && from[to] + router->steps[t].value[1] >= moving)
            site = to;
    }
    return true;
}

/* A route round a whole cycle is pinned where the best loose route is in mid-course. */
static bool add_route(struct router *router, struct window window)
{
    const struct schedule_problem *schedule = router->working.schedule;
    if (schedule->cyclic && window.length == schedule->intervals) {
        const int32_t middle = window.length / 2, s = interval_at(router, window, middle);
        if (!find_route(router, window, true))
            return false;
        if (router->route[middle] != schedule->sites)
            change(router, s, router->route[middle]);
        window = (struct window){interval_after(schedule, s), window.length - 1};
    }
    if (!find_route(router, window, false))
        return false;
    for (int32_t t = 0; t < window.length; t++)
        if (router->route[t] != schedule->sites)
            change(router, interval_at(router, window, t), router->route[t]);
    return true;
}

/* Where a unit at this site of interval `from` goes in its neighbour `to`: it stays if it can, and
 * else takes a site that `from` lacks. -1 if there is none. */
static int32_t follow_unit(struct router *router, int32_t from, int32_t to, int32_t site)
{
    const struct working_plan *working = &router->working;
    if (site >= 0 && working_open(working, to)[site])
        return site;
    const int32_t count = working->count[to], shift = draw_below(&router->seed, MAX(count, 1));
    for (int32_t t = 0; t < count; t++) {
        const int32_t other = working_sites(working, to)[(t + shift) % count];
        if (!working_open(working, from)[other])
            return other;
    }
    return -1;
}

/* Takes out the route through a site of the window's interval number `at`. */
static void lift_route(struct router *router, struct window window, int32_t at, int32_t site)
{
    router->route[at] = site;
    for (int32_t way = -1; way <= 1; way += 2)
        for (int32_t t = at + way; t >= 0 && t < window.length; t += way)
            router->route[t] = follow_unit(router, interval_at(router, window, t - way),
                                           interval_at(router, window, t), router->route[t - way]);
    for (int32_t t = 0; t < window.length; t++)
        if (router->route[t] >= 0)
            change(router, interval_at(router, window, t), router->route[t]);
}

/* Puts back so many routes, and keeps them if the value is at least `least`. */
static void refill(struct router *router, struct window window, int32_t routes, int64_t least)
{
    bool allowed = true;
    while (routes-- > 0 && allowed) {
        router->move_price *= routes > 0;
        allowed = add_route(router, window);
        router->forced.site = -1;
    }
    if (!allowed || working_value(&router->working) < least)
        for (size_t n = router->change_count; n-- > 0;)
            working_toggle(&router->working, router->changes[n].interval, router->changes[n].site);
    router->change_count = 0;
}

/* Tries a better route for each unit in turn. Says whether one was found. */
static bool descend(struct router *router, struct window window)
{
    struct working_plan *working = &router->working;
    const int64_t value = working_value(working);
    const int32_t at = draw_below(&router->seed, window.length),
                  s = interval_at(router, window, at);
    /* A site that is put back goes to the end of the list, so the next to try comes earlier. */
    for (int32_t t = working->count[s] - 1; t >= 0 && !must_halt(router); t--) {
        const int64_t least = working_value(working);
        lift_route(router, window, at, working_sites(working, s)[t]);
        refill(router, window, 1, least);
    }
    return working_value(working) > value;
}

static bool router_start(struct router *router, const struct schedule_problem *schedule,
                         const struct search *search, struct arena *arena)
{
    const size_t intervals = schedule->intervals;
    *router = (struct router){
        .site_worth = (double)schedule->outline.total / MAX(schedule->outline.k, 1),
        .search = search,
        .forced.site = -1,
        .value = TAKE(arena, double, (intervals + 1) * (schedule->sites + 1)),
        .steps = TAKE(arena, struct step, intervals),
        .route = TAKE(arena, int32_t, intervals),
        .changes = TAKE(arena, struct change, 2 * MOST_LIFTED * intervals),
    };
    return working_start(&router->working, schedule, arena);
}

/* Fills an empty working plan. False means that the routes so far left none within the limit, or
 * that the search must halt. */
static bool build(struct router *router, const double *level, size_t stride)
{
    const struct schedule_problem *schedule = router->working.schedule;
    const struct window whole = {0, schedule->intervals};
    bool allowed = true;
    router->level = level;
    router->level_stride = stride;
    for (int32_t unit = 0; unit < schedule->largest_k && allowed; unit++) {
        allowed = !must_halt(router) && add_route(router, whole);
        router->change_count = 0;
    }
    router->level = NULL;
    if (allowed && descend(router, whole))
        descend(router, whole);
    return allowed;
}

/* Each route takes a pass over all cells. */
static bool can_build(const struct schedule_problem *schedule, int64_t allowance)
{
    return (double)schedule->largest_k * schedule->intervals * schedule->sites * CELL_WORK <=
           (double)MAX(allowance, WORK_PER_LOOK);
}

int64_t routes_allowance(const struct search *search)
{
    return MIN(LONG_BUILD + 2 * search->work, search->work_limit - search->work);
}

int64_t routes_follow(const struct search *search, const double *level, int64_t allowance,
                      struct arena *arena, struct plan *best)
{
    const struct schedule_problem *schedule = search->problem->schedule;
    if (!can_build(schedule, allowance))
        return 0;
    const struct arena_mark mark = arena->top;
    struct router router;
    if (router_start(&router, schedule, search, arena) && build(&router, level, schedule->sites))
        working_offer(&router.working, best);
    arena_rewind(arena, mark);
    return router.working.work;
}

static double draw_fraction(struct router *router)
{
    return draw_below(&router->seed, 1 << 30) * 0x1p-30;
}

static struct window draw_window(struct router *router)
{
    const struct schedule_problem *schedule = router->working.schedule;
    const int32_t intervals = schedule->intervals, longest = MIN(intervals, LONGEST_WINDOW);
    const double share = 1.2 * draw_fraction(router);
    const int32_t length = MIN(longest, 1 + (int32_t)(share * share * longest));
    if (schedule->cyclic)
        return (struct window){draw_below(&router->seed, intervals), length};
    const int32_t first = draw_below(&router->seed, intervals + length - 1) - (length - 1);
    return (struct window){MAX(0, MIN(first, intervals - length)), length};
}

/* A closed site worth a try: by turns one that the guide favours, and one that gains much. */
static int32_t draw_promising_site(struct router *router, int32_t s)
{
    const int32_t sites = router->working.schedule->sites;
    const bool *open = working_open(&router->working, s);
    int32_t best = draw_below(&router->seed, sites);
    if (router->guide && draw_below(&router->seed, 2))
        for (int32_t n = 0, site = best; n < sites; n++, site = site + 1 < sites ? site + 1 : 0)
            if (router->guide[(size_t)s * sites + site] > 0.2 && !open[site])
                return site;
    const double *gain = working_gain(&router->working, s);
    for (int32_t n = 0; n < MIN(TOURNAMENT, sites / 8); n++) {
        const int32_t site = draw_below(&router->seed, sites);
        best = gain[site] > gain[best] ? site : best;
    }
    return best;
}

/* An open site, which is often one that shares a point with `near`. */
static int32_t draw_open_site(struct router *router, int32_t s, int32_t near)
{
    const struct working_plan *working = &router->working;
    const struct problem *interval = &working->schedule->interval[s];
    const int32_t points = list_length(&interval->of_site, near);
    for (int32_t tries = draw_below(&router->seed, NEIGHBOUR_TRIES); points > 0 && tries > 0;
         tries--) {
        const int32_t j =
            list_begin(&interval->of_site, near)[draw_below(&router->seed, points)].other;
        FOR_LINKS (link, &interval->of_point, j)
            if (working_open(working, s)[link->other])
                return link->other;
    }
    return working_sites(working, s)[draw_below(&router->seed, working->count[s])];
}

/* Lifts a few routes and puts others back. The first may be sent through a new site, and all but
 * the last pay a price for moves, so that they leave some of the limit to it. */
static void try_change(struct router *router, double temperature)
{
    struct working_plan *working = &router->working;
    const struct window window = draw_window(router);
    const int32_t at = draw_below(&router->seed, window.length),
                  s = interval_at(router, window, at);
    const int32_t wanted = 1 + draw_below(&router->seed, MOST_LIFTED);
    const int32_t routes = MIN(working->count[s], wanted), site = draw_promising_site(router, s);
    const int64_t least = working_value(working) - (int64_t)(temperature * draw_fraction(router));
    for (int32_t n = 0; n < routes; n++)
        lift_route(router, window, at, draw_open_site(router, s, site));
    const double share = draw_fraction(router);
    router->move_price = share * share * LARGEST_MOVE_PRICE * router->site_worth;
    if (draw_below(&router->seed, 2))
        router->forced = (struct change){s, site};
    router->forced_reach = draw_below(&router->seed, 2) ? FORCED_WORTH * router->site_worth : 0;
    refill(router, window, routes, least);
    working->work += 200;
}

int64_t routes_anneal(const struct search *search, bool afresh, uint64_t seed, int64_t work,
                      struct arena *arena, struct plan *best)
{
    const struct schedule_problem *schedule = search->problem->schedule;
    const double *level = search->guide;
    const struct arena_mark mark = arena->top;
    struct router router;
    if (!router_start(&router, schedule, search, arena))
        return 0;
    router.seed = seed;
    router.guide = level;
    const size_t example = draw_below(&router.seed, schedule->intervals);
    if (!afresh || !can_build(schedule, MAX(work, LONG_BUILD)) ||
        !build(&router, level + example * schedule->sites, 0))
        working_set_plan(&router.working, best->sites);
    const double share = draw_fraction(&router);
    const double heat = share * share * HIGHEST_TEMPERATURE * router.site_worth;
    while (router.working.work < work && !must_halt(&router)) {
        try_change(&router, heat * (1 - (double)router.working.work / (double)work));
        working_offer(&router.working, best);
    }
    arena_rewind(arena, mark);
    return router.working.work;
}
