/* The grid of a sweep file. */
#include "io/sweep/sweep.h"

#include "base/array.h"
#include "base/hash.h"
#include "io/text/text.h"

#include <stdio.h>
#include <string.h>

const struct sweep_key *sweep_key(const struct sweep *sweep, enum key_kind kind)
{
    for (int32_t index = 0; index < sweep->key_count; index++)
        if (sweep->keys[index].kind == kind)
            return &sweep->keys[index];
    return NULL;
}

int32_t sweep_choice(const struct sweep *sweep, const struct sweep_key *key, int64_t number,
                     int32_t variant)
{
    if (key->parameter.value_count == 1)
        return 0;
    const int64_t place = key->parameter.is_option ? variant : number / sweep->replicates;
    return (int32_t)(place / key->stride % key->parameter.value_count);
}

/* Without a key for it, the number of intervals is what the colons show. */
static int32_t implied_intervals(const struct recipe *recipe)
{
    if (recipe->times.count > 0)
        return recipe->times.count - 1;
    int32_t intervals = 1;
    for (enum trait trait = 0; trait < TRAIT_COUNT; trait++)
        intervals = MAX(intervals, recipe->traits[trait].count);
    return intervals;
}

struct recipe sweep_recipe(const struct sweep *sweep, int64_t number)
{
    int64_t wholes[KEY_COUNT] = {[KEY_SEED] = 1};
    struct recipe recipe = {0};
    for (const struct sweep_key *key = sweep->keys; key < sweep->keys + sweep->key_count; key++) {
        const struct key_value *value = &key->values[sweep_choice(sweep, key, number, 0)];
        wholes[key->kind] = value->whole;
        if (key->kind == KEY_TIMES)
            recipe.times = value->series;
        else if (key->kind < KEY_FAMILY)
            recipe.traits[key->kind] = value->series;
    }
    recipe.family = (enum family)wholes[KEY_FAMILY];
    recipe.sites_are_points = wholes[KEY_SITES] == SITES_ARE_POINTS;
    recipe.points = (int32_t)wholes[KEY_POINTS];
    recipe.sites = recipe.sites_are_points ? recipe.points : (int32_t)wholes[KEY_SITES];
    recipe.intervals =
        wholes[KEY_INTERVALS] > 0 ? (int32_t)wholes[KEY_INTERVALS] : implied_intervals(&recipe);
    recipe.seed = wholes[KEY_SEED];
    return recipe;
}

void sweep_options(const struct sweep *sweep, int32_t variant, struct options *options)
{
    struct error unused; /* each value was tried when it was read */
    for (const struct sweep_key *key = sweep->keys; key < sweep->keys + sweep->key_count; key++)
        if (key->parameter.is_option)
            options_set(options, key->parameter.name,
                        key->parameter.values[sweep_choice(sweep, key, 0, variant)], &unused);
}

uint64_t sweep_hash(const struct sweep *sweep)
{
    uint64_t hash = GENERATOR_VERSION;
    for (const struct sweep_key *key = sweep->keys; key < sweep->keys + sweep->key_count; key++) {
        hash = hash_bytes(hash, key->parameter.name, strlen(key->parameter.name));
        for (int32_t index = 0; index < key->parameter.value_count; index++)
            hash = hash_mix(hash_step(hash, key->values[index].hash));
    }
    return hash;
}

static dmclp_status read_lines(const char *name, char *cursor, struct sweep *sweep,
                               struct error *error)
{
    int32_t number = 0;
    for (char *line; (line = text_next_line(&cursor));) {
        const dmclp_status status = sweep_read_line(sweep, line, ++number, error);
        if (status != DMCLP_OK) {
            error_locate(error, "%s:%d", name, number);
            return status;
        }
    }
    return DMCLP_OK;
}

static bool any_family_uses(const struct sweep_key *families, enum trait trait)
{
    for (int32_t index = 0; index < families->parameter.value_count; index++)
        if (family_uses((enum family)families->values[index].whole, trait))
            return true;
    return false;
}

static dmclp_status check_keys(const char *name, const struct sweep *sweep, struct error *error)
{
    const struct sweep_key *families = sweep_key(sweep, KEY_FAMILY);
    const char *missing = !families                       ? "family = uniform"
                          : !sweep_key(sweep, KEY_SITES)  ? "sites = 20"
                          : !sweep_key(sweep, KEY_POINTS) ? "points = 100"
                                                          : NULL;
    if (missing)
        return error_set(error, DMCLP_E_INPUT, "%s: a key is missing; add a line such as '%s'",
                         name, missing);
    for (const struct sweep_key *key = sweep->keys; key < sweep->keys + sweep->key_count; key++)
        if (key->kind < KEY_FAMILY && !any_family_uses(families, (enum trait)key->kind))
            return error_set(error, DMCLP_E_INPUT,
                             "%s:%d: %s means nothing to the family %s; remove the line, or "
                             "change the family",
                             name, key->line, key->parameter.name, families->parameter.values[0]);
    return DMCLP_OK;
}

/* The last key changes fastest. */
static dmclp_status count_grid(const char *name, struct sweep *sweep, struct error *error)
{
    double cells = 1, variants = 1;
    for (int32_t index = sweep->key_count - 1; index >= 0; index--) {
        struct sweep_key *key = &sweep->keys[index];
        double *count = key->parameter.is_option ? &variants : &cells;
        key->stride = (int64_t)MIN(*count, MOST_SWEEP_CELLS);
        *count *= key->parameter.value_count;
    }
    const struct sweep_key *replicates = sweep_key(sweep, KEY_REPLICATES);
    sweep->replicates = replicates ? replicates->values[0].whole : 1;
    if (cells > MOST_SWEEP_CELLS || variants > MOST_SWEEP_VARIANTS ||
        cells * variants * (double)sweep->replicates > MOST_SWEEP_ROWS)
        return error_set(error, DMCLP_E_INPUT,
                         "%s: the grid is too large, with %.15g combinations of parameters (the "
                         "limit is %d), %.15g of solver options (%d) and %.15g solves in all "
                         "(%d); split it",
                         name, cells, MOST_SWEEP_CELLS, variants, MOST_SWEEP_VARIANTS,
                         cells * variants * (double)sweep->replicates, MOST_SWEEP_ROWS);
    sweep->cells = (int64_t)cells;
    sweep->variants = (int32_t)variants;
    return DMCLP_OK;
}

static void locate_cell(const char *name, const struct sweep *sweep, int64_t number,
                        struct error *error)
{
    char values[400] = "";
    for (const struct sweep_key *key = sweep->keys; key < sweep->keys + sweep->key_count; key++) {
        const size_t used = strlen(values);
        if (key->parameter.value_count > 1 && !key->parameter.is_option)
            snprintf(values + used, sizeof values - used, ", %s%s = %.40s", used ? "" : "where ",
                     key->parameter.name,
                     key->parameter.values[sweep_choice(sweep, key, number, 0)]);
    }
    error_locate(error, "%s%s", name, values);
}

static dmclp_status check_cells(const char *name, const struct sweep *sweep, struct error *error)
{
    for (int64_t cell = 0; cell < sweep->cells; cell++) {
        const struct recipe recipe = sweep_recipe(sweep, cell * sweep->replicates);
        if (recipe_check(&recipe, error) != DMCLP_OK) {
            locate_cell(name, sweep, cell * sweep->replicates, error);
            return DMCLP_E_INPUT;
        }
    }
    return DMCLP_OK;
}

dmclp_status sweep_parse(const char *name, const char *text, struct sweep *sweep,
                         struct error *error)
{
    *sweep = (struct sweep){0};
    const size_t size = strlen(text) + 1;
    char *whole = TAKE(&sweep->arena, char, size), *pieces = TAKE(&sweep->arena, char, size);
    if (sweep->arena.failed)
        return error_memory(error);
    sweep->text = memcpy(whole, text, size);
    TRY(read_lines(name, memcpy(pieces, text, size), sweep, error));
    TRY(check_keys(name, sweep, error));
    TRY(count_grid(name, sweep, error));
    return check_cells(name, sweep, error);
}

void sweep_free(struct sweep *sweep)
{
    arena_free(&sweep->arena);
    *sweep = (struct sweep){0};
}
