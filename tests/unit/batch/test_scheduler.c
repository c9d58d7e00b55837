#include "test.h"

#include "base/hash.h"
#include "batch/scheduler.h"

#include <math.h>
#include <stdlib.h>

enum { MOST_RANKS = 8, MOST_THREADS = 4 };
static const double TICK = 1e-3;

typedef double duration_fn(int64_t task);

/* Ranks and threads in simulated time, in which messages take one tick. */
struct mock_run {
    int32_t ranks, threads;
    duration_fn *duration;
    struct manager manager;
    struct worker workers[MOST_RANKS];
    struct {
        double seconds, ends; /* seconds is 0 while the thread is idle */
    } tasks[MOST_RANKS][MOST_THREADS];
    int *times_run;
    double busy;
};

static void step_rank(struct mock_run *run, int32_t rank, double now)
{
    struct worker *worker = &run->workers[rank];
    int32_t idle = 0;
    for (int32_t thread = 0; thread < run->threads; thread++) {
        double *seconds = &run->tasks[rank][thread].seconds;
        double *ends = &run->tasks[rank][thread].ends;
        if (*seconds == 0)
            *ends = now;
        for (int64_t task; *ends <= now;) {
            if (*seconds > 0)
                worker_finish(worker, *seconds);
            *seconds = 0;
            if (!worker_take(worker, &task))
                break;
            run->times_run[task]++;
            run->busy += *seconds = run->duration(task);
            *ends += *seconds;
        }
        idle += *seconds == 0;
    }
    if (worker_must_request(worker, idle, now)) {
        const struct task_request request = worker_request(worker, idle, now);
        CU_ASSERT(manager_hear(&run->manager, rank, &request));
    }
}

/* Runs all tasks but those of `skipped`, checks that each ran once, and gives the utilisation. */
static double simulate(int32_t ranks, int32_t threads, int64_t tasks, struct span skipped,
                       duration_fn *duration)
{
    struct mock_run run = {ranks, threads, duration, .times_run = calloc(tasks, sizeof(int))};
    const int64_t resumed = skipped.first + skipped.count;
    CU_ASSERT(manager_init(&run.manager, ranks, threads));
    CU_ASSERT(manager_add(&run.manager, (struct span){resumed, tasks - resumed}));
    CU_ASSERT(manager_add(&run.manager, (struct span){0, skipped.first}));
    for (int32_t rank = 0; rank < ranks; rank++)
        run.workers[rank] = worker_start(ranks, threads);
    int64_t ticks = 0;
    for (; run.manager.unfinished > 0 && ticks < 1000000; ticks++) {
        struct order order;
        for (int32_t rank; manager_order(&run.manager, &rank, &order);)
            worker_hear(&run.workers[rank], &order, TICK * (double)ticks);
        for (int32_t rank = 0; rank < ranks; rank++)
            step_rank(&run, rank, TICK * (double)ticks);
    }
    int64_t wrong = run.manager.unfinished;
    for (int64_t task = 0; task < tasks; task++)
        wrong += run.times_run[task] != (task < skipped.first || task >= resumed);
    CU_ASSERT_EQUAL(wrong, 0);
    manager_free(&run.manager);
    free(run.times_run);
    return run.busy / (TICK * (double)ticks * ranks * threads);
}

static double heavy_tailed(int64_t task)
{
    return 1e-4 * pow(3000, (double)hash_mix(task + 1) * 0x1p-64);
}

static double slow_in_the_middle(int64_t task)
{
    return task >= 3000 && task < 3100 ? 0.2 : 2e-4;
}

static double one_second(int64_t task)
{
    (void)task;
    return 1;
}

TEST(scheduler, every_task_runs_once)
{
    for (uint64_t seed = 0, state = 0; seed < 200; seed++) {
        const int32_t tasks = 1 + draw_below(&state, 300), first = draw_below(&state, tasks);
        const struct span skipped = {first, draw_below(&state, tasks - first)};
        const int32_t ranks = 1 + draw_below(&state, MOST_RANKS);
        simulate(ranks, 1 + draw_below(&state, MOST_THREADS), tasks, skipped, heavy_tailed);
    }
}

TEST(scheduler, heavy_tails_keep_ranks_busy)
{
    CU_ASSERT(simulate(8, 2, 10000, (struct span){0}, heavy_tailed) > 0.95);
}

TEST(scheduler, a_span_that_turns_out_slow_is_given_back)
{
    CU_ASSERT(simulate(2, 1, 6000, (struct span){0}, slow_in_the_middle) > 0.95);
}

TEST(scheduler, a_few_tasks_are_spread_over_the_ranks)
{
    struct manager manager;
    CU_ASSERT(manager_init(&manager, 3, 4) && manager_add(&manager, (struct span){0, 3}));
    struct order order;
    for (int32_t expected = 0, rank = -1; expected < 3; expected++) {
        CU_ASSERT(manager_order(&manager, &rank, &order));
        CU_ASSERT(rank == expected && order.tasks.count == 1);
    }
    manager_free(&manager);
    CU_ASSERT(simulate(4, 4, 16, (struct span){0}, one_second) > 0.99);
}
