/* The output takes its rows from the shards in turn. An array may have a thousand shards, and an
 * open result file takes megabytes. So unless they are few, the shards are first copied, one at a
 * time, into a scratch file of records, a stretch for each. */
#include "batch/merge.h"

#include "base/array.h"
#include "batch/progress.h"
#include "batch/signals.h"
#include "io/result/record.h"
#include "io/result/results.h"
#include "io/result/results_write.h"
#include "io/result/run_log.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { MOST_NAMED = 20, MOST_OPEN = 8, FULL_BUFFER = 1 << 18, READ_AHEAD = 1 << 13 };

struct shard {
    const char *path;
    struct results *open; /* or NULL, if it has been copied */
    int64_t offset;       /* of its next record in the scratch file */
    struct file_view view;
};

struct merge {
    struct results *first;
    struct run_info run; /* of the output; it borrows from `first` */
    struct shard *shards;
    int32_t shard_count;
    struct output output;
    int scratch;
    int64_t scratch_size;
    struct progress progress;
    struct merge_counts *counts;
    struct result_row row;
    struct arena row_memory;
};

static dmclp_status check_shard(struct merge *merge, const char *path, const struct run_info *run,
                                const char *first_path, struct error *error)
{
    struct difference difference;
    if (identities_differ(merge->run.identity, run->identity, &difference))
        return error_set(error, DMCLP_E_INPUT,
                         "%s is foreign, a shard of a different run than %s: %s is %s, and not %s; "
                         "leave it out",
                         path, first_path, difference.name, difference.second, difference.first);
    if (run->shards != merge->shard_count)
        return error_set(error, DMCLP_E_INPUT,
                         "%s is foreign: it is shard %d/%d, but %s is one of %d; leave it out",
                         path, run->shard, run->shards, first_path, merge->shard_count);
    if (!run->finished)
        return error_set(error, DMCLP_E_INPUT,
                         "shard %d/%d (%s) is unfinished, with %lld of %lld rows; run it with "
                         "--resume",
                         run->shard, run->shards, path, (long long)run->rows_done,
                         (long long)run_rows(run));
    if (run->outdated)
        return error_set(error, DMCLP_E_INPUT,
                         "shard %d/%d (%s) is to be replaced by an unfinished run; finish that "
                         "with --resume, or remove %s",
                         run->shard, run->shards, path, unfinished_path(path, NULL).text);
    struct shard *shard = &merge->shards[run->shard];
    if (shard->path)
        return error_set(error, DMCLP_E_INPUT,
                         "shard %d/%d is repeated, as %s and as %s; give it once", run->shard,
                         run->shards, shard->path, path);
    shard->path = path;
    merge->run.starts += run->starts;
    merge->run.wall_seconds += run->wall_seconds;
    return DMCLP_OK;
}

static dmclp_status check_complete(const struct merge *merge, struct error *error)
{
    char list[MOST_NAMED * 26 + 8] = "";
    int32_t missing = 0;
    for (int32_t shard = 0; shard < merge->shard_count; shard++)
        if (!merge->shards[shard].path && ++missing <= MOST_NAMED)
            snprintf(list + strlen(list), sizeof list - strlen(list), "%s%d/%d",
                     missing > 1 ? ", " : "", shard, merge->shard_count);
    if (missing == 1)
        return error_set(error, DMCLP_E_INPUT,
                         "shard %s is missing; run --shard %s, and add its file", list, list);
    if (missing > 1)
        return error_set(error, DMCLP_E_INPUT,
                         "%d shards are missing: %s%s; run each with --shard, and add their files",
                         missing, list, missing > MOST_NAMED ? ", ..." : "");
    return DMCLP_OK;
}

static dmclp_status survey(struct merge *merge, char *const *paths, int32_t count,
                           struct error *error)
{
    TRY(results_open(paths[0], &merge->first, error));
    struct run_info *run = &merge->run;
    *run = *results_info(merge->first);
    merge->shards = array_new(run->shards, sizeof *merge->shards);
    if (!merge->shards)
        return error_memory(error);
    merge->shard_count = run->shards;
    run->shard = run->starts = run->timed_ranks = 0;
    run->shards = 1;
    run->wall_seconds = 0;
    for (int32_t index = 0; index < count; index++) {
        struct results *part;
        TRY(results_open(paths[index], &part, error));
        const dmclp_status status =
            check_shard(merge, paths[index], results_info(part), paths[0], error);
        results_close(part);
        TRY(status);
    }
    return check_complete(merge, error);
}

static dmclp_status copy_rows(struct merge *merge, struct results *part, struct bytes *records,
                              struct error *error)
{
    for (const struct result_row *row;;) {
        TRY(results_next(part, &row, error));
        if (row && !record_encode(records, row, merge->run.parameter_count))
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

static dmclp_status copy_shard(struct merge *merge, struct shard *shard, struct error *error)
{
    if (merge->scratch < 0)
        TRY(open_scratch(merge, error));
    struct results *part;
    TRY(results_open(shard->path, &part, error));
    struct bytes records = {0};
    shard->offset = merge->scratch_size;
    const dmclp_status status = copy_rows(merge, part, &records, error);
    shard->view = (struct file_view){
        .file = merge->scratch, .size = merge->scratch_size, .read_ahead = READ_AHEAD};
    bytes_free(&records);
    results_close(part);
    return status;
}

static dmclp_status ready_shards(struct merge *merge, struct error *error)
{
    struct progress progress = progress_start("shards read", 0, merge->shard_count);
    dmclp_status status = DMCLP_OK;
    for (int32_t index = 0; status == DMCLP_OK && index < merge->shard_count; index++) {
        struct shard *shard = &merge->shards[index];
        status = merge->shard_count <= MOST_OPEN ? results_open(shard->path, &shard->open, error)
                                                 : copy_shard(merge, shard, error);
        progress_update(&progress, index + 1);
    }
    progress_clear(&progress);
    return status;
}

static dmclp_status read_back(struct merge *merge, struct shard *shard,
                              const struct result_row **row, struct error *error)
{
    const struct record *record = record_at(&shard->view, shard->offset);
    if (!record || !record_is_intact(record))
        return error_set(error, DMCLP_E_IO, "cannot read back a scratch file beside %s",
                         merge->output.path);
    shard->offset += record->size;
    arena_reset(&merge->row_memory);
    *row = &merge->row;
    return record_decode(record, &merge->row_memory, &merge->row) ? DMCLP_OK : error_memory(error);
}

static dmclp_status next_row(void *user, const struct result_row **row, struct error *error)
{
    struct merge *merge = user;
    const int64_t index = merge->counts->rows;
    *row = NULL;
    if (index == merge->run.all_rows)
        return DMCLP_OK;
    struct shard *shard = &merge->shards[index / merge->run.variants % merge->shard_count];
    TRY(shard->open ? results_next(shard->open, row, error) : read_back(merge, shard, row, error));
    merge->counts->failed += *row && (*row)->failure;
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
    dmclp_status status = ready_shards(merge, error);
    merge->progress = progress_start("instances merged", 0, merge->run.all_rows);
    if (status == DMCLP_OK && merge->run.kind == SOURCE_SINGLE && merge->run.input_embedded)
        status = results_source(merge->first, NULL, &source, error);
    status = status == DMCLP_OK
                 ? results_write(&merge->output, &merge->run, source ? source_single(source) : NULL,
                                 next_row, merge, error)
                 : output_end(&merge->output, status, error);
    source_free(source);
    progress_clear(&merge->progress);
    return status;
}

dmclp_status merge_shards(char *const *paths, int32_t count, const char *output, bool force,
                          struct merge_counts *counts, struct error *error)
{
    *counts = (struct merge_counts){0};
    struct merge merge = {.scratch = -1, .counts = counts};
    dmclp_status status = survey(&merge, paths, count, error);
    if (status == DMCLP_OK)
        status = write_merged(&merge, output, force, error);
    for (int32_t index = 0; index < merge.shard_count; index++) {
        results_close(merge.shards[index].open);
        bytes_free(&merge.shards[index].view.held);
    }
    if (merge.scratch >= 0)
        close(merge.scratch);
    free(merge.shards);
    arena_free(&merge.row_memory);
    results_close(merge.first);
    return status;
}
