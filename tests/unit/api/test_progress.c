#include "dmclp.h"
#include "test.h"

#include <stdlib.h>
#include <string.h>

struct heard {
    int calls;
    double first_objective;
};

static int hear(const dmclp_result *so_far, void *user)
{
    struct heard *heard = user;
    if (heard->calls++ == 0)
        heard->first_objective = dmclp_result_objective(so_far);
    return 0;
}

/* One site covers the one point, whose weight in interval s is 1 + s * rise. */
static struct heard solve_intervals(dmclp_solver *solver, int32_t intervals, int32_t rise,
                                    dmclp_status expected)
{
    double *weights = calloc(2 * (size_t)intervals, sizeof *weights),
           *degrees = weights + intervals;
    int32_t *k = calloc(intervals, sizeof *k);
    for (int32_t s = 0; s < intervals; s++) {
        weights[s] = 1 + s * rise;
        degrees[s] = k[s] = 1;
    }
    struct heard heard = {0};
    dmclp_problem *problem;
    dmclp_result *result;
    dmclp_solver_on_progress(solver, hear, &heard);
    CU_ASSERT_EQUAL(
        dmclp_problem_dense(solver, intervals, 1, 1, NULL, k, weights, degrees, &problem),
        DMCLP_OK);
    CU_ASSERT_EQUAL(dmclp_solve(solver, problem, &result), expected);
    dmclp_solver_on_progress(solver, NULL, NULL);
    dmclp_result_free(result);
    dmclp_problem_free(problem);
    free(weights);
    free(k);
    return heard;
}

TEST(progress, twins_count_and_many_intervals_make_few_calls)
{
    dmclp_solver *solver;
    CU_ASSERT_EQUAL_FATAL(dmclp_solver_new(&solver), DMCLP_OK);
    CU_ASSERT_EQUAL(solve_intervals(solver, 4, 0, DMCLP_OK).first_objective, 1);
    CU_ASSERT_EQUAL(solve_intervals(solver, 4, 1, DMCLP_OK).calls, 5);
    CU_ASSERT(solve_intervals(solver, 100000, 1, DMCLP_OK).calls < 10000);
    dmclp_solver_free(solver);
}

TEST(progress, messages_name_no_flag)
{
    dmclp_solver *solver;
    CU_ASSERT_EQUAL_FATAL(dmclp_solver_new(&solver), DMCLP_OK);
    CU_ASSERT_EQUAL(dmclp_solver_set(solver, "output", "a.h5"), DMCLP_E_INPUT);
    const char *message = dmclp_solver_message(solver);
    CU_ASSERT(strstr(message, "time-limit") && !strstr(message, "--"));
    CU_ASSERT_EQUAL(dmclp_solver_set(solver, "multipliers", "table"), DMCLP_OK);
    solve_intervals(solver, 1, 0, DMCLP_E_INPUT);
    message = dmclp_solver_message(solver);
    CU_ASSERT(strstr(message, "'multipliers'") && !strstr(message, "--"));
    dmclp_solver_free(solver);
}
