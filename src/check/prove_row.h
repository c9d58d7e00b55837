/* Proves the bounds of one row again. */
#ifndef DMCLP_CHECK_PROVE_ROW_H
#define DMCLP_CHECK_PROVE_ROW_H

#include "base/options.h"
#include "io/result/row.h"

struct proof_counts {
    int64_t confirmed, refuted, unfinished; /* intervals */
};

struct row_proof {
    /* Set these. A row's units, which are its intervals or under `fixed` all of them together, may
     * be shared out: this takes number `first`, and from there every `step`-th. */
    int32_t first, step;
    double deadline;

    struct proof_counts counts;
    char *refutations; /* a line for each, with the better plan; or NULL. Release it with free(). */
};

/* The row has its instance's size. Any thread may call, and idle threads of its team help. */
void prove_row(const struct result_row *row, const struct instance *instance,
               const struct options *options, struct row_proof *proof);

#endif
