#include "base/clock.h"
#include "solve/search/team.h"
#include "test.h"

#include <omp.h>
#include <sched.h>
#include <time.h>

enum { TASKS = 3 };

struct shift {
    atomic_int arrived;
    int levels;
};

static void run_shift(int levels);

/* Each task waits for the others, so each has a thread of its own. It is charged an hour. */
static void work_an_hour(void *user, int32_t task, struct arena *arena)
{
    (void)task, (void)arena;
    struct shift *shift = user;
    for (shift->arrived++; shift->arrived < omp_get_num_threads();)
        sched_yield();
    if (shift->levels > 1)
        run_shift(shift->levels - 1);
    else
        cpu_clock_charge(3600);
}

static void run_shift(int levels)
{
    const atomic_int threads = TASKS;
    struct arena arena = {0};
    struct team team = {0};
    struct search search = {.arena = &arena, .threads = &threads};
    team_run(&team, &search, TASKS, work_an_hour, &(struct shift){.levels = levels});
    team_free(&team);
}

TEST(team, the_time_of_nested_teams_counts_once)
{
    const int levels = omp_get_max_active_levels();
    omp_set_max_active_levels(2);
    const double start = cpu_clock_seconds();
    run_shift(2);
    CU_ASSERT_EQUAL((int)((cpu_clock_seconds() - start) / 3600), TASKS * TASKS);
    omp_set_max_active_levels(levels);
}

static double system_seconds(void)
{
    struct timespec used;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &used);
    return (double)used.tv_sec + 1e-9 * (double)used.tv_nsec;
}

TEST(team, the_cpu_clock_counts_brief_steps_but_no_sleep)
{
    const double system_start = system_seconds(), start = cpu_clock_seconds();
    while (system_seconds() < system_start + 0.02)
        cpu_clock_seconds();
    nanosleep(&(struct timespec){.tv_nsec = 50000000}, NULL);
    CU_ASSERT_DOUBLE_EQUAL(cpu_clock_seconds() - start, system_seconds() - system_start, 0.01);
}
