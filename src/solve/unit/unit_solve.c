#include "solve/unit/unit_solve.h"

#include "solve/exact/exact.h"
#include "solve/linear/linear.h"
#include "solve/unit/outcome.h"
#include "solve/unit/separation.h"

bool search_start_for(struct search *search, const struct problem *problem,
                      const struct solve_request *request, double deadline, struct arena *arena)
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
        relay->request->progress(relay->request->user, outcome->unit, outcome->results);
    return relay->stopped;
}

static void start_from_earlier(const struct unit_outcome *outcome, struct search *search)
{
    const struct scale *scale = &outcome->scale;
    search_offer_open(search, outcome->open);
    /* A bound on weights that were rounded up would not hold for the search's own values. */
    if (scale->exact && outcome->earlier_bound < scale_to_user(scale, search->bound))
        search_tighten(search, scale_to_search(scale, outcome->earlier_bound));
}

/* The paper's multipliers also price the points that no plan covers, which the search has dropped.
 * So their plan is offered first, and the search never does worse than separation. */
static void run_lagrange(const struct unit_outcome *outcome, struct search *search)
{
    if (separation_plan(outcome->unit, search->options->multipliers, search->arena, outcome->open))
        search_offer_open(search, outcome->open);
    multiplier_search(search);
}

static void run_search(const struct solve_request *request, struct search *search,
                       struct unit_outcome *outcome)
{
    struct progress_relay relay = {.request = request, .outcome = outcome};
    search->whole = outcome->scale.exact;
    search->observe = request->progress ? observe : NULL;
    search->user = &relay;
    search->checkpoints = request->checkpoints;
    if (outcome->earlier.outcome)
        start_from_earlier(outcome, search);
    if (request->options->method == METHOD_LAGRANGE)
        run_lagrange(outcome, search);
    else
        exact_solve(search);
    search->user = NULL;
    outcome_write_search(outcome, search);
    const bool stopped = relay.stopped || (request->stop && atomic_load(request->stop));
    for (int32_t s = 0; s < unit_intervals(outcome->unit); s++)
        outcome->results[s].interrupted = stopped && outcome->results[s].outcome != DMCLP_OPTIMAL;
}

static bool run_separation(const struct options *options, struct arena *arena,
                           struct unit_outcome *outcome)
{
    const struct unit *unit = outcome->unit;
    if (!separation_plan(unit, options->multipliers, arena, outcome->open))
        return false;
    const double bound = separation_bound(unit, arena);
    for (int32_t s = unit->first; s < unit->end; s++)
        outcome->results[s - unit->first].paper_dual =
            separation_paper_dual(unit->instance, s, outcome->open);
    outcome_write_open(outcome, bound);
    return true;
}

dmclp_status unit_solve(const struct solve_request *request, const struct unit *unit,
                        double deadline, struct arena *arena, struct interval_result *results,
                        struct error *error)
{
    const struct arena_mark mark = arena->top;
    struct unit_outcome outcome = outcome_start(unit, results, arena);
    struct problem problem;
    struct search search;
    TRY(unit_problem(unit, arena, &problem, &outcome.scale, outcome.demand, error));
    bool has_plan;
    if (request->options->method == METHOD_SEPARATION)
        has_plan = run_separation(request->options, arena, &outcome);
    else if ((has_plan = search_start_for(&search, &problem, request, deadline, arena)))
        run_search(request, &search, &outcome);
    arena_rewind(arena, mark);
    return has_plan ? DMCLP_OK : error_memory(error);
}
