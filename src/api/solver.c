#include "api/handles.h"

#include "base/clock.h"
#include "solve/solver.h"

#include <omp.h>
#include <stdlib.h>
#include <string.h>

const char *dmclp_version(void)
{
    return DMCLP_VERSION;
}

dmclp_status dmclp_solver_new(dmclp_solver **out)
{
    *out = calloc(1, sizeof **out);
    return *out ? DMCLP_OK : DMCLP_E_MEMORY;
}

void dmclp_solver_free(dmclp_solver *solver)
{
    free(solver);
}

dmclp_status dmclp_solver_set(dmclp_solver *solver, const char *option, const char *value)
{
    if (!option || !value)
        return error_set(&solver->error, DMCLP_E_INPUT, "an option needs a name and a value");
    if (strcmp(option, "threads") != 0)
        return options_set(&solver->options, option, value, &solver->error);
    return thread_count_parse(option, value, &solver->threads, &solver->error);
}

void dmclp_solver_on_progress(dmclp_solver *solver, dmclp_progress_fn *progress, void *user)
{
    solver->progress = progress;
    solver->user = user;
}

void dmclp_solver_on_notice(dmclp_solver *solver, dmclp_notice_fn *notice, void *user)
{
    solver->notice = notice;
    solver->notice_user = user;
}

_Static_assert(ATOMIC_INT_LOCK_FREE == 2, "a signal handler may store only to a lock-free atomic");

void dmclp_solver_interrupt(dmclp_solver *solver)
{
    solver->stop = 1;
}

const char *dmclp_solver_message(const dmclp_solver *solver)
{
    return solver->error.message;
}

enum { CALLS_PER_SOLVE = 256 };
static const double LONGEST_SILENCE = 0.1;

/* Other threads write to the solution during a callback, so the caller sees a copy. */
struct watch {
    dmclp_solver *solver;
    struct options options; /* a callback may set the solver's own, for the next solve */
    const struct instance *instance;
    dmclp_result copy;
    int64_t unreported;
    double started, next_call;
};

static void add_up(dmclp_result *result, const struct watch *watch)
{
    result->row = row_of_solution(watch->instance, result->solution);
    result->row.totals.seconds = clock_seconds() - watch->started;
}

/* Adding up takes a pass over the intervals, so of very many, several end between two calls. */
static bool is_due(struct watch *watch)
{
    const double now = clock_seconds();
    if (++watch->unreported * CALLS_PER_SOLVE < watch->instance->intervals &&
        now < watch->next_call)
        return false;
    watch->unreported = 0;
    watch->next_call = now + LONGEST_SILENCE;
    return true;
}

static bool report(void *user, const struct unit *unit, const struct interval_result *so_far)
{
    struct watch *watch = user;
    dmclp_solver *solver = watch->solver;
    unit_settle(unit, so_far, watch->copy.solution);
    if (!is_due(watch))
        return solver->stop;
    add_up(&watch->copy, watch);
    if (!solver->stop && solver->progress && solver->progress(&watch->copy, solver->user))
        solver->stop = 1;
    return solver->stop;
}

/* Until an interval reports, its bound is all of its weight. */
static struct solution *first_copy(const struct instance *instance)
{
    struct solution *copy = solution_new(instance);
    for (int32_t s = 0; copy && s < instance->intervals; s++)
        for (int32_t j = 0; j < instance->points; j++)
            copy->results[s].bound += instance_weights(instance, s)[j];
    return copy;
}

static dmclp_status run(dmclp_solver *solver, const struct instance *instance, dmclp_result *result)
{
    struct watch watch = {.solver = solver,
                          .options = solver->options,
                          .instance = instance,
                          .started = clock_seconds()};
    if (solver->progress && !(watch.copy.solution = first_copy(instance)))
        return error_memory(&solver->error);
    const atomic_int threads = solver->threads > 0 ? solver->threads : omp_get_max_threads();
    const struct solve_request request = {.instance = instance,
                                          .options = &watch.options,
                                          .threads = &threads,
                                          .stop = &solver->stop,
                                          .progress = solver->progress ? report : NULL,
                                          .user = &watch};
    const dmclp_status status = solve_instance(&request, result->solution, &solver->error);
    free(watch.copy.solution);
    TRY(status);
    add_up(result, &watch);
    result->row.times =
        memcpy(result->times, instance->times, (instance->intervals + 1) * sizeof(double));
    if (solver->progress && !solver->stop)
        solver->progress(result, solver->user);
    return DMCLP_OK;
}

/* `plan` may be NULL. */
static dmclp_status solve(dmclp_solver *solver, const dmclp_problem *problem,
                          const struct given_plan *plan, dmclp_result *result)
{
    struct instance *instance;
    TRY(problem_instance(problem, &instance, &solver->error));
    TRY(reword_failure(solver, solve_check(instance, &solver->options, &solver->error)));
    if (!result || !(result->solution = solution_new(instance)) ||
        !(result->times = calloc((size_t)instance->intervals + 1, sizeof(double))))
        return error_memory(&solver->error);
    if (plan)
        TRY(given_plan_offer(plan, instance, &solver->options, result->solution, &solver->error));
    return run(solver, instance, result);
}

static dmclp_status make_result(dmclp_solver *solver, const dmclp_problem *problem,
                                const struct given_plan *plan, dmclp_result **out)
{
    dmclp_result *result = calloc(1, sizeof *result);
    const dmclp_status status = solve(solver, problem, plan, result);
    solver->stop = 0;
    if (status != DMCLP_OK)
        dmclp_result_free(result);
    *out = status == DMCLP_OK ? result : NULL;
    return status;
}

dmclp_status dmclp_solve(dmclp_solver *solver, const dmclp_problem *problem, dmclp_result **out)
{
    return make_result(solver, problem, NULL, out);
}

dmclp_status dmclp_solve_from(dmclp_solver *solver, const dmclp_problem *problem,
                              const int32_t *sizes, const int32_t *sites, dmclp_result **out)
{
    return make_result(solver, problem, &(struct given_plan){sizes, sites}, out);
}
