#include "solve/unit/outcome.h"

#include "model/rules.h"
#include "solve/plans/schedule_planner.h"
#include "solve/presolve/presolve.h"
#include "solve/problem/known_plan.h"
#include "solve/search/layout_search.h"

static void mark_sites(const struct interval_result *results, int32_t intervals, bool *marked)
{
    for (int32_t s = 0; s < intervals; s++)
        for (int32_t t = 0; results[s].outcome && t < results[s].k; t++)
            marked[results[s].open[t]] = true;
}

/* Writes an interval's layout in the schedule's numbers, and counts the sites that it has. */
static int32_t layout_of_result(const struct schedule_problem *schedule,
                                const struct interval_result *result, int32_t *layout)
{
    int32_t count = 0;
    for (int32_t i = 0, t = 0; result->outcome && i < schedule->sites; i++) {
        while (t < result->k && result->open[t] < schedule->origin[i])
            t++;
        if (t < result->k && result->open[t] == schedule->origin[i])
            layout[count++] = i;
    }
    return count;
}

static void take_known_plan(const struct solution *known, struct arena *arena,
                            struct schedule_problem *schedule)
{
    int32_t *plan = TAKE(arena, int32_t, schedule->outline.k);
    for (int32_t s = 0; plan && s < schedule->intervals; s++)
        layout_of_result(schedule, &known->results[s], plan + schedule->offset[s]);
    if (plan)
        known_schedule_set(arena, schedule, plan);
}

dmclp_status state_schedule(const struct solve_request *request, struct unit_outcome *outcome,
                            double deadline, struct arena *arena, struct schedule_problem *schedule,
                            struct error *error)
{
    const struct instance *instance = request->instance;
    const struct options *options = request->options;
    const struct solution *known = CHECKING ? request->known : NULL;
    const struct rules rules = rules_of(instance, options);
    const struct changes forced = rules_forced_changes(&rules);
    const struct search limits = {.options = options, .deadline = deadline, .stop = request->stop};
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
        .start = rules.start ? start : NULL,
        .wanted = wanted,
        .cyclic = rules.kinds & RULE_CYCLIC,
        .most_moves = rules.max_moves,
        .most_first_moves = rules.max_moves - forced.moves,
        .most_switches = rules.max_switches,
        .start_may_stay = rules.start && !forced.switches,
    };
    dmclp_status status = scratch.failed ? error_memory(error)
                                         : interval_problems(&outcome->translation, &scratch,
                                                             problems, &terms.move_cost, error);
    if (status == DMCLP_OK) {
        for (int32_t s = 0; s < instance->intervals; s++)
            k[s] = rules.k[s] - rules.required;
        mark_sites(outcome->results, instance->intervals, wanted);
        if (known)
            mark_sites(known->results, instance->intervals, wanted);
        for (int32_t i = 0; i < instance->sites; i++) {
            usable[i] = rules_on_site(&rules, i) == SITE_FREE;
            start[i] = rules.start && rules.start[i];
        }
        if (terms.move_cost < 0 || (terms.most_switches == 0 && !rules.start))
            terms.move_cost = terms.most_moves = terms.most_first_moves = 0;
        if (!schedule_presolve(arena, &terms, &limits, schedule))
            status = error_memory(error);
        else if (known)
            take_known_plan(known, arena, schedule);
    }
    arena_free(&scratch);
    return status;
}

void offer_earlier_schedule(const struct unit_outcome *outcome, struct search *search)
{
    const struct schedule_problem *schedule = search->problem->schedule;
    const struct arena_mark mark = search->arena->top;
    int32_t *plan = TAKE(search->arena, int32_t, schedule->outline.k + schedule->sites);
    double *level =
        TAKE_ZEROS(search->arena, double, (size_t)schedule->intervals * schedule->sites);
    bool complete = !search->arena->failed;
    for (int32_t s = 0; s < schedule->intervals && !search->arena->failed; s++) {
        int32_t *layout = plan + schedule->offset[s];
        const int32_t count = layout_of_result(schedule, &outcome->results[s], layout);
        for (int32_t t = 0; t < count; t++)
            level[(size_t)s * schedule->sites + layout[t]] = 1;
        complete &= count == schedule->interval[s].k;
    }
    if (complete && schedule_value(schedule, plan, search->arena) != INT64_MIN)
        schedule_offer(schedule, plan, search->arena, &search->best);
    else if (!search->arena->failed && schedule->most_switches == UNLIMITED)
        routes_follow(search, level, routes_allowance(search), search->arena, &search->best);
    arena_rewind(search->arena, mark);
}
