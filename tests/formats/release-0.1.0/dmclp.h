/* dmclp: an exact solver for the dynamic, fuzzy maximal covering location problem.
 *
 * Intervals, sites and points count from 0. The library never prints or exits, and needs no MPI.
 * A call that fails sets *out to NULL and leaves a message in the solver. Each _free accepts NULL.
 */
#ifndef DMCLP_H
#define DMCLP_H

#include <stddef.h>
#include <stdint.h>

#ifdef __GNUC__
#define DMCLP_API __attribute__((visibility("default")))
#else
#define DMCLP_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

typedef struct dmclp_solver dmclp_solver;   /* options, callback, last message; for one thread */
typedef struct dmclp_problem dmclp_problem; /* read-only once built; threads may share it */
typedef struct dmclp_result dmclp_result;   /* also the view handed to progress callbacks */

/* Whether a call ran. How good its plan is, is read from the result. */
typedef enum { DMCLP_OK = 0, DMCLP_E_INPUT = 1, DMCLP_E_MEMORY = 2, DMCLP_E_IO = 3 } dmclp_status;

typedef enum { DMCLP_OPTIMAL = 1, DMCLP_FEASIBLE = 2 } dmclp_outcome;

/* Called a few times a second, as each interval ends, and with the final result. Calls never
 * overlap, but may come on any of the solver's threads. `so_far` lasts for the call. Non-zero stops
 * the solve, which keeps its plans. */
typedef int dmclp_progress_fn(const dmclp_result *so_far, void *user);

DMCLP_API dmclp_status dmclp_solver_new(dmclp_solver **out);
DMCLP_API void dmclp_solver_free(dmclp_solver *solver);

/* The solver options of `dmclp solve` without their dashes, such as "time-limit" and "2.5". */
DMCLP_API dmclp_status dmclp_solver_set(dmclp_solver *solver, const char *option,
                                        const char *value);
DMCLP_API void dmclp_solver_on_progress(dmclp_solver *solver, dmclp_progress_fn *progress,
                                        void *user);

/* Why the last call that failed did so. */
DMCLP_API const char *dmclp_solver_message(const dmclp_solver *solver);

/* Copies a problem from arrays in C order: times[intervals + 1] (NULL for 0, 1, ...), k[intervals],
 * weights[intervals][points] and degrees[intervals][sites][points]. */
DMCLP_API dmclp_status dmclp_problem_dense(dmclp_solver *solver, int32_t intervals, int32_t sites,
                                           int32_t points, const double *times, const int32_t *k,
                                           const double *weights, const double *degrees,
                                           dmclp_problem **out);

/* Likewise with sparse degrees. With r = interval * points + point, that point's entries are those
 * from start[r] up to start[r + 1] of `site` and `degree`, by ascending site. */
DMCLP_API dmclp_status dmclp_problem_sparse(dmclp_solver *solver, int32_t intervals, int32_t sites,
                                            int32_t points, const double *times, const int32_t *k,
                                            const double *weights, const int64_t *start,
                                            const int32_t *site, const double *degree,
                                            dmclp_problem **out);

/* An HDF5 file of one instance. Unless HDF5 is thread-safe, no other thread may be using it. */
DMCLP_API dmclp_status dmclp_problem_read(dmclp_solver *solver, const char *path,
                                          dmclp_problem **out);
DMCLP_API int32_t dmclp_problem_intervals(const dmclp_problem *problem);
DMCLP_API void dmclp_problem_free(dmclp_problem *problem);

/* The result may outlive the solver and the problem. */
DMCLP_API dmclp_status dmclp_solve(dmclp_solver *solver, const dmclp_problem *problem,
                                   dmclp_result **out);

DMCLP_API dmclp_outcome dmclp_result_outcome(const dmclp_result *result);

/* The covered weight averaged over time, and a true upper bound on its optimum. */
DMCLP_API double dmclp_result_objective(const dmclp_result *result);
DMCLP_API double dmclp_result_bound(const dmclp_result *result);

/* An interval's open sites, ascending, which the result owns. During a solve there may be none yet.
 * DMCLP_E_INPUT means that there is no such interval. */
DMCLP_API dmclp_status dmclp_result_sites(const dmclp_result *result, int32_t interval,
                                          const int32_t **sites, size_t *count);
DMCLP_API void dmclp_result_free(dmclp_result *result);

#ifdef __cplusplus
}
#endif

#endif
