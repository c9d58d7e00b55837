#include "io/source/source.h"

#include "io/text/text.h"
#include "model/rules.h"

#include <stdlib.h>
#include <string.h>

static dmclp_status begin(enum source_kind kind, const char *path, const struct source_edits *edits,
                          struct source **made, struct error *error)
{
    struct source *source = *made = calloc(1, sizeof *source);
    if (!source)
        return error_memory(error);
    source->kind = kind;
    source->sweep.replicates = source->sweep.variants = 1;
    struct arena *texts = &source->texts;
    source->path = arena_copy_text(texts, path);
    if (edits)
        source->typed = (struct source_edits){
            arena_copy_text(texts, edits->instances), arena_copy_text(texts, edits->k),
            arena_copy_text(texts, edits->times),     arena_copy_text(texts, edits->require),
            arena_copy_text(texts, edits->forbid),    arena_copy_text(texts, edits->start),
            arena_copy_text(texts, edits->common),    edits->any_k};
    return texts->failed ? error_memory(error)
                         : edit_options_parse(&source->typed, texts, &source->edits, error);
}

static dmclp_status add_range(struct selection *selection, int64_t first, int64_t last,
                              struct error *error)
{
    return selection_add(selection, first, last) ? DMCLP_OK : error_memory(error);
}

/* The first number of a range that the set lacks, or -1. */
static int64_t first_absent(const struct selection *set, const struct selection_range *range)
{
    int64_t low = range->first, high = range->last + 1;
    const int64_t start = selection_position(set, low);
    while (start >= 0 && low < high) {
        const int64_t middle = low + (high - low) / 2;
        if (selection_position(set, middle) - start == middle - range->first)
            low = middle + 1;
        else
            high = middle;
    }
    return low <= range->last ? low : -1;
}

static dmclp_status choose(struct source *source, struct error *error)
{
    const struct selection *present = &source->present;
    if (!source->typed.instances) {
        if (selection_number(present, present->count - 1) == present->count - 1)
            return add_range(&source->chosen, 0, present->count - 1, error);
        /* Without a selection, a result's instances are taken to count from 0. */
        source->typed.instances = selection_text(present, &source->texts);
        if (!source->typed.instances)
            return error_memory(error);
    }
    TRY(selection_parse(source->typed.instances, &source->chosen, error));
    for (size_t at = 0; at < source->chosen.range_count; at++) {
        const int64_t absent = first_absent(present, &source->chosen.ranges[at]);
        if (absent >= 0)
            return error_set(
                error, DMCLP_E_INPUT,
                "--instance: there is no instance %lld; the input has %lld, numbered from %lld to "
                "%lld",
                (long long)absent, (long long)present->count, (long long)present->ranges[0].first,
                (long long)selection_number(present, present->count - 1));
    }
    return DMCLP_OK;
}

static dmclp_status list_groups(struct source *source, struct error *error)
{
    for (struct instance_group group = {0}; (group = source_next_group(source, group)).count > 0;) {
        const int64_t number = source_group_member(source, group, 0);
        TRY(add_range(&source->groups, number, number, error));
    }
    return DMCLP_OK;
}

static dmclp_status finish(dmclp_status status, struct source **source, struct error *error)
{
    if (status == DMCLP_OK)
        status = choose(*source, error);
    if (status == DMCLP_OK && (*source)->typed.common)
        status = list_groups(*source, error);
    if (status != DMCLP_OK) {
        source_free(*source);
        *source = NULL;
    }
    return status;
}

static dmclp_status take_sweep(struct source *source, const char *name, const char *text,
                               struct error *error)
{
    struct sweep *sweep = &source->sweep;
    if (!(source->name = arena_copy_text(&source->texts, name)))
        return error_memory(error);
    TRY(sweep_parse(name, text, sweep, error));
    for (int32_t index = 0; index < sweep->key_count; index++)
        if (sweep->keys[index].parameter.value_count > 1)
            source->parameters[source->parameter_count++] = &sweep->keys[index];
    if (source->kind != SOURCE_SWEEP)
        return DMCLP_OK;
    return add_range(&source->present, 0, sweep->cells * sweep->replicates - 1, error);
}

dmclp_status source_of_sweep_text(const char *name, const char *text,
                                  const struct source_edits *edits, struct source **source,
                                  struct error *error)
{
    dmclp_status status = begin(SOURCE_SWEEP, NULL, edits, source, error);
    if (status == DMCLP_OK)
        status = take_sweep(*source, name, text, error);
    return finish(status, source, error);
}

dmclp_status source_open_sweep(const char *path, const struct source_edits *edits,
                               struct source **source, struct error *error)
{
    *source = NULL;
    if (h5_is_file(path))
        return error_set(error, DMCLP_E_INPUT,
                         "%s is an HDF5 file, not a sweep file; 'dmclp solve' reads instances, and "
                         "'dmclp report' results",
                         path);
    struct text text;
    TRY(text_read(path, MOST_SWEEP_BYTES, &text, error));
    const dmclp_status status = source_of_sweep_text(path, text.bytes, edits, source, error);
    free(text.bytes);
    if (status == DMCLP_OK)
        (*source)->path = (*source)->name;
    return status;
}

dmclp_status source_set_base(struct source *source, struct instance *base, struct error *error)
{
    source->base = base;
    TRY(sweep_check_cells(source->name, &source->sweep, base, error));
    /* The base may have been read without a k. With that of the first cell it is whole. */
    const struct edits first = {.k = sweep_scenario(&source->sweep, 0).edits.k};
    return edits_apply(&first, base, error);
}

/* Takes the instance over, even on failure. */
static dmclp_status begin_single(struct instance *instance, const char *number,
                                 const struct source_edits *edits, struct source **source,
                                 struct error *error)
{
    const dmclp_status status = begin(SOURCE_SINGLE, NULL, edits, source, error);
    if (status != DMCLP_OK) {
        instance_free(instance);
        return status;
    }
    (*source)->single = instance;
    TRY(edits_apply(&(*source)->edits, instance, error));
    TRY(instance_check(instance, error));
    return selection_parse(number, &(*source)->present, error);
}

dmclp_status source_of_instance(struct instance *instance, const struct source_edits *edits,
                                struct source **source, struct error *error)
{
    return finish(begin_single(instance, "0", edits, source, error), source, error);
}

dmclp_status source_of_member(struct instance *instance, const char *number, const char *sweep_text,
                              struct source **source, struct error *error)
{
    const struct source_edits edits = {.instances = number ? number : "0"};
    dmclp_status status = begin_single(instance, edits.instances, &edits, source, error);
    if (status == DMCLP_OK && sweep_text)
        status = take_sweep(*source, "its sweep", sweep_text, error);
    return finish(status, source, error);
}

/* A fault in what all members share is the file's or the command's, so nothing should run. */
static dmclp_status check_common(struct source *source, struct error *error)
{
    struct instance *common = NULL;
    dmclp_status status = dense_load_common(&source->dense, &common, error);
    if (status == DMCLP_OK)
        status = edits_apply(&source->edits, common, error);
    const bool knows_k =
        source->dense.skips_k || source->dense.form.places[DENSE_K][AXIS_MEMBER] < 0;
    if (status == DMCLP_OK && (knows_k || !source->typed.require))
        status = instance_check(common, error);
    source->shared_k_varies = status == DMCLP_OK && first_other_k(common->k, common->intervals) > 0;
    instance_free(common);
    return status;
}

static dmclp_status open_dense(struct source *source, const struct listener *listener,
                               struct error *error)
{
    const struct dense_form *form = &source->dense.form;
    char *format = h5_get_text(source->file, "format");
    const bool is_result = format && strncmp(format, "dmclp result", strlen("dmclp result")) == 0;
    free(format);
    if (is_result)
        return error_set(error, DMCLP_E_INPUT,
                         "it holds results, not instances; 'dmclp report' reads it");
    source->is_dense = true;
    TRY(dense_open(&source->dense, source->file, error));
    source->dense.skips_k = source->typed.k || source->typed.any_k;
    dense_tell_reading(&source->dense, source->path, listener);
    TRY(add_range(&source->present, 0, form->counts[AXIS_MEMBER] - 1, error));
    if (!form->is_ensemble)
        source->kind = SOURCE_SINGLE;
    return form->is_ensemble ? check_common(source, error) : DMCLP_OK;
}

/* Members differ in size, so an edit may suit only some. It must suit the first. */
static dmclp_status check_edits(struct source *source, struct error *error)
{
    const struct source_edits *edits = &source->typed;
    if (!edits->k && !edits->times && !edits->require && !edits->forbid && !edits->start)
        return DMCLP_OK;
    struct instance *first = NULL;
    dmclp_status status = source_read_stored(source, source_first_member(source, 0), &first, error);
    if (status == DMCLP_OK)
        status = edits_apply(&source->edits, first, error);
    source->shared_k_varies =
        status == DMCLP_OK && edits->k && first_other_k(first->k, first->intervals) > 0;
    instance_free(first);
    return status;
}

static dmclp_status open_store(struct source *source, struct error *error)
{
    TRY(store_open(&source->store, source->file, &source->present, error));
    const bool has_base = h5_has(source->file, BASE_GROUP);
    if (has_base)
        TRY(instance_read(source->file, BASE_GROUP, &source->base, error));
    char *text = h5_get_text(source->file, has_base ? SCENARIOS_ATTRIBUTE : "sweep");
    if (!text && source->present.count == 1)
        source->kind = SOURCE_SINGLE;
    const dmclp_status status = text ? take_sweep(source, "its sweep", text, error) : DMCLP_OK;
    free(text);
    if (status == DMCLP_OK && has_base)
        return sweep_check_cells("its sweep", &source->sweep, source->base, error);
    return status;
}

static void close_file(struct source *source)
{
    if (source->file <= 0)
        return;
    dense_close(&source->dense);
    store_close(&source->store);
    h5_close(source->file);
    source->file = 0;
}

static dmclp_status read_file(struct source *source, const struct listener *listener,
                              struct error *error)
{
    TRY(store_is_in(source->file) ? open_store(source, error)
                                  : open_dense(source, listener, error));
    source->is_rearranged = dense_is_rearranged(&source->dense);
    if (source->kind == SOURCE_ENSEMBLE)
        return DMCLP_OK;
    TRY(source_make(source, selection_number(&source->present, 0), &source->single, error));
    close_file(source);
    return DMCLP_OK;
}

/* The members of a sweep's cell are alike, but those of the user's own ensemble may not be. They
 * make one group, so a fault in any of them leaves nothing to run. */
static dmclp_status measure_stack(struct source *source, struct error *error)
{
    const struct instance *stacked;
    TRY(error_at(error, source_load(source, 0, &stacked, error), "%s", source->path));
    source->stack_size = size_of_instance(stacked);
    source_release(source, stacked);
    return DMCLP_OK;
}

dmclp_status source_open_hdf5(const char *path, const struct source_edits *edits,
                              const struct listener *listener, struct source **source,
                              struct error *error)
{
    dmclp_status status = begin(SOURCE_ENSEMBLE, path, edits, source, error);
    if (status == DMCLP_OK)
        status = h5_open(path, &(*source)->file, error);
    if (status == DMCLP_OK)
        status = error_at(error, read_file(*source, listener, error), "%s", path);
    TRY(finish(status, source, error));
    if ((*source)->kind == SOURCE_SINGLE)
        return DMCLP_OK;
    status = (*source)->is_dense ? DMCLP_OK : check_edits(*source, error);
    if (status == DMCLP_OK && (*source)->typed.common && !(*source)->sweep.text)
        status = measure_stack(*source, error);
    return status == DMCLP_OK ? status : finish(status, source, error);
}

/* Leaves *base NULL if the file has neither group. */
static dmclp_status read_kept_base(const char *path, const char *group, struct instance **base,
                                   struct error *error)
{
    hid_t file;
    TRY(h5_open(path, &file, error));
    const char *name = h5_has(file, group) ? group : store_is_in(file) ? BASE_GROUP : NULL;
    const dmclp_status status =
        name && h5_has(file, name) ? instance_read(file, name, base, error) : DMCLP_OK;
    h5_close(file);
    return error_at(error, status, "%s", path);
}

dmclp_status source_read_base(const char *path, const char *group, const struct source_edits *edits,
                              const struct listener *listener, struct instance **base,
                              struct error *error)
{
    struct source *source;
    struct instance *kept = NULL;
    TRY(read_kept_base(path, group, &kept, error));
    TRY(kept ? source_of_instance(kept, edits, &source, error)
             : source_open_hdf5(path, edits, listener, &source, error));
    *base = source->single;
    source->single = NULL;
    source_free(source);
    if (!*base)
        return error_set(
            error, DMCLP_E_INPUT,
            "%s is an ensemble, but scenarios vary one instance; store one with 'dmclp "
            "import --instance'",
            path);
    return DMCLP_OK;
}

void source_free(struct source *source)
{
    if (!source)
        return;
    instance_free(source->single);
    instance_free(source->base);
    close_file(source);
    selection_free(&source->groups);
    sweep_free(&source->sweep);
    selection_free(&source->present);
    selection_free(&source->chosen);
    arena_free(&source->texts);
    free(source);
}
