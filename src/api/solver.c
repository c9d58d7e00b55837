#include "api/handles.h"

#include "base/clock.h"
#include "base/thread_count.h"
#include "solve/solver.h"

#include <omp.h>
#include <stdlib.h>
#include <string.h>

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

const char *dmclp_solver_message(const dmclp_solver *solver)
{
    return solver->error.message;
}

enum { CALLS_PER_SOLVE = 256 };
static const double LONGEST_SILENCE = 0.1;

/* Other threads write to the solution during a callback, so the caller sees a copy. */
struct watch {
    const dmclp_solver *solver;
    struct options options; /* a callback may set the solver's own, for the next solve */
    const struct instance *instance;
    dmclp_result copy;
    int64_t unreported;
    double next_call;
    atomic_int stop;
};

static void add_up(dmclp_result *result, const struct instance *instance)
{
    result->totals =
        solution_totals(result->solution->results, instance->times, instance->intervals);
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
    unit_settle(unit, so_far, watch->copy.solution);
    if (!is_due(watch))
        return watch->stop;
    add_up(&watch->copy, watch->instance);
    const dmclp_solver *solver = watch->solver;
    if (!watch->stop && solver->progress && solver->progress(&watch->copy, solver->user))
        watch->stop = 1;
    return watch->stop;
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
    struct watch watch = {.solver = solver, .options = solver->options, .instance = instance};
    if (solver->progress && !(watch.copy.solution = first_copy(instance)))
        return error_memory(&solver->error);
    const atomic_int threads = solver->threads > 0 ? solver->threads : omp_get_max_threads();
    const struct solve_request request = {.instance = instance,
                                          .options = &watch.options,
                                          .threads = &threads,
                                          .stop = &watch.stop,
                                          .progress = solver->progress ? report : NULL,
                                          .user = &watch};
    const dmclp_status status = solve_instance(&request, result->solution, &solver->error);
    free(watch.copy.solution);
    TRY(status);
    add_up(result, instance);
    if (solver->progress && !watch.stop)
        solver->progress(result, solver->user);
    return DMCLP_OK;
}

dmclp_status dmclp_solve(dmclp_solver *solver, const dmclp_problem *problem, dmclp_result **out)
{
    *out = NULL;
    if (!problem)
        return error_set(&solver->error, DMCLP_E_INPUT,
                         "the problem is NULL; check the status of the call that was to make it");
    const struct instance *instance = source_single(problem->source);
    TRY(solve_check_worded(instance, &solver->options, WORDED_AS_OPTIONS, &solver->error));
    dmclp_result *result = calloc(1, sizeof *result);
    const dmclp_status status = result && (result->solution = solution_new(instance))
                                    ? run(solver, instance, result)
                                    : error_memory(&solver->error);
    if (status == DMCLP_OK)
        *out = result;
    else
        dmclp_result_free(result);
    return status;
}
