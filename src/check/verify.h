/* Checks a result against its input, from the definitions alone: no code of the search is used. */
#ifndef DMCLP_CHECK_VERIFY_H
#define DMCLP_CHECK_VERIFY_H

#include "batch/process/ranks.h"
#include "report/stats/reading.h"

#include <stdio.h>

struct verify_settings {
    bool proves;       /* the bounds too */
    double time_limit; /* for the proofs of one row; 0 means none */
    struct ranks ranks;
    int32_t threads;
};

struct proof_counts {
    int64_t confirmed, refuted, unfinished; /* intervals */
};

struct verdict {
    int64_t rows, plans, optimal_plans; /* that were checked */
    int64_t failed_rows;                /* recorded as failed, and so with nothing to check */
    int64_t faults;
    int64_t doubtful_bounds; /* see io/result/doubt.h */
    struct proof_counts proofs;
    bool has_fixed_rows;
};

/* Every rank calls it, and takes a share of the rows. Rank 0 gets the verdict, and prints the first
 * faults and all refutations, a line each. An error means that the checking could not go on. */
dmclp_status verify_results(struct reading *reading, const struct verify_settings *settings,
                            FILE *out, struct verdict *verdict, struct error *error);

/* Checks one row that has not failed, and names its first fault. Any thread may call. */
dmclp_status verify_row(const struct result_row *row, const struct instance *instance,
                        const struct options *options, struct error *fault);

struct row_proof {
    /* Set these. A row's units, which are its intervals or all of them together, may be shared out:
     * this takes number `first`, and from there every `step`-th. */
    int32_t first, step;
    double deadline;

    struct proof_counts counts;
    char *refutations; /* a line for each, with the better plan; or NULL. Release it with free(). */
};

/* The row has its instance's size. Any thread may call, and idle threads of its team help. */
void prove_row(const struct result_row *row, const struct instance *instance,
               const struct options *options, struct row_proof *proof);

#endif
