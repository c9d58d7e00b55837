/* Builds an instance in memory, solves it with a progress callback, and prints the plan.
 *
 *     cc solve.c $(pkg-config --cflags --libs dmclp) -o solve
 */
#include <dmclp.h>

#include <stdio.h>
#include <stdlib.h>

enum { INTERVALS = 2, SITES = 4, POINTS = 3 };

/* A night of 8 hours with one site open, and a day of 16 hours with two. */
static const double times[INTERVALS + 1] = {0, 8, 24};
static const int32_t k[INTERVALS] = {1, 2};
static const double weights[INTERVALS][POINTS] = {{1, 3, 6}, {12, 3, 2}};

/* Neither of the first two sites covers point 0 alone, but together they do. */
static const double degrees[INTERVALS][SITES][POINTS] = {
    {{0.6, 0, 0}, {0.5, 0, 0}, {0, 1, 0}, {0, 0, 1}},
    {{0.6, 0, 0}, {0.5, 0, 0}, {0, 1, 0}, {0, 0, 1}},
};

static int show_progress(const dmclp_result *so_far, void *stream)
{
    fprintf(stream, "so far: %g, and at most %g\n", dmclp_result_objective(so_far),
            dmclp_result_bound(so_far));
    return 0; /* anything else would stop the solve */
}

static void print_plan(const dmclp_result *result)
{
    printf("%s, objective %g\n",
           dmclp_result_outcome(result) == DMCLP_OPTIMAL ? "optimal" : "feasible",
           dmclp_result_objective(result));
    for (int32_t s = 0; s < INTERVALS; s++) {
        const int32_t *sites;
        size_t count;
        dmclp_result_sites(result, s, &sites, &count);
        printf("from %g to %g, open:", times[s], times[s + 1]);
        for (size_t index = 0; index < count; index++)
            printf(" %d", (int)sites[index]);
        printf("\n");
    }
}

int main(void)
{
    dmclp_solver *solver;
    if (dmclp_solver_new(&solver) != DMCLP_OK)
        return EXIT_FAILURE;
    dmclp_solver_on_progress(solver, show_progress, stderr);

    dmclp_problem *problem = NULL;
    dmclp_result *result = NULL;
    dmclp_status status = dmclp_solver_set(solver, "time-limit", "10");
    if (status == DMCLP_OK)
        status = dmclp_problem_dense(solver, INTERVALS, SITES, POINTS, times, k,
                                     (const double *)weights, (const double *)degrees, &problem);
    if (status == DMCLP_OK)
        status = dmclp_solve(solver, problem, &result);
    if (status == DMCLP_OK)
        print_plan(result);
    else
        fprintf(stderr, "%s\n", dmclp_solver_message(solver));

    dmclp_result_free(result);
    dmclp_problem_free(problem);
    dmclp_solver_free(solver);
    return status == DMCLP_OK ? EXIT_SUCCESS : EXIT_FAILURE;
}
