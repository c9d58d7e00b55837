/* The files that a merge is given: whether they belong together, and which of them has each row.
 * They are results of one run, apart from --instance and --shard. The selections must not overlap,
 * and each must have all of its shards. */
#ifndef DMCLP_BATCH_STORE_MERGE_PARTS_H
#define DMCLP_BATCH_STORE_MERGE_PARTS_H

#include "io/result/results.h"
#include "io/text/selection.h"

/* The files of one selection. */
struct shard_set {
    struct selection chosen;
    const char *text; /* of the selection, in the one form that selection_text gives */
    const char *first_path;
    int32_t shards;
    int32_t *files; /* per shard: its place among the paths plus one, or 0 */
};

struct merge_parts {
    char *const *paths;
    int32_t count;
    struct results *first;
    struct run_info run; /* of the output; it borrows from `first` */
    struct shard_set *sets;
    int32_t set_count, latest_set;
    struct selection chosen; /* the union */
    struct arena memory;
};

/* Names any file that is missing, repeated, unfinished or of another run. Free even on failure. */
dmclp_status merge_parts_survey(struct merge_parts *parts, char *const *paths, int32_t count,
                                struct error *error);
void merge_parts_free(struct merge_parts *parts);

/* The place among the paths of the file that has this row of the output. */
int32_t merge_parts_file_of(struct merge_parts *parts, int64_t index);

#endif
