/* Solves all rows of a source on all ranks, and writes the results. */
#ifndef DMCLP_BATCH_BATCH_H
#define DMCLP_BATCH_BATCH_H

#include "batch/common_gains.h"
#include "batch/job.h"
#include "batch/ledger.h"
#include "batch/process/ranks.h"
#include "io/result/results.h"

#include <time.h>

struct batch {
    /* The caller sets these, and leaves the rest zero. */
    struct ranks ranks;
    int32_t threads;
    bool traced;
    struct destination to;
    double checkpoint_seconds;
    double started;     /* on clock_seconds(), before the input was read */
    clock_t cpu_before; /* clock() at that time */
    struct source *source;
    struct run_info run; /* from run_describe, with the shard */
    struct reuse reuse;
    struct plan_list warm_start; /* may be empty */

    struct ledger ledger;
    struct results *existing; /* an output that --resume found finished */
    int64_t rows_before;      /* those that earlier starts had finished */
    double publishing_since;
    struct run_gains gains; /* of a finished run of common plans */
};

/* What this rank has to do, if nothing was saved. */
struct work batch_work(const struct batch *batch);

/* Every rank calls it. Only rank 0 learns how it ended: run.finished is false if it was stopped. */
dmclp_status batch_run(struct batch *batch, struct error *error);

/* On rank 0, afterwards: the rows in order, those that are partly solved included. */
dmclp_status batch_next_row(struct batch *batch, const struct result_row **row,
                            struct error *error);

/* Frees what the caller has set, too. */
void batch_free(struct batch *batch);

#endif
