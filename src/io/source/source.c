/* An open source's rows. */
#include "io/source/source.h"

#include "base/array.h"
#include "model/rules.h"

/* The instance whose labels hold for all, or NULL. */
static const struct instance *labelled(const struct source *source)
{
    return source_embedded(source) ? source_embedded(source) : source->store.shared;
}

const struct labels *source_site_ids(const struct source *source)
{
    return labelled(source) ? &labelled(source)->site_ids : &source->dense.site_ids;
}

const struct labels *source_interval_names(const struct source *source)
{
    return labelled(source) ? &labelled(source)->interval_names : &source->dense.interval_names;
}

const struct instance *source_embedded(const struct source *source)
{
    return source->single ? source->single : source->base;
}

static const struct selection *row_numbers(const struct source *source)
{
    return source->typed.common ? &source->groups : &source->chosen;
}

int64_t source_rows(const struct source *source)
{
    return row_numbers(source)->count * source->sweep.variants;
}

int64_t source_number(const struct source *source, int64_t row)
{
    return source->typed.common ? row / source->sweep.variants : source_first_member(source, row);
}

int64_t source_first_member(const struct source *source, int64_t row)
{
    return selection_number(row_numbers(source), row / source->sweep.variants);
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
    return sweep_choice(&source->sweep, source->parameters[parameter],
                        source_first_member(source, row), variant_of(source, row));
}

int64_t source_replicates(const struct source *source)
{
    return source->typed.common ? 1 : source->sweep.replicates;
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
    if (source->base && !sweep_key(sweep, (enum key_kind)TRAIT_K))
        return first_other_k(source->base->k, source->base->intervals) > 0;
    for (size_t at = 0; at < source->chosen.range_count; at++) {
        const struct selection_range *range = &source->chosen.ranges[at];
        const int64_t last = range->last / sweep->replicates;
        for (int64_t cell = range->first / sweep->replicates; cell <= last; cell++)
            if (series_varies(sweep_recipe(sweep, cell * sweep->replicates).traits[TRAIT_K]))
                return true;
    }
    return false;
}

/* How many chosen instances have a lower number. */
static int64_t chosen_below(const struct source *source, int64_t number)
{
    int64_t low = 0, high = source->chosen.count;
    while (low < high) {
        const int64_t middle = low + (high - low) / 2;
        if (selection_number(&source->chosen, middle) < number)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

struct instance_group source_group(const struct source *source, int64_t number)
{
    if (!source->sweep.text)
        return (struct instance_group){0, source->chosen.count};
    const int64_t start = number - number % source->sweep.replicates;
    const int64_t first = chosen_below(source, start);
    const int64_t end = start + MIN(source->sweep.replicates, INT64_MAX - start);
    return (struct instance_group){first, chosen_below(source, end) - first};
}

struct instance_group source_next_group(const struct source *source, struct instance_group group)
{
    const int64_t next = group.first + group.count;
    return next < source->chosen.count
               ? source_group(source, selection_number(&source->chosen, next))
               : (struct instance_group){next, 0};
}

int64_t source_group_member(const struct source *source, struct instance_group group, int64_t at)
{
    return selection_number(&source->chosen, group.first + at);
}

/* An instance that cannot fit in memory fails at once, and alone. */
static dmclp_status check_draws(const struct sweep *sweep, int64_t number, struct error *error)
{
    const struct recipe recipe = sweep_recipe(sweep, number);
    struct error other;
    const dmclp_status status = recipe_check_draws(&recipe, error);
    return status == DMCLP_OK || size_check_memory(recipe_size(&recipe).bytes, &other) != DMCLP_OK
               ? DMCLP_OK
               : status;
}

dmclp_status source_review_sweep(const struct source *source, const struct listener *listener,
                                 struct error *error)
{
    const struct sweep *sweep = &source->sweep;
    for (struct instance_group group = {0};
         !sweep->varies_input && (group = source_next_group(source, group)).count > 0;) {
        const int64_t number = source_group_member(source, group, 0);
        if (check_draws(sweep, number, error) != DMCLP_OK) {
            sweep_locate(source->name, sweep, number, error);
            return DMCLP_E_INPUT;
        }
    }
    sweep_warn_of_repeats(source->name, sweep, source->base, listener);
    return DMCLP_OK;
}
