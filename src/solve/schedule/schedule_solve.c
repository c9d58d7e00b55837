#include "solve/schedule/schedule_solve.h"

#include "base/array.h"
#include "base/clock.h"
#include "base/cpu_clock.h"
#include "model/moves.h"
#include "model/plan.h"
#include "solve/schedule/routes.h"
#include "solve/schedule/runs.h"
#include "solve/schedule/schedule.h"
#include "solve/unit/translate.h"
#include "solve/unit/unit_solve.h"

#include <math.h>
#include <string.h>

struct schedule_outcome {
    const struct solve_request *request;
    const struct unit *unit;
    struct interval_result *results;
    struct schedule_problem schedule;
    struct scale scale;
    struct demand *demand;
    bool *open;         /* scratch per site */
    double forced_cost; /* of the moves that the start forces, which the search leaves out */
    int64_t written;    /* the search's value of the plan in the results */
    struct interval_result earlier; /* the effort that an earlier solve spent */
    double earlier_bound, started, cpu_started;
    bool stopped; /* by the progress function */
};

dmclp_status schedule_check(const struct instance *instance, const struct options *options,
                            const char *dashes, struct error *error)
{
    const char *rule = options->max_moves.is_set      ? "max-moves"
                       : options->move_cost > 0       ? "move-cost"
                       : options->max_switches.is_set ? "max-switches"
                       : options->cyclic              ? "cyclic"
                                                      : "start";
    if (options->fixed)
        return error_set(error, DMCLP_E_INPUT,
                         "%sfixed does not go with %s%s; for one layout under other rules, set "
                         "%smax-moves to 0",
                         dashes, dashes, rule, dashes);
    if (options->method == METHOD_SEPARATION)
        return error_set(error, DMCLP_E_INPUT,
                         "separation solves each interval alone, so it does not go with %s%s; use "
                         "the method exact or lagrange",
                         dashes, rule);
    if (options->max_switches.is_set && (options->max_moves.is_set || options->move_cost > 0))
        return error_set(error, DMCLP_E_INPUT, "%smax-switches does not go with %s%s; choose one",
                         dashes, dashes, rule);
    if (options->cyclic && instance->start)
        return error_set(error, DMCLP_E_INPUT,
                         "%scyclic and %sstart both say what comes before interval 1; choose one",
                         dashes, dashes);
    if (options->max_switches.is_set && instance->intervals > MOST_SWITCHING_INTERVALS)
        return error_set(error, DMCLP_E_INPUT,
                         "%smax-switches takes up to %d intervals, but there are %d; join some, or "
                         "use %smove-cost",
                         dashes, MOST_SWITCHING_INTERVALS, instance->intervals, dashes);
    return moves_check_possible(instance, options, error);
}

static dmclp_status state_problem(struct schedule_outcome *outcome, struct arena *arena,
                                  struct error *error)
{
    const struct instance *instance = outcome->unit->instance;
    const struct options *options = outcome->request->options;
    const struct changes forced = changes_forced_by_start(instance);
    struct arena scratch = {0};
    struct problem *problems = TAKE(&scratch, struct problem, instance->intervals);
    int32_t *k = TAKE(&scratch, int32_t, instance->intervals);
    bool *usable = TAKE(&scratch, bool, instance->sites);
    bool *start = TAKE(&scratch, bool, instance->sites);
    bool *wanted = TAKE_ZEROS(&scratch, bool, instance->sites);
    struct schedule_terms terms = {
        .intervals = instance->intervals,
        .sites = instance->sites,
        .problems = problems,
        .k = k,
        .usable = usable,
        .start = instance->start ? start : NULL,
        .wanted = wanted,
        .cyclic = options->cyclic,
        .most_moves = limit_or_any(options->max_moves),
        .most_first_moves = limit_or_any(options->max_moves) - forced.moves,
        .most_switches = limit_or_any(options->max_switches),
        .start_may_stay = instance->start && !forced.switches,
    };
    dmclp_status status =
        scratch.failed
            ? error_memory(error)
            : interval_problems(instance, options->move_cost, &scratch, problems, &terms.move_cost,
                                &outcome->scale, outcome->demand, error);
    if (status == DMCLP_OK) {
        for (int32_t s = 0; s < instance->intervals; s++)
            k[s] = instance->k[s] - outcome->unit->required;
        for (int32_t s = 0; s < instance->intervals; s++)
            for (int32_t t = 0; outcome->results[s].outcome && t < outcome->results[s].k; t++)
                wanted[outcome->results[s].open[t]] = true;
        for (int32_t i = 0; i < instance->sites; i++) {
            usable[i] = instance_site_rule(instance, i) == SITE_FREE;
            start[i] = instance->start && instance->start[i];
        }
        if (terms.move_cost < 0 || (terms.most_switches == 0 && !instance->start))
            terms.move_cost = terms.most_moves = terms.most_first_moves = 0;
        if (!schedule_problem_new(arena, &terms, options, &outcome->schedule))
            status = error_memory(error);
    }
    outcome->forced_cost = options->move_cost * forced.moves;
    arena_free(&scratch);
    return status;
}

static void write_plans(struct schedule_outcome *outcome, const int32_t *plan)
{
    const struct instance *instance = outcome->unit->instance;
    const struct schedule_problem *schedule = &outcome->schedule;
    for (int32_t s = 0; s < instance->intervals; s++) {
        struct interval_result *result = &outcome->results[s];
        for (int32_t i = 0; i < instance->sites; i++)
            outcome->open[i] = instance_site_rule(instance, i) == SITE_REQUIRED;
        for (int32_t t = schedule->offset[s]; t < schedule->offset[s + 1]; t++)
            outcome->open[schedule->origin[plan[t]]] = true;
        for (int32_t i = 0, count = 0; count < result->k; i++)
            if (outcome->open[i])
                result->open[count++] = i;
        result->outcome = DMCLP_FEASIBLE;
        result->value = plan_value(instance, s, outcome->open);
        result->total_weight = outcome->demand[s].total;
        result->reachable_weight = outcome->demand[s].reachable;
        result->required_value = outcome->demand[s].required;
    }
    outcome->results->lead_in = lead_in_of(instance, outcome->request->options, outcome->results);
}

/* Only the whole has a bound. Each interval shows its value plus the gap per unit of time. */
static void write_search(struct schedule_outcome *outcome, const struct search *search)
{
    const struct instance *instance = outcome->unit->instance;
    struct interval_result *results = outcome->results;
    if (search->best.value != outcome->written)
        write_plans(outcome, search->best.sites);
    outcome->written = search->best.value;
    const double net = solution_totals(results, instance->times, instance->intervals).integral;
    const double bound =
        scale_to_user(&outcome->scale, unseen_bound(search)) - outcome->forced_cost;
    const double gap = MAX(0, MIN(bound, outcome->earlier_bound) - net);
    const bool optimal = outcome->scale.exact
                             ? search_is_proven(search)
                             : gap <= OPTIMAL_TOLERANCE * (net + outcome->forced_cost);
    const double span = instance->times[instance->intervals] - instance->times[0];
    for (int32_t s = 0; s < instance->intervals; s++) {
        results[s].outcome = optimal ? DMCLP_OPTIMAL : DMCLP_FEASIBLE;
        results[s].bound = results[s].value + (optimal ? 0 : gap / span);
    }
    results->work = outcome->earlier.work + search->work;
    results->nodes = outcome->earlier.nodes + search->nodes;
    results->cpu_seconds =
        outcome->earlier.cpu_seconds + (cpu_clock_seconds() - outcome->cpu_started);
    results->seconds = outcome->earlier.seconds + (clock_seconds() - outcome->started);
}

static bool observe(const struct search *search, void *user)
{
    struct schedule_outcome *outcome = user;
    write_search(outcome, search);
    return outcome->stopped =
               outcome->request->progress(outcome->request->user, outcome->unit, outcome->results);
}

/* Offers the earlier plans. If they break a rule or use a site that the problem has dropped, a
 * schedule that follows them is built. */
static void offer_earlier_plans(const struct schedule_outcome *outcome, struct search *search)
{
    const struct schedule_problem *schedule = &outcome->schedule;
    const struct arena_mark mark = search->arena->top;
    int32_t *plan = TAKE(search->arena, int32_t, schedule->outline.k + schedule->sites), count = 0;
    double *level =
        TAKE_ZEROS(search->arena, double, (size_t)schedule->intervals * schedule->sites);
    bool complete = !search->arena->failed;
    for (int32_t s = 0; s < schedule->intervals && !search->arena->failed; s++) {
        const struct interval_result *result = &outcome->results[s];
        memset(outcome->open, 0, outcome->unit->instance->sites * sizeof *outcome->open);
        for (int32_t t = 0; result->outcome && t < result->k; t++)
            outcome->open[result->open[t]] = true;
        for (int32_t i = 0; i < schedule->sites; i++)
            if (outcome->open[schedule->origin[i]]) {
                level[(size_t)s * schedule->sites + i] = 1;
                plan[count++] = i;
            }
        complete &= count == schedule->offset[s + 1];
        count = schedule->offset[s + 1];
    }
    if (complete && schedule_value(schedule, plan, search->arena) != INT64_MIN)
        schedule_offer(schedule, plan, search->arena, &search->best);
    else if (!search->arena->failed && schedule->most_switches == UNLIMITED)
        routes_follow(schedule, level, search->arena, &search->best);
    arena_rewind(search->arena, mark);
}

/* The stored bounds are rounded shares of the true one, so their sum is widened. A bound on weights
 * that were rounded up would not hold for the search's own values. */
static void start_from_earlier(struct schedule_outcome *outcome, struct search *search)
{
    const struct instance *instance = outcome->unit->instance;
    const double span = instance->times[instance->intervals] - instance->times[0];
    const struct totals totals =
        solution_totals(outcome->results, instance->times, instance->intervals);
    const double size = totals.total_weight * span + fabs(totals.integral);
    outcome->earlier = *outcome->results;
    outcome->earlier_bound = totals.bound * span + size * (instance->intervals + 4) * 0x1p-51;
    offer_earlier_plans(outcome, search);
    const double bound = MAX(0, outcome->earlier_bound + outcome->forced_cost);
    if (outcome->scale.exact && bound < scale_to_user(&outcome->scale, search->bound))
        search_tighten(search, scale_to_search(&outcome->scale, bound));
}

dmclp_status schedule_solve(const struct solve_request *request, const struct unit *unit,
                            double deadline, struct arena *arena, struct interval_result *results,
                            struct error *error)
{
    const struct arena_mark mark = arena->top;
    struct schedule_outcome outcome = {
        .request = request,
        .unit = unit,
        .results = results,
        .demand = TAKE(arena, struct demand, unit_intervals(unit)),
        .open = TAKE(arena, bool, unit->instance->sites),
        .written = -1,
        .earlier_bound = INFINITY,
        .started = clock_seconds(),
        .cpu_started = cpu_clock_seconds(),
    };
    if (arena->failed)
        return error_memory(error);
    TRY(state_problem(&outcome, arena, error));
    struct search search;
    if (search_start_for(&search, &outcome.schedule.outline, request, deadline, arena))
        schedule_begin(&search, &outcome.schedule);
    search.checkpoints = NULL;
    search.whole = outcome.scale.exact;
    /* Each part's bound then has a tolerance of its own, and the whole must allow for their sum. */
    search.gap = search.whole ? search.gap : MAX(search.gap, 0.7 * OPTIMAL_TOLERANCE);
    search.observe = request->progress ? observe : NULL;
    search.user = &outcome;
    if (results->outcome && !arena->failed)
        start_from_earlier(&outcome, &search);
    if (!arena->failed)
        schedule_search(&search, &outcome.schedule);
    if (arena->failed)
        return error_memory(error);
    write_search(&outcome, &search);
    const bool stopped = outcome.stopped || (request->stop && atomic_load(request->stop));
    for (int32_t s = 0; s < unit_intervals(unit); s++)
        results[s].interrupted = stopped && results[s].outcome != DMCLP_OPTIMAL;
    arena_rewind(arena, mark);
    return DMCLP_OK;
}
