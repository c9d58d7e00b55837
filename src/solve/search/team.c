#include "solve/search/team.h"

#include "base/array.h"
#include "base/clock.h"

#include <omp.h>
#include <stdlib.h>

static void run_task(task_fn *run, void *user, int32_t task, struct arena *arena)
{
    const struct arena_mark mark = arena->top;
    run(user, task, arena);
    arena_rewind(arena, mark);
}

static bool reserve_arenas(struct team *team, int32_t count)
{
    if (count <= team->arena_count)
        return true;
    struct arena *arenas = realloc(team->arenas, count * sizeof *arenas);
    if (!arenas)
        return false;
    team->arenas = arenas;
    while (team->arena_count < count)
        arenas[team->arena_count++] = (struct arena){0};
    return true;
}

double helper_seconds(void)
{
    return omp_get_thread_num() > 0 ? cpu_clock_seconds() : 0;
}

void team_run(struct team *team, struct search *search, int32_t tasks, task_fn *run, void *user)
{
    const int32_t budget = search_threads(search);
    const int32_t threads = team->spawns_tasks ? budget : MIN(budget, tasks);
    if (threads <= 1 || !reserve_arenas(team, threads - 1)) {
        for (int32_t task = 0; task < tasks; task++)
            run_task(run, user, task, search->arena);
        return;
    }
    double helped = 0;
#pragma omp parallel num_threads(threads) reduction(+ : helped)
    {
        const int thread = omp_get_thread_num();
        const double start = helper_seconds();
#pragma omp for schedule(dynamic)
        for (int32_t task = 0; task < tasks; task++)
            run_task(run, user, task, thread == 0 ? search->arena : &team->arenas[thread - 1]);
        helped += helper_seconds() - start;
    }
    cpu_clock_charge(helped);
    for (int32_t t = 0; t < team->arena_count; t++)
        search->arena->failed |= team->arenas[t].failed;
}

void team_free(struct team *team)
{
    for (int32_t t = 0; t < team->arena_count; t++)
        arena_free(&team->arenas[t]);
    free(team->arenas);
    *team = (struct team){0};
}
