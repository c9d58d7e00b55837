#include "report/stats/reading.h"

#include "base/array.h"
#include "io/text/output_file.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

static int64_t last_chosen(const struct reading *reading)
{
    const struct selection *chosen = &reading->chosen;
    return chosen->count > 0 ? selection_number(chosen, chosen->count - 1) : INT64_MAX;
}

/* From the run's description, as its rows may be too many to look through or yet to come. */
static dmclp_status check_chosen(const struct reading *reading, struct error *error)
{
    const struct run_info *run = reading->run;
    struct selection solved = {0};
    const char *selection = run->edits.common ? NULL : run->edits.instances;
    if (selection)
        TRY(selection_parse(selection, &solved, error));
    int64_t absent = -1;
    bool in_shard = reading->chosen.count == 0;
    for (int64_t at = 0; at < reading->chosen.count && absent < 0; at++) {
        const int64_t number = selection_number(&reading->chosen, at);
        const int64_t position = solved.count > 0 ? selection_position(&solved, number) : number;
        if (position < 0 || position >= run->all_rows / run->variants)
            absent = number;
        else
            in_shard |= run_row_position(run, position * run->variants) >= 0;
    }
    selection_free(&solved);
    if (absent < 0 && !in_shard)
        return error_set(error, DMCLP_E_INPUT,
                         "%s is shard %d/%d, and has none of the chosen instances; 'dmclp merge' "
                         "joins the shards",
                         reading->path, run->shard, run->shards);
    if (absent < 0)
        return DMCLP_OK;
    return error_set(
        error, DMCLP_E_INPUT, "%s has no instance %" PRId64 "; it has %s", reading->path, absent,
        selection ? selection : phrase("0 to %" PRId64, run->all_rows / run->variants - 1).text);
}

static dmclp_status choose_unproven(struct reading *reading, struct error *error)
{
    for (const struct result_row *row;;) {
        TRY(results_next(reading->results, &row, error));
        if (!row)
            return DMCLP_OK;
        if (row->totals.outcome != DMCLP_OPTIMAL &&
            !selection_add(&reading->chosen, row->instance, row->instance))
            return error_memory(error);
    }
}

static bool is_chosen(const struct reading *reading, const struct result_row *row)
{
    if (reading->only_unproven)
        return row->totals.outcome != DMCLP_OPTIMAL;
    return !reading->chosen.count || selection_position(&reading->chosen, row->instance) >= 0;
}

static struct phrase list_noise(const struct sweep *sweep)
{
    enum { MOST_VALUES = 5 };
    struct phrase list = {""};
    for (enum key_kind kind = KEY_WEIGHT_NOISE; kind <= KEY_FAILURE; kind++) {
        const struct sweep_key *key = sweep_key(sweep, kind);
        if (!key || sweep_key_range(key).most == 0)
            continue;
        const struct parameter *parameter = &key->parameter;
        list = phrase("%s%s%s =", list.text, list.text[0] ? "; " : "", parameter->name);
        for (int32_t at = 0; at < MIN(parameter->value_count, MOST_VALUES); at++)
            list = phrase("%s%s %s", list.text, at > 0 ? "," : "",
                          readable_name(parameter->values[at], 8).text);
        if (parameter->value_count > MOST_VALUES)
            list = phrase("%s, ...", list.text);
    }
    return list;
}

/* A sweep file that is now refused still has results to report. */
static dmclp_status read_sweep(struct reading *reading, struct error *error)
{
    if (!reading->run->sweep_text)
        return DMCLP_OK;
    struct sweep sweep = {0};
    const dmclp_status status = sweep_parse(reading->path, reading->run->sweep_text, &sweep, error);
    reading->has_family = sweep_key(&sweep, KEY_FAMILY);
    reading->is_paired = status != DMCLP_OK || sweep_is_paired(&sweep);
    if (status == DMCLP_OK && !reading->run->edits.common)
        reading->noise = list_noise(&sweep);
    sweep_free(&sweep);
    return status == DMCLP_E_MEMORY ? status : DMCLP_OK;
}

dmclp_status reading_open(struct reading *reading, const char *path, const char *moved,
                          const char *instances, struct error *error)
{
    *reading = (struct reading){.path = path, .moved = moved, .shows_progress = true};
    reading->only_unproven = instances && strcmp(instances, "unproven") == 0;
    if (instances && !reading->only_unproven)
        TRY(selection_parse(instances, &reading->chosen, error));
    TRY(results_open(path, &reading->results, error));
    reading->run = results_info(reading->results);
    TRY(read_sweep(reading, error));
    return reading->only_unproven ? choose_unproven(reading, error) : check_chosen(reading, error);
}

static void unload(struct reading *reading)
{
    if (reading->instance)
        source_release(reading->source, reading->instance);
    reading->instance = NULL;
}

void reading_close(struct reading *reading)
{
    progress_clear(&reading->progress);
    unload(reading);
    arena_free(&reading->group_memory);
    arena_free(&reading->memory);
    arena_free(&reading->scratch);
    source_free(reading->source);
    results_close(reading->results);
    selection_free(&reading->chosen);
}

void reading_start(struct reading *reading)
{
    results_rewind(reading->results);
    reading->status = DMCLP_OK;
    reading->rows_read = 0;
    reading->solving_seconds = reading->cpu_seconds = 0;
    reading->progress = progress_start("results read", 0, reading->run->rows_done);
}

/* A row's own wall time would include the waits between its intervals. */
static void add_times(struct reading *reading, const struct result_row *row)
{
    if (isnan(row->totals.cpu_seconds))
        return;
    reading->cpu_seconds += row->totals.cpu_seconds;
    for (int32_t s = 0; s < row->intervals; s++)
        reading->solving_seconds += row->results[s].seconds;
}

const struct result_row *reading_next(struct reading *reading, struct error *error)
{
    const struct result_row *row;
    while ((reading->status = results_next(reading->results, &row, error)) == DMCLP_OK && row &&
           row->instance <= last_chosen(reading)) {
        if (reading->shows_progress)
            progress_update(&reading->progress, ++reading->rows_read);
        if (is_chosen(reading, row)) {
            add_times(reading, row);
            return row;
        }
    }
    progress_clear(&reading->progress);
    return NULL;
}

dmclp_status reading_visit(struct reading *reading, row_visitor *visit, void *user,
                           struct error *error)
{
    reading_start(reading);
    for (const struct result_row *row; (row = reading_next(reading, error));)
        TRY(visit(user, row, error));
    return reading->status;
}

dmclp_status reading_open_source(struct reading *reading, struct error *error)
{
    return reading->source
               ? DMCLP_OK
               : results_source(reading->results, reading->moved, &reading->source, error);
}

static dmclp_status load(struct reading *reading, int64_t index, struct error *error)
{
    if (!reading->run->edits.common)
        return source_load(reading->source, index, &reading->instance, error);
    struct instance *typical;
    TRY(source_make_typical(reading->source, index, &typical, error));
    reading->instance = typical;
    return DMCLP_OK;
}

dmclp_status reading_load(struct reading *reading, const struct result_row *row,
                          struct error *error)
{
    TRY(reading_open_source(reading, error));
    const bool exists = row->index >= 0 && row->index < source_rows(reading->source);
    if (exists && (!reading->instance || reading->loaded != row->instance)) {
        unload(reading);
        reading->loaded = row->instance;
        TRY(load(reading, row->index, error));
    }
    const struct instance *instance = reading->instance;
    if (exists && instance->sites == row->sites &&
        (instance->points == row->points || reading->run->edits.common) &&
        instance->intervals == row->intervals)
        return DMCLP_OK;
    return error_set(error, DMCLP_E_INPUT,
                     "%s: the result of instance %" PRId64 " does not fit the input; "
                     "'dmclp verify' says how",
                     reading->path, row->instance);
}

/* The members of a user's own ensemble are the replicates of one cell. */
struct grid_place reading_place(const struct reading *reading, int64_t instance)
{
    const struct run_info *run = reading->run;
    const int64_t replicates = run->sweep_text || run->edits.common ? run->replicates : INT64_MAX;
    return (struct grid_place){instance / replicates, instance % replicates, replicates,
                               reading->is_paired};
}

struct phrase reading_starvation(const struct reading *reading)
{
    const double share = reading->cpu_seconds / reading->solving_seconds;
    if (reading->solving_seconds < LEAST_JUDGED_SECONDS || share >= LEAST_CPU_SHARE)
        return phrase("%s", "");
    return phrase("%s did not get its cores: the CPU time was %s of the time spent solving, so its "
                  "wall times say little. Check the binding, and for other work on the nodes.",
                  readable_name(reading->path, LONGEST_SENTENCE).text,
                  readable_percent(100 * share).text);
}

bool reading_has_one_instance(const struct reading *reading)
{
    if (reading->only_unproven)
        return reading->chosen.count == 1;
    return reading->chosen.count == 1 || reading->run->all_rows == reading->run->variants;
}

dmclp_status reading_best_row(struct reading *reading, const struct result_row **row,
                              struct error *error)
{
    int64_t index = 0;
    double best = -INFINITY;
    reading_start(reading);
    while (reading->run->variants > 1 && (*row = reading_next(reading, error))) {
        const double objective = (*row)->failure ? -1 : (*row)->totals.objective;
        if (objective > best || (objective == best && (*row)->totals.outcome == DMCLP_OPTIMAL)) {
            index = (*row)->index;
            best = objective;
        }
    }
    TRY(reading->status);
    reading_start(reading);
    do
        *row = reading_next(reading, error);
    while (*row && (*row)->index < index);
    progress_clear(&reading->progress);
    return reading->status;
}

dmclp_status reading_check_output(const struct reading *reading, const char *path,
                                  struct error *error)
{
    const char *inputs[] = {reading->path, reading->moved, reading->run->input_path};
    for (size_t at = 0; at < COUNT_OF(inputs); at++)
        if (inputs[at] && is_same_file(path, inputs[at]))
            return error_set(error, DMCLP_E_INPUT,
                             "%s is the result or its input; give the report another name", path);
    return DMCLP_OK;
}
