/* The folder that holds a run until its output appears: a lock, a head that says what was asked,
 * and a log of rows that only grows. Rank 0 alone writes it. A kill at any moment leaves a state
 * that --resume continues. */
#ifndef DMCLP_BATCH_STORE_CHECKPOINT_H
#define DMCLP_BATCH_STORE_CHECKPOINT_H

#include "io/result/results.h"
#include "io/result/run_log.h"

struct destination {
    const char *path; /* NULL if the results are only printed: then the log is a nameless file */
    bool resume, force;
};

struct checkpoint {
    struct destination to;
    const struct run_info *run;
    const struct instance *single; /* to be kept in the output, or NULL */
    int lock, log;
    bool nothing_to_do;       /* the output is there already, and is this run's */
    char earlier_version[16]; /* that wrote the folder, or empty */
    struct bytes unwritten;
};

/* Refuses at once what checkpoint_open would refuse whatever the input. */
dmclp_status destination_check(const struct destination *to, struct error *error);

/* Starts the folder, or takes over one that is this run's. Close it even on failure. */
dmclp_status checkpoint_open(struct checkpoint *checkpoint, const struct destination *to,
                             const struct run_info *run, const struct instance *single,
                             struct error *error);
void checkpoint_close(struct checkpoint *checkpoint);

/* Writes the log and the head again as this version's. All plans are kept, but the bounds of
 * io/result/doubt.h are withdrawn, and their rows unfinished. Call it straight after
 * checkpoint_open, if that has set `earlier_version`. */
dmclp_status checkpoint_upgrade(struct checkpoint *checkpoint, struct source *source,
                                struct error *error);

/* Drops a torn end of the log. Call it before appending. */
dmclp_status checkpoint_cut(struct checkpoint *checkpoint, int64_t size, struct error *error);

dmclp_status checkpoint_append(struct checkpoint *checkpoint, const struct record *record,
                               struct error *error);

/* Writes out all that was appended, with the run's clock. If `durable`, waits for the disk. */
dmclp_status checkpoint_commit(struct checkpoint *checkpoint, const struct run_info *run,
                               bool durable, struct error *error);

/* Writes the output, and removes the folder. The log can still be read. */
dmclp_status checkpoint_publish(struct checkpoint *checkpoint, next_row_fn *next, void *user,
                                struct error *error);

#endif
