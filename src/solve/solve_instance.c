/* Solves the units of one instance side by side. */
#include "solve/solver.h"

#include "base/clock.h"
#include "solve/agenda.h"
#include "solve/search/task_loop.h"

#include <omp.h>
#include <stdlib.h>

struct instance_solve {
    const struct solve_request *request;
    struct solution *solution;
    struct partition partition;
    struct agenda agenda;
    struct turn *turns;       /* per unit: its latest */
    omp_lock_t progress_lock; /* for calls to the caller's function */
    atomic_int stopped;       /* by that function */
};

static bool relay_progress(void *user, const struct unit *unit,
                           const struct interval_result *so_far)
{
    struct instance_solve *solve = user;
    omp_set_lock(&solve->progress_lock);
    if (!solve->stopped && solve->request->progress(solve->request->user, unit, so_far))
        solve->stopped = 1;
    omp_unset_lock(&solve->progress_lock);
    return solve->stopped;
}

static int32_t take_unit(void *user, int32_t side_by_side)
{
    struct instance_solve *solve = user;
    if (solve->agenda.waiting == 0)
        return -1;
    const struct turn turn = agenda_take(&solve->agenda, side_by_side, clock_seconds());
    solve->turns[turn.unit] = turn;
    return turn.unit;
}

static dmclp_status run_unit(void *user, int32_t number, const atomic_int *threads,
                             struct arena *arena, struct error *error)
{
    struct instance_solve *solve = user;
    const struct unit *unit = &solve->partition.units[number];
    struct solve_request request = *solve->request;
    request.threads = threads;
    request.progress = request.progress ? relay_progress : NULL;
    request.user = solve;
    if (solve->stopped)
        request.stop = &solve->stopped;
    struct turn *turn = &solve->turns[number];
    struct checkpoints checkpoints = {.held = &turn->held};
    if (turn->held.data || turn->held.most_bytes > 0)
        request.checkpoints = &checkpoints;
    const dmclp_status status =
        solve_unit(&request, unit, turn->deadline, arena, solve->solution, error);
    if (status != DMCLP_OK) {
        free(turn->held.data);
        return status;
    }
    if (request.progress)
        relay_progress(solve, unit, &solve->solution->results[unit->first]);
    return DMCLP_OK;
}

static void finish_unit(void *user, int32_t number)
{
    struct instance_solve *solve = user;
    const int32_t first = solve->partition.units[number].first;
    agenda_end(&solve->agenda, solve->turns[number],
               result_is_open(&solve->solution->results[first]), clock_seconds());
}

static bool plan_turns(struct instance_solve *solve, struct arena *arena)
{
    const struct solve_request *request = solve->request;
    const double start = clock_seconds();
    if (!partition_build(&solve->partition, request->instance, request->options, arena) ||
        !agenda_start(&solve->agenda, solve->partition.count, arena))
        return false;
    if (request->options->time_limit > 0)
        solve->agenda.deadline = start + request->options->time_limit;
    for (int32_t unit = 0; unit < solve->partition.count; unit++)
        agenda_add(&solve->agenda, unit);
    solve->turns = TAKE(arena, struct turn, solve->partition.count);
    return !arena->failed;
}

dmclp_status solve_instance(const struct solve_request *request, struct solution *solution,
                            struct error *error)
{
    struct arena arena = {0};
    struct instance_solve solve = {.request = request, .solution = solution};
    const struct task_loop loop = {&solve, take_unit, run_unit, finish_unit};
    omp_init_lock(&solve.progress_lock);
    const dmclp_status status =
        plan_turns(&solve, &arena)
            ? task_loop_run(&loop, solve.partition.count, request->threads, error)
            : error_memory(error);
    omp_destroy_lock(&solve.progress_lock);
    agenda_free(&solve.agenda);
    arena_free(&arena);
    return status;
}
