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

/* All zeros holds nothing. */
struct reuse {
    bool is_asked; /* any result was named, though it may have no row */
    bool compared[OPTION_COUNT];
    struct bytes records;         /* the index of each is its key, and its instance its doubt */
    const struct record **sorted; /* by key, and then in the order in which they were read */
    size_t count;
};

/* Every rank calls it, and rank 0 reads the results at its paths for this run. Free it even on
 * failure. */
dmclp_status reuse_load(struct reuse *reuse, const char *const *paths, int32_t count,
                        const struct run_info *run, struct error *error);
void reuse_free(struct reuse *reuse);

/* Whether an old row serves this instance and these options. */
bool reuse_serves(const struct reuse *reuse, uint64_t fingerprint, const struct options *options);

/* Gives the units that have no result yet an old proof, or else for the exact method the best old
 * plan and bound, as interrupted. Plans that are not worth their stated value are passed over.
 * False means out of memory. */
bool reuse_apply(const struct reuse *reuse, uint64_t fingerprint, const struct options *options,
                 const struct partition *partition, struct arena *arena, struct solution *solution);

#endif
