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

typedef struct dmclp_solver dmclp_solver;     /* options, callback, last message; for one thread */
typedef struct dmclp_problem dmclp_problem;   /* read-only once built; threads may share it */
typedef struct dmclp_result dmclp_result;     /* also the view handed to progress callbacks */
typedef struct dmclp_ensemble dmclp_ensemble; /* a file of instances that is being written */
typedef struct dmclp_results dmclp_results;   /* a result file, read into columns */

/* Whether a call ran. How good its plan is, is read from the result. */
typedef enum { DMCLP_OK = 0, DMCLP_E_INPUT = 1, DMCLP_E_MEMORY = 2, DMCLP_E_IO = 3 } dmclp_status;

typedef enum { DMCLP_OPTIMAL = 1, DMCLP_FEASIBLE = 2 } dmclp_outcome;

/* Called a few times a second, as each interval ends, and with the final result. Calls never
 * overlap, but may come on any of the solver's threads. `so_far` lasts for the call. Non-zero stops
 * the solve, which keeps its plans. */
typedef int dmclp_progress_fn(const dmclp_result *so_far, void *user);

/* Hears, a line at a time, what a reader of files understood or doubts. */
typedef void dmclp_notice_fn(int is_warning, const char *line, void *user);

/* Such as "0.2.0". */
DMCLP_API const char *dmclp_version(void);

DMCLP_API dmclp_status dmclp_solver_new(dmclp_solver **out);
DMCLP_API void dmclp_solver_free(dmclp_solver *solver);

/* The solver options of `dmclp solve` without their dashes, such as "time-limit" and "2.5". */
DMCLP_API dmclp_status dmclp_solver_set(dmclp_solver *solver, const char *option,
                                        const char *value);
DMCLP_API void dmclp_solver_on_progress(dmclp_solver *solver, dmclp_progress_fn *progress,
                                        void *user);
DMCLP_API void dmclp_solver_on_notice(dmclp_solver *solver, dmclp_notice_fn *notice, void *user);

/* Stops the solver's running solve, or else its next, which keeps its plans and true bounds.
 * Any thread may call this, and so may a signal handler. */
DMCLP_API void dmclp_solver_interrupt(dmclp_solver *solver);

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

/* Either of the two: the degrees are dense if `start` and `site` are NULL. They hold as many
 * matrices as there are intervals, or one for all. */
DMCLP_API dmclp_status dmclp_problem_arrays(dmclp_solver *solver, int32_t intervals,
                                            int32_t matrices, int32_t sites, int32_t points,
                                            const double *times, const int32_t *k,
                                            const double *weights, const int64_t *start,
                                            const int32_t *site, const double *degree,
                                            dmclp_problem **out);

/* CSV files. `options` has the table options of `dmclp solve` without their dashes, each followed
 * by its value, and then NULL: {"points", "town.csv", "radius", "500", "k", "3", NULL}.
 * A switch takes "yes" or "no". "multipliers" names a table of them. */
DMCLP_API dmclp_status dmclp_problem_tables(dmclp_solver *solver, const char *const *options,
                                            dmclp_problem **out);

/* An HDF5 file of one instance. Unless HDF5 is thread-safe, no other thread may be using it. */
DMCLP_API dmclp_status dmclp_problem_read(dmclp_solver *solver, const char *path,
                                          dmclp_problem **out);
DMCLP_API int32_t dmclp_problem_intervals(const dmclp_problem *problem);
DMCLP_API int32_t dmclp_problem_sites(const dmclp_problem *problem);
DMCLP_API int32_t dmclp_problem_points(const dmclp_problem *problem);
DMCLP_API void dmclp_problem_free(dmclp_problem *problem);

/* NULL if there is no such site, or the sites have no ids. They are then found as "1", "2", ... */
DMCLP_API const char *dmclp_problem_site_id(const dmclp_problem *problem, int32_t site);
DMCLP_API dmclp_status dmclp_problem_find_site(dmclp_solver *solver, const dmclp_problem *problem,
                                               const char *id, int32_t *site);

/* These change a problem that no other call is using. One that fails changes nothing. */

/* Distinct UTF-8 ids, one for each site or point. */
DMCLP_API dmclp_status dmclp_problem_set_site_ids(dmclp_solver *solver, dmclp_problem *problem,
                                                  const char *const *ids);
DMCLP_API dmclp_status dmclp_problem_set_point_ids(dmclp_solver *solver, dmclp_problem *problem,
                                                   const char *const *ids);

/* k[intervals] and times[intervals + 1]. */
DMCLP_API dmclp_status dmclp_problem_set_k(dmclp_solver *solver, dmclp_problem *problem,
                                           const int32_t *k);
DMCLP_API dmclp_status dmclp_problem_set_times(dmclp_solver *solver, dmclp_problem *problem,
                                               const double *times);

/* Adds to the sites that are open, or closed, in every interval. k counts the required ones. */
DMCLP_API dmclp_status dmclp_problem_require(dmclp_solver *solver, dmclp_problem *problem,
                                             const int32_t *sites, size_t count);
DMCLP_API dmclp_status dmclp_problem_forbid(dmclp_solver *solver, dmclp_problem *problem,
                                            const int32_t *sites, size_t count);

/* The layout before the first interval, from which moves count. With no sites there is none. */
DMCLP_API dmclp_status dmclp_problem_set_start(dmclp_solver *solver, dmclp_problem *problem,
                                               const int32_t *sites, size_t count);

/* multipliers[intervals][points], which the option "multipliers" chooses with "table". */
DMCLP_API dmclp_status dmclp_problem_set_multipliers(dmclp_solver *solver, dmclp_problem *problem,
                                                     const double *multipliers);

/* The result may outlive the solver and the problem. */
DMCLP_API dmclp_status dmclp_solve(dmclp_solver *solver, const dmclp_problem *problem,
                                   dmclp_result **out);

/* A plan is given as sizes[intervals], and as that many sites for each interval in turn, in any
 * order. The search starts from this one, which must keep k and all rules. It is never a bound. */
DMCLP_API dmclp_status dmclp_solve_from(dmclp_solver *solver, const dmclp_problem *problem,
                                        const int32_t *sizes, const int32_t *sites,
                                        dmclp_result **out);

typedef struct {
    double objective, integral; /* net of the moves' cost */
    int64_t moves, switches;
    int keeps_rules; /* if 0, the solver's message names one that the plan breaks */
} dmclp_score;

/* Scores a plan of any sizes under the solver's options. values[intervals] may be NULL. */
DMCLP_API dmclp_status dmclp_evaluate(dmclp_solver *solver, const dmclp_problem *problem,
                                      const int32_t *sizes, const int32_t *sites, double *values,
                                      dmclp_score *score);

DMCLP_API dmclp_outcome dmclp_result_outcome(const dmclp_result *result);

/* The covered weight averaged over time, and a true upper bound on its optimum. */
DMCLP_API double dmclp_result_objective(const dmclp_result *result);
DMCLP_API double dmclp_result_bound(const dmclp_result *result);

/* The covered weight times time. Like the two above, it is net of the moves' cost. */
DMCLP_API double dmclp_result_integral(const dmclp_result *result);
DMCLP_API int64_t dmclp_result_moves(const dmclp_result *result);
DMCLP_API int64_t dmclp_result_switches(const dmclp_result *result);

typedef struct {
    dmclp_outcome outcome; /* 0 while there is no plan */
    int32_t moves;         /* at its start */
    /* If rules join the intervals, only the whole has a bound, and its gap is spread over these. */
    double value, bound;
    double total_weight, reachable_weight; /* all demand, and what some plan can cover */
    double paper_dual;                     /* of the method "separation"; otherwise NaN */
} dmclp_interval;

/* DMCLP_E_INPUT means that there is no such interval. */
DMCLP_API dmclp_status dmclp_result_interval(const dmclp_result *result, int32_t interval,
                                             dmclp_interval *out);

/* An interval's open sites, ascending, which the result owns. During a solve there may be none yet.
 * DMCLP_E_INPUT means that there is no such interval. */
DMCLP_API dmclp_status dmclp_result_sites(const dmclp_result *result, int32_t interval,
                                          const int32_t **sites, size_t *count);
DMCLP_API void dmclp_result_free(dmclp_result *result);

/* The calls from here on use HDF5, as dmclp_problem_read does. A file appears whole or not at all,
 * and replaces another only with `force`. */

DMCLP_API dmclp_status dmclp_problem_write(dmclp_solver *solver, const dmclp_problem *problem,
                                           const char *path, int force);

/* Writes instances of any sizes in the sparse form, one at a time. The form keeps no ids, and a
 * member with site rules, a start or multipliers is refused. The file appears when it is finished.
 */
DMCLP_API dmclp_status dmclp_ensemble_new(dmclp_solver *solver, const char *path, int force,
                                          dmclp_ensemble **out);
DMCLP_API dmclp_status dmclp_ensemble_add(dmclp_solver *solver, dmclp_ensemble *ensemble,
                                          const dmclp_problem *member);
DMCLP_API dmclp_status dmclp_ensemble_finish(dmclp_solver *solver, dmclp_ensemble *ensemble);
DMCLP_API void dmclp_ensemble_free(dmclp_ensemble *ensemble);

/* int64_t, double, or UTF-8 texts one after another, each closed by a zero byte. */
typedef enum { DMCLP_WHOLES = 1, DMCLP_NUMBERS = 2, DMCLP_TEXTS = 3 } dmclp_column_type;

typedef struct {
    const char *table, *name; /* such as "instances" and "objective" */
    dmclp_column_type type;
    const void *cells;
    size_t bytes;
} dmclp_column;

/* Reads a result file, or what an unfinished run has so far, into memory. */
DMCLP_API dmclp_status dmclp_results_read(dmclp_solver *solver, const char *path,
                                          dmclp_results **out);

/* The results own their columns. NULL comes after the last. */
DMCLP_API const dmclp_column *dmclp_results_column(const dmclp_results *results, int32_t index);
DMCLP_API void dmclp_results_free(dmclp_results *results);

#ifdef __cplusplus
}
#endif

#endif
