/* What the public handles hold. */
#ifndef DMCLP_API_HANDLES_H
#define DMCLP_API_HANDLES_H

#include "io/source/source.h"
#include "model/solution.h"

struct dmclp_solver {
    struct options options;
    int32_t threads; /* 0 for OpenMP's default */
    dmclp_progress_fn *progress;
    void *user;
    struct error error;
};

struct dmclp_problem {
    struct source *source; /* of a single instance */
};

struct dmclp_result {
    struct solution *solution;
    struct totals totals;
};

#endif
