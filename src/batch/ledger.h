/* Rank 0's account of a run: which tasks are left, and the rows that come in. */
#ifndef DMCLP_BATCH_LEDGER_H
#define DMCLP_BATCH_LEDGER_H

#include "batch/scheduler.h"
#include "batch/store/checkpoint.h"

struct ledger {
    struct run_info *run;
    struct checkpoint checkpoint;
    struct manager manager;
    int32_t slices;
    struct whole *wholes;   /* with several slices: each row as far as it is known */
    struct run_log *reader; /* after ledger_reread */
    double started, earlier_seconds;
};

/* Reads what earlier starts have logged, and gives the rest to the manager. `saved` gets the
 * records of the unfinished rows. The run, the checkpoint, `slices` and `started` must have been
 * set. */
dmclp_status ledger_load(struct ledger *ledger, int32_t ranks, int32_t threads, struct bytes *saved,
                         struct error *error);
void ledger_close(struct ledger *ledger);

dmclp_status ledger_enter(struct ledger *ledger, const struct record *record, struct error *error);

/* Writes out all that was entered. If `durable`, waits for the disk. */
dmclp_status ledger_commit(struct ledger *ledger, bool durable, struct error *error);

/* Brings run->wall_seconds up to date. */
void ledger_tick(struct ledger *ledger);

/* Opens `reader` on all that has been committed. */
dmclp_status ledger_reread(struct ledger *ledger, struct error *error);

#endif
