/* The grid of a sweep file. */
#include "io/sweep/sweep.h"

#include "base/array.h"
#include "base/hash.h"
#include "base/number.h"
#include "io/text/text.h"

#include <math.h>
#include <string.h>

enum { DEFAULT_SEED = 1 };

/* The families lie in the unit square. */
static const double MOST_FAMILY_RADIUS = 1000;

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
    int64_t wholes[KEY_COUNT] = {[KEY_SEED] = DEFAULT_SEED};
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
    recipe.paired = wholes[KEY_PAIRED];
    recipe.seed = wholes[KEY_SEED];
    return recipe;
}

static const struct key_value *value_of(const struct sweep *sweep, int kind, int64_t number)
{
    const struct sweep_key *key = sweep_key(sweep, (enum key_kind)kind);
    return key ? &key->values[sweep_choice(sweep, key, number, 0)] : NULL;
}

static struct series series_of(const struct sweep *sweep, int kind, int64_t number)
{
    const struct key_value *value = value_of(sweep, kind, number);
    return value ? value->series : (struct series){0};
}

static double amount_of(const struct sweep *sweep, int kind, int64_t number)
{
    const struct series series = series_of(sweep, kind, number);
    return series.count > 0 ? series.values[0] : 0;
}

struct scenario sweep_scenario(const struct sweep *sweep, int64_t number)
{
    const struct key_value *seed = value_of(sweep, KEY_SEED, number);
    return (struct scenario){.edits = {.k = series_of(sweep, TRAIT_K, number),
                                       .times = series_of(sweep, KEY_TIMES, number)},
                             .radius = series_of(sweep, TRAIT_RADIUS, number),
                             .outer_radius = series_of(sweep, TRAIT_OUTER_RADIUS, number),
                             .weight_noise = amount_of(sweep, KEY_WEIGHT_NOISE, number),
                             .degree_noise = amount_of(sweep, KEY_DEGREE_NOISE, number),
                             .failure = amount_of(sweep, KEY_FAILURE, number),
                             .seed = seed ? seed->whole : DEFAULT_SEED};
}

bool sweep_is_paired(const struct sweep *sweep)
{
    const struct sweep_key *key = sweep_key(sweep, KEY_PAIRED);
    return sweep->varies_input || (key && (key->parameter.value_count > 1 || key->values[0].whole));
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

static bool is_radius(enum key_kind kind)
{
    return (int)kind == TRAIT_RADIUS || (int)kind == TRAIT_OUTER_RADIUS;
}

static bool is_of_scenario(enum key_kind kind)
{
    return kind >= KEY_WEIGHT_NOISE && kind <= KEY_FAILURE;
}

static bool is_of_family(enum key_kind kind)
{
    return (int)kind != TRAIT_K && !is_radius(kind) && kind <= KEY_INTERVALS;
}

static bool has_key_of_family(const struct sweep *sweep)
{
    for (int32_t index = 0; index < sweep->key_count; index++)
        if (is_of_family(sweep->keys[index].kind))
            return true;
    return false;
}

struct key_range sweep_key_range(const struct sweep_key *key)
{
    struct key_range range = {INFINITY, -INFINITY};
    for (int32_t index = 0; index < key->parameter.value_count; index++)
        for (int32_t s = 0; s < key->values[index].series.count; s++) {
            range.least = MIN(range.least, key->values[index].series.values[s]);
            range.most = MAX(range.most, key->values[index].series.values[s]);
        }
    return range;
}

static dmclp_status check_key(const struct sweep_key *key, const struct sweep_key *families,
                              struct error *error)
{
    const char *name = key->parameter.name;
    if (!families && is_of_family(key->kind))
        return error_set(error, DMCLP_E_INPUT,
                         "%s is a key of the random families; add a line such as 'family = "
                         "uniform', or to vary an input remove this one",
                         name);
    if (!families && key->kind == KEY_PAIRED &&
        (key->parameter.value_count > 1 || !key->values[0].whole))
        return error_set(error, DMCLP_E_INPUT,
                         "scenarios of an input are always paired; remove the line");
    if (!families)
        return DMCLP_OK;
    if (is_of_scenario(key->kind))
        return error_set(error, DMCLP_E_INPUT,
                         "%s varies an input, and means nothing to the family %s; remove this "
                         "line, or the family",
                         name, families->parameter.values[0]);
    if (key->kind < KEY_FAMILY && !any_family_uses(families, (enum trait)key->kind))
        return error_set(error, DMCLP_E_INPUT,
                         "%s means nothing to the family %s; remove the line, or change the family",
                         name, families->parameter.values[0]);
    if (is_radius(key->kind) && sweep_key_range(key).most > MOST_FAMILY_RADIUS)
        return error_set(error, DMCLP_E_INPUT, "%s is %s, but must be a number from 0 to %.0f",
                         name, number_text(sweep_key_range(key).most).text, MOST_FAMILY_RADIUS);
    return DMCLP_OK;
}

static dmclp_status check_keys(const char *name, const struct sweep *sweep, struct error *error)
{
    const struct sweep_key *families = sweep_key(sweep, KEY_FAMILY);
    for (const struct sweep_key *key = sweep->keys; key < sweep->keys + sweep->key_count; key++)
        if (check_key(key, families, error) != DMCLP_OK) {
            error_locate(error, "%s:%d", name, key->line);
            return DMCLP_E_INPUT;
        }
    const char *missing = !families                       ? "family = uniform"
                          : !sweep_key(sweep, KEY_SITES)  ? "sites = 20"
                          : !sweep_key(sweep, KEY_POINTS) ? "points = 100"
                                                          : NULL;
    if (missing && !sweep->varies_input)
        return error_set(error, DMCLP_E_INPUT, "%s: a key is missing; add a line such as '%s'",
                         name, missing);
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
    sweep->varies_input = sweep->key_count > 0 && !has_key_of_family(sweep);
    TRY(check_keys(name, sweep, error));
    TRY(count_grid(name, sweep, error));
    return sweep->varies_input ? DMCLP_OK : sweep_check_cells(name, sweep, NULL, error);
}

void sweep_free(struct sweep *sweep)
{
    arena_free(&sweep->arena);
    *sweep = (struct sweep){0};
}
