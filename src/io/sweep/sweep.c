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

/* The values of an instance, by kind of key. Those that the file lacks are zeros. */
static void choose_values(const struct sweep *sweep, int64_t number, struct key_value *values)
{
    memset(values, 0, KEY_COUNT * sizeof *values);
    values[KEY_SEED].whole = DEFAULT_SEED;
    for (const struct sweep_key *key = sweep->keys; key < sweep->keys + sweep->key_count; key++)
        values[key->kind] = key->values[sweep_choice(sweep, key, number, 0)];
}

struct recipe sweep_recipe(const struct sweep *sweep, int64_t number)
{
    struct key_value values[KEY_COUNT];
    choose_values(sweep, number, values);
    struct recipe recipe = {.family = (enum family)values[KEY_FAMILY].whole,
                            .points = (int32_t)values[KEY_POINTS].whole,
                            .sites_are_points = values[KEY_SITES].whole == SITES_ARE_POINTS,
                            .intervals = 1,
                            .times = values[KEY_TIMES].series,
                            .paired = values[KEY_PAIRED].whole,
                            .seed = values[KEY_SEED].whole};
    recipe.sites = recipe.sites_are_points ? recipe.points : (int32_t)values[KEY_SITES].whole;
    /* Without a key for it, the number of intervals is what the colons show. */
    for (enum trait trait = 0; trait < TRAIT_COUNT; trait++) {
        recipe.traits[trait] = values[trait].series;
        recipe.intervals = MAX(recipe.intervals, recipe.traits[trait].count);
    }
    if (values[KEY_INTERVALS].whole > 0)
        recipe.intervals = (int32_t)values[KEY_INTERVALS].whole;
    else if (recipe.times.count > 0)
        recipe.intervals = recipe.times.count - 1;
    return recipe;
}

struct scenario sweep_scenario(const struct sweep *sweep, int64_t number)
{
    struct key_value values[KEY_COUNT];
    choose_values(sweep, number, values);
    return (struct scenario){
        .edits = {.k = values[TRAIT_K].series, .times = values[KEY_TIMES].series},
        .radius = values[TRAIT_RADIUS].series,
        .outer_radius = values[TRAIT_OUTER_RADIUS].series,
        .weight_noise = values[KEY_WEIGHT_NOISE].number,
        .degree_noise = values[KEY_DEGREE_NOISE].number,
        .failure = values[KEY_FAILURE].number,
        .seed = values[KEY_SEED].whole};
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

static bool is_radius(enum key_kind kind)
{
    return (int)kind == TRAIT_RADIUS || (int)kind == TRAIT_OUTER_RADIUS;
}

static bool is_of_family(enum key_kind kind)
{
    return (int)kind != TRAIT_K && !is_radius(kind) && kind <= KEY_INTERVALS;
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
    if (key->kind >= KEY_WEIGHT_NOISE && key->kind <= KEY_FAILURE)
        return error_set(error, DMCLP_E_INPUT,
                         "%s varies an input, and means nothing to the family %s; remove this "
                         "line, or the family",
                         name, families->parameter.values[0]);
    bool is_used = key->kind >= KEY_FAMILY;
    for (int32_t index = 0; !is_used && index < families->parameter.value_count; index++)
        is_used = family_uses((enum family)families->values[index].whole, (enum trait)key->kind);
    if (!is_used)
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
        TRY(text_locate(check_key(key, families, error), name, key->line, error));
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
    sweep->text = arena_copy_text(&sweep->arena, text);
    char *rest = arena_copy_text(&sweep->arena, text);
    if (sweep->arena.failed)
        return error_memory(error);
    for (int32_t line = 1; *rest; line++)
        TRY(text_locate(sweep_read_line(sweep, text_next_line(&rest), line, error), name, line,
                        error));
    sweep->varies_input = sweep->key_count > 0;
    for (int32_t index = 0; index < sweep->key_count; index++)
        sweep->varies_input &= !is_of_family(sweep->keys[index].kind);
    TRY(check_keys(name, sweep, error));
    TRY(count_grid(name, sweep, error));
    return sweep->varies_input ? DMCLP_OK : sweep_check_cells(name, sweep, NULL, error);
}

void sweep_free(struct sweep *sweep)
{
    arena_free(&sweep->arena);
    *sweep = (struct sweep){0};
}
