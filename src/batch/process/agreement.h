/* Each rank reads the input for itself, and rank 0 takes their rows on trust. So before a run they
 * make sure that they were all asked the same. */
#ifndef DMCLP_BATCH_PROCESS_AGREEMENT_H
#define DMCLP_BATCH_PROCESS_AGREEMENT_H

#include "io/result/run_info.h"

/* Every rank calls it. Gives the run its identity, and refuses ranks that differ in that, in the
 * shard or in the output, which may be NULL. */
dmclp_status agreement_on_run(const struct source *source, struct run_info *run, const char *output,
                              struct error *error);

/* Every rank calls it. Rank 0's run gets all of its provenance but the CPU time. */
dmclp_status machines_describe(struct run_info *run, struct error *error);

#endif
