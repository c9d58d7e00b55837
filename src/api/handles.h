/* What the public handles hold, and what the files of the public functions share. */
#ifndef DMCLP_API_HANDLES_H
#define DMCLP_API_HANDLES_H

#include "io/hdf5/hdf5.h"
#include "io/result/row.h"
#include "io/source/source.h"

struct dmclp_solver {
    struct options options;
    int32_t threads; /* 0 for OpenMP's default */
    dmclp_progress_fn *progress;
    void *user;
    dmclp_notice_fn *notice;
    void *notice_user;
    atomic_int stop; /* of the running solve, or else the next */
    struct error error;
};

struct dmclp_problem {
    struct source *source; /* of a single instance */
};

struct dmclp_result {
    struct solution *solution;
    double *times;
    struct result_row row; /* of those two */
};

/* Takes the source over, even on failure. */
dmclp_status problem_of_source(struct source *source, dmclp_problem **out, struct error *error);

/* Likewise an instance, with the status of the work that filled it in. */
dmclp_status problem_of_instance(struct instance *instance, dmclp_status status,
                                 dmclp_problem **out, struct error *error);

/* Refuses NULL, which a caller has who overlooked a failure. */
dmclp_status problem_instance(const dmclp_problem *problem, struct instance **instance,
                              struct error *error);

dmclp_status problem_check_sites(const struct instance *instance, const int32_t *sites,
                                 size_t count, struct error *error);

/* A plan in a caller's arrays, to start from or to score. */
struct given_plan {
    const int32_t *sizes; /* per interval */
    const int32_t *sites; /* so many for each interval in turn */
};

/* Checks the plan, and puts it into a new solution as the point from which the search starts. */
dmclp_status given_plan_offer(const struct given_plan *plan, const struct instance *instance,
                              const struct options *options, struct solution *solution,
                              struct error *error);

/* What every public function that touches files does before and after its work. */
struct file_call {
    dmclp_solver *solver;
    bool saved;
    H5E_auto2_t report;
    void *report_data;
};

struct file_call file_call_begin(dmclp_solver *solver);

/* Returns the status. */
dmclp_status file_call_end(const struct file_call *call, dmclp_status status);

/* The part of that for a call that uses no HDF5. */
dmclp_status reword_failure(dmclp_solver *solver, dmclp_status status);

/* Passes notices on to the solver's callback. */
struct listener listener_of(dmclp_solver *solver);

/* Refuses NULL. */
dmclp_status path_check(const char *path, struct error *error);

#endif
