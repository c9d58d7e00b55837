#include "solve/engines/prices/rounds.h"

#include "base/array.h"
#include "solve/problem/known_plan.h"
#include "solve/search/layout_search.h"

#include <string.h>

/* An interval that still shows new sites after so many solves keeps all its cells. */
enum { MOST_SOLVES = 24 };

struct screening {
    const struct price_rounds *pricing;
    int64_t bonus, work_limit;
    bool *possible;
    int64_t *work; /* per interval */
};

/* Gives the sites not yet seen a bonus of more than an interval can afford to lose. If no layout
 * then beats the interval's bound, those with such a site lose too much. Otherwise the best layout
 * shows new sites. Says whether it did, or could not tell. */
static bool finds_new_sites(const struct screening *screening, int32_t s, int32_t *layout,
                            struct arena *arena)
{
    const struct schedule_problem *schedule = screening->pricing->prices.schedule;
    const struct problem *interval = &schedule->interval[s];
    const struct priced_interval *priced = &screening->pricing->priced[s];
    bool *seen = screening->possible + (size_t)s * schedule->sites;
    int64_t *bonus = TAKE(arena, int64_t, schedule->sites);
    for (int32_t t = 0; t < interval->k; t++)
        seen[layout[t]] = true;
    for (int32_t i = 0; bonus && i < schedule->sites; i++)
        bonus[i] = seen[i] ? 0 : screening->bonus;
    struct problem problem;
    if (!bonus || !schedule_bonus_problem(arena, interval, 1, bonus, &problem))
        return true;
    struct layout_search task = {&problem, interval->k, layout, .bound = problem.total};
    layout_search_run(&task, screening->pricing->search, screening->work_limit - screening->work[s],
                      arena);
    screening->work[s] += task.work + STATING_WORK * (int64_t)problem_links(&problem);
    return task.bound > priced_best(priced);
}

static void screen_interval(void *user, int32_t s, struct arena *arena)
{
    const struct screening *screening = user;
    const struct layouts *list = &screening->pricing->priced[s].list;
    const size_t sites = screening->pricing->prices.schedule->sites;
    int32_t *layout = TAKE(arena, int32_t, list->k);
    if (!layout || list->k == 0)
        return;
    memcpy(layout, layouts_at(list, 0)->sites, list->k * sizeof *layout);
    const struct arena_mark mark = arena->top;
    for (int32_t n = 0; n < MOST_SOLVES && screening->work[s] < screening->work_limit &&
                        !arena->failed && !search_must_halt(screening->pricing->search);
         n++) {
        if (!finds_new_sites(screening, s, layout, arena))
            return;
        arena_rewind(arena, mark);
    }
    memset(screening->possible + s * sites, true, sites);
}

static const bool *screen_intervals(struct price_rounds *pricing)
{
    struct search *search = pricing->search;
    const struct schedule_problem *schedule = pricing->prices.schedule;
    const int64_t bound = chain_price_bound(&pricing->prices, pricing->priced);
    struct screening screening = {
        .pricing = pricing,
        .bonus = bound - search_target(search, search->best.value) + 1,
        .work_limit = MIN(MOST_SOLVES * pricing->interval_work,
                          (search->work_limit - search->work) / schedule->intervals),
        .possible = TAKE_ZEROS(search->arena, bool, (size_t)schedule->intervals * schedule->sites),
        .work = TAKE_ZEROS(search->arena, int64_t, schedule->intervals),
    };
    if (search->arena->failed || screening.bonus > schedule->outline.total / schedule->sites)
        return NULL;
    team_run(&pricing->team, search, schedule->intervals, screen_interval, &screening);
    for (int32_t s = 0; s < schedule->intervals; s++)
        search->work += screening.work[s];
    if (search->arena->failed)
        return NULL;
    const size_t cells = (size_t)schedule->intervals * schedule->sites;
    if (known_plan_is_wanted(&schedule->outline, search_target(search, search->best.value)))
        for (size_t cell = 0; cell < cells; cell++)
            CHECK(screening.possible[cell] || !schedule->outline.known->open[cell]);
    return screening.possible;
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

const bool *screen_cells(struct search *search)
{
    const struct schedule_problem *schedule = search->problem->schedule;
    struct price_rounds pricing;
    if (!moves_are_cheap(schedule) || !price_rounds_start(&pricing, schedule, search->arena))
        return NULL;
    pricing.prices_help = false;
    search_tighten(search, price_rounds_advance(&pricing, search));
    const bool *possible = search_is_over(search) ? NULL : screen_intervals(&pricing);
    price_rounds_free(&pricing);
    return possible;
}
