/* --reuse: the rows of older results, found by what they solved.
 *
 * A row serves another if their instances have one fingerprint, and they agree in every option that
 * states the problem. Where a run compares ways to solve, or uses no exact search, they must agree
 * in the way too. Every rank holds all the old rows, since any may be given the new one. */
#ifndef DMCLP_BATCH_STORE_REUSE_H
#define DMCLP_BATCH_STORE_REUSE_H

#include "io/result/record.h"
#include "io/result/run_info.h"
#include "model/partition.h"

/* Older rows that every rank holds: those to reuse, or those that an earlier start has saved. All
 * zeros holds nothing. */
struct old_rows {
    struct bytes records;
    const struct record **sorted; /* by index, and then in the order of the records */
    size_t count;
};

/* Every rank calls it, and gets rank 0's records. */
dmclp_status old_rows_share(struct old_rows *rows, struct error *error);
void old_rows_free(struct old_rows *rows);

/* Of the records with this index, the one after so many others; or NULL. */
const struct record *old_rows_find(const struct old_rows *rows, int64_t index, size_t skipped);

struct reuse {
    bool is_asked; /* any result was named, though it may have no row */
    bool compared[OPTION_COUNT];
    struct old_rows rows; /* the index of each is its key, and its instance its doubt */
};

/* Every rank calls it, and rank 0 reads the results at its paths for this run. Free its rows even
 * on failure. */
dmclp_status reuse_load(struct reuse *reuse, const char *const *paths, int32_t count,
                        const struct run_info *run, struct error *error);

/* Whether an old row serves this instance and these options. */
bool reuse_serves(const struct reuse *reuse, uint64_t fingerprint, const struct options *options);

/* Gives the units that have no result yet an old proof, or else for the exact method the best old
 * plan and bound, as interrupted. Plans that are not worth their stated value are passed over.
 * False means out of memory. */
bool reuse_apply(const struct reuse *reuse, uint64_t fingerprint, const struct options *options,
                 const struct partition *partition, struct arena *arena, struct solution *solution);

#endif
