#include "solve/search/task_loop.h"
#include "test.h"

#include <omp.h>

/* Notes the size of a team within the task. */
static dmclp_status count_team(void *user, int32_t task, const atomic_int *threads,
                               struct arena *arena, struct error *error)
{
    (void)arena;
    int *sizes = user;
#pragma omp parallel num_threads(atomic_load(threads))
#pragma omp single
    sizes[task] = omp_get_num_threads();
    return task == 3 ? error_set(error, DMCLP_E_INPUT, "the fourth") : DMCLP_OK;
}

TEST(task_loop, spare_threads_serve_within_the_tasks)
{
    const int levels = omp_get_max_active_levels();
    omp_set_max_active_levels(1);
    int sizes[2] = {0};
    const atomic_int threads = 4;
    struct error error;
    const struct task_loop loop = {.user = sizes, .run = count_team};
    CU_ASSERT_EQUAL(task_loop_run(&loop, 2, &threads, &error), DMCLP_OK);
    CU_ASSERT(sizes[0] >= 2 && sizes[1] >= 2);
    CU_ASSERT_EQUAL(omp_get_max_active_levels(), 1);
    omp_set_max_active_levels(levels);
}

TEST(task_loop, a_failure_ends_the_loop)
{
    int sizes[6] = {0};
    const atomic_int threads = 1;
    struct error error;
    const struct task_loop loop = {.user = sizes, .run = count_team};
    CU_ASSERT_EQUAL(task_loop_run(&loop, 6, &threads, &error), DMCLP_E_INPUT);
    CU_ASSERT_STRING_EQUAL(error.message, "the fourth");
    CU_ASSERT(sizes[3] == 1 && sizes[4] == 0);
}
