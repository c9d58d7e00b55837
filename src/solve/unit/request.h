/* What a caller asks of a solve, and how it follows and stops one. */
#ifndef DMCLP_SOLVE_UNIT_REQUEST_H
#define DMCLP_SOLVE_UNIT_REQUEST_H

#include "model/partition.h"

#include <stdatomic.h>

/* Hears the results of a unit's intervals so far, a few times a second during a long solve, on the
 * thread that is solving the unit. Returning true stops the solve. */
typedef bool progress_fn(void *user, const struct unit *unit, const struct interval_result *so_far);

struct solve_request {
    const struct instance *instance; /* it has passed instance_check */
    const struct options *options;
    const atomic_int *threads; /* the budget, which may grow during the solve; NULL means 1 */
    const atomic_int *stop;    /* non-zero asks for a prompt return; may be NULL */
    progress_fn *progress;     /* may be NULL */
    void *user;
    bool
        traced; /* `progress` also hears each improvement, and each step of the multiplier search */
    const struct round_runner *runner; /* may be NULL; see search/round.h */
    struct checkpoints *checkpoints;   /* of one unit; may be NULL; see search/checkpoints.h */
    const struct solution *known;      /* a schedule for the checking build; see known_plan.h */
};

#endif
