/* An open source's rows. */
#include "io/source/source_private.h"

enum source_kind source_kind(const struct source *source)
{
    return source->kind;
}

const char *source_path(const struct source *source)
{
    return source->path;
}

const struct source_edits *source_edits(const struct source *source)
{
    return &source->typed;
}

struct instance *source_single(const struct source *source)
{
    return source->single;
}

const struct labels *source_site_ids(const struct source *source)
{
    return source->single ? &source->single->site_ids : &source->dense.site_ids;
}

const char *source_sweep_text(const struct source *source)
{
    return source->sweep.text;
}

int64_t source_members(const struct source *source)
{
    return source->chosen.count * source->sweep.variants;
}

int32_t source_variants(const struct source *source)
{
    return source->sweep.variants;
}

int64_t source_number(const struct source *source, int64_t row)
{
    return selection_number(&source->chosen, row / source->sweep.variants);
}

int32_t source_parameter_count(const struct source *source)
{
    return source->parameter_count;
}

const struct parameter *source_parameter(const struct source *source, int32_t parameter)
{
    return &source->parameters[parameter]->parameter;
}

static int32_t variant_of(const struct source *source, int64_t row)
{
    return (int32_t)(row % source->sweep.variants);
}

int32_t source_choice(const struct source *source, int64_t row, int32_t parameter)
{
    return sweep_choice(&source->sweep, source->parameters[parameter], source_number(source, row),
                        variant_of(source, row));
}

int64_t source_replicates(const struct source *source)
{
    return source->sweep.replicates;
}

void source_options(const struct source *source, int64_t row, struct options *options)
{
    sweep_options(&source->sweep, variant_of(source, row), options);
}

bool source_sets_option(const struct source *source, int option)
{
    return sweep_key(&source->sweep, KEY_OPTION + option) != NULL;
}

bool source_k_varies(const struct source *source)
{
    const struct sweep *sweep = &source->sweep;
    if (!sweep->text || source->edits.k.count > 0)
        return source->shared_k_varies;
    for (size_t at = 0; at < source->chosen.range_count; at++) {
        const struct selection_range *range = &source->chosen.ranges[at];
        const int64_t last = range->last / sweep->replicates;
        for (int64_t cell = range->first / sweep->replicates; cell <= last; cell++)
            if (series_varies(sweep_recipe(sweep, cell * sweep->replicates).traits[TRAIT_K]))
                return true;
    }
    return false;
}

static dmclp_status make_unchecked(struct source *source, int64_t number,
                                   struct instance **instance, struct error *error)
{
    if (source->kind == SOURCE_SWEEP) {
        const struct recipe recipe = sweep_recipe(&source->sweep, number);
        return recipe_generate(&recipe, number % source->sweep.replicates, instance, error);
    }
    if (source->is_dense)
        return dense_load(&source->dense, number, instance, error);
    return store_load(&source->store, selection_position(&source->present, number), instance,
                      error);
}

dmclp_status source_make(struct source *source, int64_t number, struct instance **instance,
                         struct error *error)
{
    *instance = NULL;
    dmclp_status status = make_unchecked(source, number, instance, error);
    if (status == DMCLP_OK)
        status = edits_apply(&source->edits, *instance, error);
    if (status == DMCLP_OK)
        status = instance_check(*instance, error);
    if (status != DMCLP_OK) {
        instance_free(*instance);
        *instance = NULL;
    }
    return status;
}

dmclp_status source_load(struct source *source, int64_t row, const struct instance **instance,
                         struct error *error)
{
    struct instance *made = source->single;
    const dmclp_status status =
        made ? DMCLP_OK : source_make(source, source_number(source, row), &made, error);
    *instance = made;
    return status;
}

void source_release(const struct source *source, const struct instance *instance)
{
    if (instance != source->single)
        instance_free((struct instance *)instance);
}

dmclp_status source_make_single(struct source *source, struct error *error)
{
    if (source->single)
        return DMCLP_OK;
    if (source->chosen.count > 1)
        return error_set(error, DMCLP_E_INPUT, "%s has %lld instances, but just one is wanted here",
                         source->path, (long long)source->chosen.count);
    const int64_t number = source_number(source, 0);
    const dmclp_status status = source_make(source, number, &source->single, error);
    if (status == DMCLP_OK)
        source->kind = SOURCE_SINGLE;
    else
        error_locate(error, "%s, instance %lld", source->path, (long long)number);
    return status;
}

struct instance_size source_size(struct source *source, int64_t row)
{
    const int64_t number = source_number(source, row);
    if (source->single)
        return size_of_instance(source->single);
    if (source->kind == SOURCE_SWEEP) {
        const struct recipe recipe = sweep_recipe(&source->sweep, number);
        return recipe_size(&recipe);
    }
    return source->is_dense
               ? dense_size(&source->dense)
               : store_size(&source->store, selection_position(&source->present, number));
}
