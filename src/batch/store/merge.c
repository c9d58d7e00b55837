/* The output takes its rows from the shards in turn. An array may have a thousand shards, and an
 * open result file takes megabytes. So the shards are first copied, one at a time, into a scratch
 * file of records, a stretch for each. */
#include "batch/store/merge.h"

#include "base/array.h"
#include "batch/process/progress.h"
#include "batch/process/signals.h"
#include "io/result/record.h"
#include "io/result/results.h"
#include "io/result/run_log.h"
#include "io/text/selection.h"

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { FULL_BUFFER = 1 << 18, READ_AHEAD = 1 << 13, MOST_NAMED = 20 };

/* The files of one selection. The parts are results of one run, apart from --instance and --shard.
 * The selections must not overlap, and each must have all of its shards. */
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

static dmclp_status check_kinship(struct merge_parts *parts, const char *path,
                                  const struct run_info *run, struct error *error)
{
    const struct arena_mark mark = parts->memory.top;
    const char *ours = identity_with_selection(parts->run.identity, NULL, &parts->memory);
    const char *theirs = identity_with_selection(run->identity, NULL, &parts->memory);
    if (!ours || !theirs)
        return error_memory(error);
    struct identity_difference difference;
    /* Common plans of different selections are plans for different groups. */
    if (identities_differ(ours, theirs, &difference) ||
        (run->edits.common && identities_differ(parts->run.identity, run->identity, &difference)))
        return error_set(error, DMCLP_E_INPUT,
                         "%s is foreign, a part of a different run than %s: %s is %s, and not %s; "
                         "leave it out",
                         path, parts->paths[0], difference.name, difference.second,
                         difference.first);
    arena_rewind(&parts->memory, mark);
    return DMCLP_OK;
}

static dmclp_status check_finished(const char *path, const struct run_info *run,
                                   struct error *error)
{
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
    return DMCLP_OK;
}

/* Finds the set of the run's selection, or starts it. */
static dmclp_status find_set(struct merge_parts *parts, const char *path,
                             const struct run_info *run, struct shard_set **found,
                             struct error *error)
{
    struct shard_set *fresh = &parts->sets[parts->set_count];
    *fresh = (struct shard_set){.first_path = path, .shards = run->shards};
    TRY(run_selection(run, &fresh->chosen, error));
    fresh->text = selection_text(&fresh->chosen, &parts->memory);
    *found = parts->sets;
    while (fresh->text && strcmp((*found)->text, fresh->text) != 0)
        ++*found;
    if (fresh->text && *found == fresh) {
        parts->set_count++;
        fresh->files = TAKE_ZEROS(&parts->memory, int32_t, run->shards);
    } else
        selection_free(&fresh->chosen);
    return parts->memory.failed ? error_memory(error) : DMCLP_OK;
}

static dmclp_status add_file(struct merge_parts *parts, int32_t file, const struct run_info *run,
                             struct error *error)
{
    const char *path = parts->paths[file];
    TRY(check_kinship(parts, path, run, error));
    struct shard_set *set;
    TRY(find_set(parts, path, run, &set, error));
    if (run->shards != set->shards)
        return error_set(error, DMCLP_E_INPUT,
                         "%s is foreign: it is shard %d/%d, but %s is one of %d; leave it out",
                         path, run->shard, run->shards, set->first_path, set->shards);
    TRY(check_finished(path, run, error));
    if (set->files[run->shard])
        return error_set(error, DMCLP_E_INPUT,
                         "shard %d/%d is repeated, as %s and as %s; give it once", run->shard,
                         run->shards, parts->paths[set->files[run->shard] - 1], path);
    set->files[run->shard] = file + 1;
    parts->run.starts += run->starts;
    parts->run.wall_seconds += run->wall_seconds;
    return DMCLP_OK;
}

static dmclp_status check_complete(const struct shard_set *set, struct error *error)
{
    char list[MOST_NAMED * 26 + 8] = "";
    int32_t missing = 0;
    for (int32_t shard = 0; shard < set->shards; shard++)
        if (!set->files[shard] && ++missing <= MOST_NAMED)
            snprintf(list + strlen(list), sizeof list - strlen(list), "%s%d/%d",
                     missing > 1 ? ", " : "", shard, set->shards);
    if (missing == 1)
        return error_set(error, DMCLP_E_INPUT,
                         "shard %s is missing beside %s; run --shard %s, and add its file", list,
                         set->first_path, list);
    if (missing > 1)
        return error_set(error, DMCLP_E_INPUT,
                         "beside %s, %d shards are missing: %s%s; run each with --shard, and add "
                         "their files",
                         set->first_path, missing, list, missing > MOST_NAMED ? ", ..." : "");
    return DMCLP_OK;
}

static dmclp_status refuse_overlap(const struct merge_parts *parts, int64_t number,
                                   struct error *error)
{
    const char *holders[2] = {"", ""};
    for (int32_t at = 0, found = 0; at < parts->set_count && found < 2; at++)
        if (selection_position(&parts->sets[at].chosen, number) >= 0)
            holders[found++] = parts->sets[at].first_path;
    return error_set(error, DMCLP_E_INPUT,
                     "the selections of %s and %s overlap, in instance %lld; to take the better of "
                     "each, run the whole with --reuse for both",
                     holders[0], holders[1], (long long)number);
}

static dmclp_status unite_sets(struct merge_parts *parts, struct error *error)
{
    size_t count = 0;
    for (int32_t at = 0; at < parts->set_count; at++)
        count += parts->sets[at].chosen.range_count;
    struct selection_range *ranges = TAKE(&parts->memory, struct selection_range, count);
    if (!ranges)
        return error_memory(error);
    for (size_t at = 0, used = 0; used < count; used += parts->sets[at++].chosen.range_count)
        memcpy(ranges + used, parts->sets[at].chosen.ranges,
               parts->sets[at].chosen.range_count * sizeof *ranges);
    if (!selection_of_ranges(ranges, count, &parts->chosen))
        return error_memory(error);
    for (size_t at = 1; at < count; at++)
        if (ranges[at].first <= ranges[at - 1].last)
            return refuse_overlap(parts, ranges[at].first, error);
    return DMCLP_OK;
}

/* A run of all instances names no selection. Only a sweep file tells how many there are. */
static bool has_whole_sweep(const struct merge_parts *parts)
{
    struct sweep sweep = {0};
    struct error ignored;
    const bool whole = parts->run.sweep_text &&
                       sweep_parse("", parts->run.sweep_text, &sweep, &ignored) == DMCLP_OK &&
                       sweep.cells * sweep.replicates == parts->chosen.count;
    sweep_free(&sweep);
    return whole;
}

static dmclp_status describe_union(struct merge_parts *parts, struct error *error)
{
    struct run_info *run = &parts->run;
    run->all_rows = parts->chosen.count * run->variants;
    run->edits.instances =
        has_whole_sweep(parts) ? NULL : selection_text(&parts->chosen, &parts->memory);
    run->identity = identity_with_selection(run->identity, run->edits.instances, &parts->memory);
    return parts->memory.failed ? error_memory(error) : DMCLP_OK;
}

/* Free the parts even on failure. */
static dmclp_status merge_parts_survey(struct merge_parts *parts, char *const *paths, int32_t count,
                                       struct error *error)
{
    *parts = (struct merge_parts){.paths = paths, .count = count};
    parts->sets = TAKE(&parts->memory, struct shard_set, count);
    if (!parts->sets)
        return error_memory(error);
    TRY(results_open(paths[0], &parts->first, error));
    struct run_info *run = &parts->run;
    *run = *results_info(parts->first);
    run->shard = run->starts = run->timed_ranks = 0;
    run->shards = 1;
    run->wall_seconds = 0;
    for (int32_t file = 0; file < count; file++) {
        struct results *part;
        TRY(results_open(paths[file], &part, error));
        const dmclp_status status = add_file(parts, file, results_info(part), error);
        results_close(part);
        TRY(status);
    }
    for (int32_t at = 0; at < parts->set_count; at++)
        TRY(check_complete(&parts->sets[at], error));
    TRY(unite_sets(parts, error));
    return parts->set_count > 1 ? describe_union(parts, error) : DMCLP_OK;
}

static void merge_parts_free(struct merge_parts *parts)
{
    for (int32_t at = 0; at < parts->set_count; at++)
        selection_free(&parts->sets[at].chosen);
    selection_free(&parts->chosen);
    arena_free(&parts->memory);
    results_close(parts->first);
}

/* The place among the paths of the file that has this row of the output. */
static int32_t merge_parts_file_of(struct merge_parts *parts, int64_t index)
{
    const int64_t number = selection_number(&parts->chosen, index / parts->run.variants);
    for (;; parts->latest_set = (parts->latest_set + 1) % parts->set_count) {
        const struct shard_set *set = &parts->sets[parts->latest_set];
        const int64_t position = selection_position(&set->chosen, number);
        if (position >= 0)
            return set->files[position % set->shards] - 1;
    }
}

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
