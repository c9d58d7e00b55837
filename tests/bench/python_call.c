/* What python_call.py compares the package with: one whole solve by a C caller, timed inside. */
#include "base/clock.h"
#include "dmclp.h"

DMCLP_API double seconds_of_solve(int32_t sites, int32_t points, int32_t k, const double *weights,
                                  const double *degrees, double *objective);

double seconds_of_solve(int32_t sites, int32_t points, int32_t k, const double *weights,
                        const double *degrees, double *objective)
{
    const double start = clock_seconds();
    dmclp_solver *solver;
    dmclp_problem *problem = NULL;
    dmclp_result *result = NULL;
    if (dmclp_solver_new(&solver) == DMCLP_OK &&
        dmclp_solver_set(solver, "threads", "1") == DMCLP_OK &&
        dmclp_problem_dense(solver, 1, sites, points, NULL, &k, weights, degrees, &problem) ==
            DMCLP_OK &&
        dmclp_solve(solver, problem, &result) == DMCLP_OK)
        *objective = dmclp_result_objective(result);
    dmclp_result_free(result);
    dmclp_problem_free(problem);
    dmclp_solver_free(solver);
    return clock_seconds() - start;
}
