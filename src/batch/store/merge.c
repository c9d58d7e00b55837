/* The output takes its rows from the shards in turn. An array may have a thousand shards, and an
 * open result file takes megabytes. So the shards are first copied, one at a time, into a scratch
 * file of records, a stretch for each. */
#include "batch/store/merge.h"

#include "base/array.h"
#include "batch/process/progress.h"
#include "batch/process/signals.h"
#include "batch/store/merge_parts.h"
#include "io/result/record.h"
#include "io/result/results.h"

#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

enum { FULL_BUFFER = 1 << 18, READ_AHEAD = 1 << 13 };

struct shard {
    int64_t offset; /* of its next record in the scratch file */
    struct file_view view;
};

struct merge {
    struct merge_parts parts;
    struct shard *shards; /* one for each path */
    struct output output;
    int scratch;
    int64_t scratch_size;
    struct progress progress;
    struct merge_counts *counts;
    struct result_row row;
    struct arena row_memory;
};

static dmclp_status copy_rows(struct merge *merge, struct results *part, struct bytes *records,
                              struct error *error)
{
    for (const struct result_row *row;;) {
        TRY(results_next(part, &row, error));
        if (row && !record_encode(records, row, merge->parts.run.parameter_count))
            return error_memory(error);
        if (!row || records->size > FULL_BUFFER) {
            merge->scratch_size += (int64_t)records->size;
            if (!bytes_drain(records, merge->scratch))
                return output_failure(merge->output.path, error);
        }
        if (!row)
            return DMCLP_OK;
    }
}

static dmclp_status open_scratch(struct merge *merge, struct error *error)
{
    struct output nameless;
    TRY(output_begin(&nameless, merge->output.path, true, error));
    merge->scratch = open(nameless.draft, O_RDWR | O_CLOEXEC);
    const dmclp_status status =
        merge->scratch < 0 ? output_failure(nameless.path, error) : DMCLP_OK;
    unlink(nameless.draft);
    return status;
}

static dmclp_status copy_shard(struct merge *merge, int32_t index, struct error *error)
{
    struct shard *shard = &merge->shards[index];
    struct results *part;
    TRY(results_open(merge->parts.paths[index], &part, error));
    struct bytes records = {0};
    shard->offset = merge->scratch_size;
    const dmclp_status status = copy_rows(merge, part, &records, error);
    shard->view = (struct file_view){
        .file = merge->scratch, .size = merge->scratch_size, .read_ahead = READ_AHEAD};
    bytes_free(&records);
    results_close(part);
    return status;
}

static dmclp_status copy_shards(struct merge *merge, struct error *error)
{
    struct progress progress = progress_start("shards read", 0, merge->parts.count);
    dmclp_status status = open_scratch(merge, error);
    for (int32_t index = 0; status == DMCLP_OK && index < merge->parts.count; index++) {
        status = copy_shard(merge, index, error);
        progress_update(&progress, index + 1);
    }
    progress_clear(&progress);
    return status;
}

static dmclp_status next_row(void *user, const struct result_row **row, struct error *error)
{
    struct merge *merge = user;
    const int64_t index = merge->counts->rows;
    *row = NULL;
    if (index == merge->parts.run.all_rows)
        return DMCLP_OK;
    struct shard *shard = &merge->shards[merge_parts_file_of(&merge->parts, index)];
    const struct record *record = record_at(&shard->view, shard->offset);
    if (!record || !record_is_intact(record))
        return error_set(error, DMCLP_E_IO, "cannot read back a scratch file beside %s",
                         merge->output.path);
    shard->offset += record->size;
    arena_reset(&merge->row_memory);
    if (!record_decode(record, &merge->row_memory, &merge->row))
        return error_memory(error);
    merge->row.index = index;
    *row = &merge->row;
    merge->counts->failed += merge->row.failure != NULL;
    progress_update(&merge->progress, ++merge->counts->rows);
    return DMCLP_OK;
}

static dmclp_status write_merged(struct merge *merge, const char *path, bool force,
                                 struct error *error)
{
    TRY(output_begin(&merge->output, path, force, error));
    if (merge->output.direct)
        return error_set(error, DMCLP_E_IO, "cannot write %s: results need a plain file", path);
    signals_discard(&merge->output);
    struct source *source = NULL;
    dmclp_status status = copy_shards(merge, error);
    merge->progress = progress_start("instances merged", 0, merge->parts.run.all_rows);
    if (status == DMCLP_OK && merge->parts.run.input_embedded)
        status = results_source(merge->parts.first, NULL, &source, error);
    status = status == DMCLP_OK
                 ? results_write(&merge->output, &merge->parts.run,
                                 source ? source_embedded(source) : NULL, next_row, merge, error)
                 : output_end(&merge->output, status, error);
    source_free(source);
    progress_clear(&merge->progress);
    return status;
}

dmclp_status merge_shards(char *const *paths, int32_t count, const char *output, bool force,
                          struct merge_counts *counts, struct error *error)
{
    *counts = (struct merge_counts){0};
    struct merge merge = {
        .shards = array_new(count, sizeof *merge.shards), .scratch = -1, .counts = counts};
    if (!merge.shards)
        return error_memory(error);
    dmclp_status status = merge_parts_survey(&merge.parts, paths, count, error);
    if (status == DMCLP_OK)
        status = write_merged(&merge, output, force, error);
    for (int32_t index = 0; index < count; index++)
        bytes_free(&merge.shards[index].view.held);
    if (merge.scratch >= 0)
        close(merge.scratch);
    free(merge.shards);
    arena_free(&merge.row_memory);
    merge_parts_free(&merge.parts);
    return status;
}
