/* Presolves, finds a first plan, and lets the engines that might suit the problem race. */

#include "solve/plans/local_search.h"
#include "solve/plans/schedule_planner.h"
#include "solve/presolve/presolve.h"
#include "solve/race/race.h"
#include "solve/search/part.h"

static void find_first_plan(struct search *search)
{
    search->work += local_search(search, search->arena, &search->best, NULL, &search->best);
}

static void run_engines(struct search *search)
{
    const struct field field = choose_entrants(search);
    race_run(search, &field);
}

/* The proof of a tiny problem is so quick that swaps would not pay, unless a limit ends it. */
static void solve_tiny(struct search *search, const struct field *field)
{
    search->work += greedy_plan(search, search->arena, &search->best);
    race_run(search, field);
    if (!search_is_proven(search) && !search->arena->failed)
        find_first_plan(search);
}

void exact_solve(struct search *search)
{
    const struct schedule_problem *schedule = search->problem->schedule;
    search->solve = exact_solve;
    if (schedule && nothing_moves(schedule)) {
        fixed_layout_solve(search);
        return;
    }
    if (!accepts(PRESOLVE_ACCEPTS, search->problem)) {
        run_engines(search);
        return;
    }
    const struct field tiny = entrants_if_tiny(search);
    if (tiny.count > 0) {
        solve_tiny(search, &tiny);
        return;
    }
    struct problem reduced;
    struct part part;
    if (!presolve(search, &reduced) || !part_begin(&part, search, &reduced, PART_EQUIVALENT))
        return;
    find_first_plan(&part.search);
    if (!search_is_over(&part.search))
        run_engines(&part.search);
    part_end(&part);
}
