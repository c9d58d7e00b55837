/* Joins the shards and the disjoint selections of a run into the file that one run would have
 * written. */
#ifndef DMCLP_BATCH_STORE_MERGE_H
#define DMCLP_BATCH_STORE_MERGE_H

#include "base/error.h"

#include <stdbool.h>
#include <stdint.h>

struct merge_counts {
    int64_t rows, failed;
};

/* Names any shard that is missing, repeated, unfinished or of another run. */
dmclp_status merge_shards(char *const *paths, int32_t count, const char *output, bool force,
                          struct merge_counts *counts, struct error *error);

#endif
