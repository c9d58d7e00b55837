/* From a row's number to its instance: drawn, read, or stacked from a group. */
#include "io/source/source.h"

#include "base/array.h"
#include "model/stack.h"

#include <math.h>
#include <stdlib.h>

/* Sites that fail leave most points' degrees as they were, so such a stack grows slowly. */
enum { MOST_GROWTH_BY_FAILURE = 16 };

void source_heed(struct source *source, const atomic_int *stop)
{
    source->stop = stop;
}

static dmclp_status draw(const struct source *source, int64_t number, const atomic_int *stop,
                         struct instance **instance, struct error *error)
{
    const struct sweep *sweep = &source->sweep;
    const int64_t replicate = number % sweep->replicates;
    if (!sweep->varies_input) {
        const struct recipe recipe = sweep_recipe(sweep, number);
        return recipe_generate(&recipe, replicate, stop, instance, error);
    }
    if (!source->base)
        return error_set(error, DMCLP_E_INPUT, "the sweep has no family, and no input to vary");
    const struct scenario scenario = sweep_scenario(sweep, number);
    return scenario_draw(&scenario, source->base, replicate, stop, instance, error);
}

dmclp_status source_read_stored(struct source *source, int64_t number, struct instance **instance,
                                struct error *error)
{
    TRY(store_load(&source->store, selection_position(&source->present, number), instance, error));
    const struct instance *base = source->base;
    if (!base || source->present.count == 1)
        return DMCLP_OK;
    if ((*instance)->sites != base->sites || (*instance)->points != base->points ||
        (*instance)->intervals != base->intervals)
        return error_set(error, DMCLP_E_INPUT,
                         "its size is not that of '" BASE_GROUP "'; generate the file again");
    if (!instance_share_details(*instance, base))
        return error_memory(error);
    (*instance)->reach = (struct reach){0}; /* the scenario's radii may be others */
    return DMCLP_OK;
}

/* Frees what a step that failed has left. */
static dmclp_status edit_and_check(const struct source *source, dmclp_status status,
                                   struct instance **instance, struct error *error)
{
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

dmclp_status source_make(struct source *source, int64_t number, struct instance **instance,
                         struct error *error)
{
    *instance = NULL;
    const dmclp_status status =
        source->kind == SOURCE_SWEEP ? draw(source, number, source->stop, instance, error)
        : source->is_dense           ? dense_load(&source->dense, number, instance, error)
                                     : source_read_stored(source, number, instance, error);
    return edit_and_check(source, status, instance, error);
}

/* A family draws new places for each member, so those of the first say nothing of the group. */
dmclp_status source_make_typical(struct source *source, int64_t row, struct instance **instance,
                                 struct error *error)
{
    const int64_t number = source_first_member(source, row);
    if (source->base) {
        struct scenario scenario = sweep_scenario(&source->sweep, number);
        scenario.weight_noise = scenario.degree_noise = scenario.failure = 0;
        const dmclp_status status =
            scenario_draw(&scenario, source->base, 0, source->stop, instance, error);
        return edit_and_check(source, status, instance, error);
    }
    TRY(source_make(source, number, instance, error));
    if (source->sweep.text && source_group(source, number).count > 1) {
        free((*instance)->geometry.sites);
        free((*instance)->geometry.points);
        (*instance)->geometry = (struct geometry){0};
    }
    return DMCLP_OK;
}

static dmclp_status stack_member(struct source *source, int64_t number,
                                 struct instance_stack *stack, struct error *error)
{
    TRY(stop_check(source->stop, error));
    struct instance *member;
    dmclp_status status = source_make(source, number, &member, error);
    if (status == DMCLP_OK)
        status = stack_add(stack, member, error);
    return error_at(error, status, "instance %lld", (long long)number);
}

dmclp_status source_stack(struct source *source, int64_t row, double most_degrees,
                          struct group_stack *stacked, struct error *error)
{
    const struct instance_group group = source_group(source, source_first_member(source, row));
    struct instance_stack stack = {0};
    dmclp_status status = DMCLP_OK;
    while (status == DMCLP_OK && stack.members < group.count &&
           stack_added_degrees(&stack) <= most_degrees)
        status =
            stack_member(source, source_group_member(source, group, stack.members), &stack, error);
    *stacked = (struct group_stack){NULL, (double)stack.members / (double)group.count,
                                    stack.first ? stack.first->points : 0};
    if (status == DMCLP_OK)
        status = stack_finish(&stack, &stacked->instance, error);
    stack_free(&stack);
    return status;
}

static dmclp_status make_row(struct source *source, int64_t row, struct instance **instance,
                             struct error *error)
{
    if (!source->typed.common)
        return source_make(source, source_first_member(source, row), instance, error);
    struct group_stack stacked;
    TRY(source_stack(source, row, INFINITY, &stacked, error));
    *instance = stacked.instance;
    return DMCLP_OK;
}

dmclp_status source_load(struct source *source, int64_t row, const struct instance **instance,
                         struct error *error)
{
    struct instance *made = source->single;
    const dmclp_status status = made ? DMCLP_OK : make_row(source, row, &made, error);
    *instance = made;
    return status;
}

dmclp_status source_load_member(struct source *source, int64_t number, const atomic_int *stop,
                                const struct instance **instance, struct error *error)
{
    struct instance *made = source->single;
    dmclp_status status = DMCLP_OK;
    if (!made && source->kind == SOURCE_SWEEP)
        status = edit_and_check(source, draw(source, number, stop, &made, error), &made, error);
    else if (!made) {
#pragma omp critical(dmclp_hdf5)
        status = source_make(source, number, &made, error);
    }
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
    const int64_t count = source_rows(source) / source->sweep.variants;
    if (count > 1)
        return error_set(error, DMCLP_E_INPUT, "%s has %lld instances, but just one is wanted here",
                         source->path, (long long)count);
    const dmclp_status status = make_row(source, 0, &source->single, error);
    if (status == DMCLP_OK)
        source->kind = SOURCE_SINGLE;
    if (status == DMCLP_OK || source->typed.common)
        return error_at(error, status, "%s", source->path);
    return error_at(error, status, "%s, instance %lld", source->path,
                    (long long)source_number(source, 0));
}

static struct instance_size member_size(struct source *source, int64_t number)
{
    if (source->kind != SOURCE_SWEEP)
        return source->is_dense
                   ? dense_size(&source->dense)
                   : store_size(&source->store, selection_position(&source->present, number));
    if (!source->sweep.varies_input) {
        const struct recipe recipe = sweep_recipe(&source->sweep, number);
        return recipe_size(&recipe);
    }
    const struct scenario scenario = sweep_scenario(&source->sweep, number);
    return source->base ? scenario_size(&scenario, source->base) : (struct instance_size){0};
}

/* About how many times as many points a group's stack has as one member. */
static double stack_growth(const struct source *source, int64_t number)
{
    const double members = (double)source_group(source, number).count;
    if (!source->base)
        return members;
    struct scenario scenario = sweep_scenario(&source->sweep, number);
    const bool fails = scenario.failure > 0;
    scenario.failure = 0;
    if (scenario_has_random_degrees(&scenario, source->base))
        return members;
    return fails ? MIN(members, MOST_GROWTH_BY_FAILURE) : 1;
}

struct instance_size source_size(struct source *source, int64_t row)
{
    if (source->single)
        return size_of_instance(source->single);
    if (source->stack_size.bytes > 0)
        return source->stack_size;
    const int64_t number = source_first_member(source, row);
    struct instance_size size = member_size(source, number);
    const double growth = source->typed.common ? stack_growth(source, number) : 1;
    size.points *= growth;
    size.rows *= growth;
    size.entries *= growth;
    size.bytes *= growth;
    size.has_start |= source->typed.start != NULL;
    return size;
}
