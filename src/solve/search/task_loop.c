#include "solve/search/task_loop.h"

#include "base/array.h"

#include <omp.h>

struct loop_state {
    const struct task_loop *loop;
    const atomic_int *threads;
    atomic_int threads_each;

    omp_lock_t lock; /* for the rest */
    int32_t count, next, busy;
    dmclp_status status;
    struct error *error;
};

static int32_t budget_of(const atomic_int *threads)
{
    return threads ? atomic_load(threads) : 1;
}

static int32_t take_task(struct loop_state *state)
{
    const struct task_loop *loop = state->loop;
    int32_t task = -1;
    if (state->status == DMCLP_OK && loop->take)
        task = loop->take(loop->user, state->busy);
    else if (state->status == DMCLP_OK && state->next < state->count)
        task = state->next++;
    state->busy -= task < 0;
    state->threads_each = MAX(1, budget_of(state->threads) / MAX(state->busy, 1));
    return task;
}

static void run_tasks(struct loop_state *state, const atomic_int *threads)
{
    const struct task_loop *loop = state->loop;
    struct arena arena = {0};
    omp_set_lock(&state->lock);
    for (int32_t task; (task = take_task(state)) >= 0;) {
        omp_unset_lock(&state->lock);
        struct error error;
        arena_reset(&arena);
        const dmclp_status status = loop->run(loop->user, task, threads, &arena, &error);
        omp_set_lock(&state->lock);
        if (status == DMCLP_OK && loop->finish) {
            loop->finish(loop->user, task);
        } else if (status != DMCLP_OK && state->status == DMCLP_OK) {
            state->status = status;
            *state->error = error;
        }
    }
    omp_unset_lock(&state->lock);
    arena_free(&arena);
}

/* OpenMP runs a team within a team on one thread unless it is told otherwise. That setting is the
 * caller's, so it is put back, and left alone within the caller's own team. */
static void run_team(struct loop_state *state, int32_t size)
{
    const int levels = omp_get_max_active_levels();
    const bool raises = !omp_in_parallel() && levels < MOST_NESTED_TEAMS;
    if (raises)
        omp_set_max_active_levels(MOST_NESTED_TEAMS);
#pragma omp parallel num_threads(size) proc_bind(close)
    {
#pragma omp single
        state->busy = omp_get_num_threads();
        run_tasks(state, &state->threads_each);
    }
    if (raises)
        omp_set_max_active_levels(levels);
}

dmclp_status task_loop_run(const struct task_loop *loop, int32_t count, const atomic_int *threads,
                           struct error *error)
{
    struct loop_state state = {
        .loop = loop, .threads = threads, .count = count, .busy = 1, .error = error};
    const int32_t size = MIN(budget_of(threads), count);
    omp_init_lock(&state.lock);
    if (size > 1)
        run_team(&state, size);
    else
        run_tasks(&state, threads); /* outside a team, where a search's own threads are cheapest */
    omp_destroy_lock(&state.lock);
    return state.status;
}
