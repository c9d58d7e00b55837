/* Solves a unit: states it as a problem, and runs the chosen method. */
#include "solve/solver.h"

#include "solve/engines/linear/linear.h"
#include "solve/plans/schedule_planner.h"
#include "solve/race/race.h"
#include "solve/unit/outcome.h"

static bool search_start_for(struct search *search, const struct problem *problem,
                             const struct solve_request *request, double deadline,
                             struct arena *arena)
{
    const struct options *options = request->options;
    const bool started = search_start(search, problem, options, arena);
    search->gap = options->gap;
    search->work_limit = options->work_limit > 0 ? options->work_limit : INT64_MAX;
    search->deadline = deadline;
    search->threads = request->threads;
    search->stop = request->stop;
    search->runner = request->runner;
    search->traced = request->traced;
    return started;
}

struct progress_relay {
    const struct solve_request *request;
    struct unit_outcome *outcome;
    bool stopped; /* by the progress function */
};

static bool observe(const struct search *search, void *user)
{
    struct progress_relay *relay = user;
    struct unit_outcome *outcome = relay->outcome;
    outcome_write_search(outcome, search);
    relay->stopped =
        relay->request->progress(relay->request->user, outcome->translation.unit, outcome->results);
    return relay->stopped;
}

static void start_from_earlier(const struct unit_outcome *outcome, struct search *search)
{
    if (search->problem->schedule) {
        offer_earlier_schedule(outcome, search);
    } else {
        outcome_mark_layout(outcome, outcome->translation.unit->first);
        search_offer_open(search, outcome->open);
    }
    outcome_pass_on_bound(outcome, search);
}

/* The user's gap is net of the moves that the start forces. Where the weights are rounded, each
 * part of a schedule has a tolerance of its own, and the whole must allow for their sum. */
static void begin_schedule(const struct translation *translation, struct search *search)
{
    schedule_begin(search);
    search->unearned =
        translation->move_cost * translation->forced_moves / scale_to_user(&translation->scale, 1);
    search->slack = search->whole ? 0 : OPTIMAL_TOLERANCE / 2 * (double)search->problem->total;
}

/* The paper's multipliers also price the points that no plan covers, which the search has dropped.
 * So their plan is offered first, and the search never does worse than separation. */
static void run_lagrange(const struct unit_outcome *outcome, struct search *search)
{
    if (separation_plan(outcome->translation.unit, search->options->multipliers, search->arena,
                        outcome->open))
        search_offer_open(search, outcome->open);
    multiplier_search(search);
}

/* False means that memory ran out before there was a plan. */
static bool run_search(const struct solve_request *request, struct search *search,
                       struct unit_outcome *outcome)
{
    struct progress_relay relay = {.request = request, .outcome = outcome};
    search->whole = outcome->translation.scale.exact;
    search->checkpoints = request->checkpoints;
    if (search->problem->schedule)
        begin_schedule(&outcome->translation, search);
    if (!search_has_plan(search))
        return false;
    search->observe = request->progress ? observe : NULL;
    search->user = &relay;
    if (outcome->earlier.outcome)
        start_from_earlier(outcome, search);
    if (request->options->method == METHOD_LAGRANGE && !search->problem->schedule)
        run_lagrange(outcome, search);
    else
        exact_solve(search);
    search->user = NULL;
    outcome_write_search(outcome, search);
    const bool stopped = relay.stopped || (request->stop && atomic_load(request->stop));
    for (int32_t s = 0; s < unit_intervals(outcome->translation.unit); s++)
        outcome->results[s].interrupted = stopped && outcome->results[s].outcome != DMCLP_OPTIMAL;
    return true;
}

static bool run_separation(const struct options *options, struct arena *arena,
                           struct unit_outcome *outcome)
{
    const struct unit *unit = outcome->translation.unit;
    if (!separation_plan(unit, options->multipliers, arena, outcome->open))
        return false;
    const double bound = separation_bound(unit, arena);
    for (int32_t s = unit->first; s < unit->end; s++)
        outcome->results[s - unit->first].paper_dual =
            separation_paper_dual(unit->instance, s, outcome->open);
    outcome_write_open(outcome, bound);
    return true;
}

dmclp_status solve_unit(const struct solve_request *request, const struct unit *unit,
                        double deadline, struct arena *arena, struct solution *solution,
                        struct error *error)
{
    struct interval_result *results = &solution->results[unit->first];
    arena_reset(arena);
    struct unit_outcome outcome = outcome_start(unit, request->options, results, arena);
    struct schedule_problem schedule;
    struct problem *problem = &schedule.outline;
    struct search search;
    if (arena->failed)
        return error_memory(error);
    TRY(unit->kind == UNIT_SCHEDULE
            ? state_schedule(request, &outcome, deadline, arena, &schedule, error)
            : unit_problem(&outcome.translation, arena, problem, error));
    const bool has_plan = request->options->method == METHOD_SEPARATION
                              ? run_separation(request->options, arena, &outcome)
                              : search_start_for(&search, problem, request, deadline, arena) &&
                                    run_search(request, &search, &outcome);
    if (!has_plan)
        return error_memory(error);
    unit_settle(unit, results, solution);
    return DMCLP_OK;
}
