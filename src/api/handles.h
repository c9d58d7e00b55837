/* What the public handles hold. */
#ifndef DMCLP_API_HANDLES_H
#define DMCLP_API_HANDLES_H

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

#endif
