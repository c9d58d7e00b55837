/* What a sweep's cells are checked for, each in turn. */
#include "io/sweep/sweep.h"

#include <stdio.h>
#include <string.h>

void sweep_locate(const char *name, const struct sweep *sweep, int64_t number, struct error *error)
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

static dmclp_status check_cell(const struct sweep *sweep, const struct instance *base,
                               int64_t number, struct error *error)
{
    if (base) {
        const struct scenario scenario = sweep_scenario(sweep, number);
        return scenario_check(&scenario, base, error);
    }
    const struct recipe recipe = sweep_recipe(sweep, number);
    return recipe_check(&recipe, error);
}

dmclp_status sweep_check_cells(const char *name, const struct sweep *sweep,
                               const struct instance *base, struct error *error)
{
    for (int64_t cell = 0; cell < sweep->cells; cell++) {
        const dmclp_status status = check_cell(sweep, base, cell * sweep->replicates, error);
        if (status != DMCLP_OK) {
            sweep_locate(name, sweep, cell * sweep->replicates, error);
            return status;
        }
    }
    return DMCLP_OK;
}

/* Whether this key's value has any say in the instances of a cell. */
static bool key_matters(const struct sweep *sweep, const struct sweep_key *key,
                        const struct instance *base, int64_t number)
{
    if (!base)
        return key->kind >= KEY_FAMILY ||
               family_uses(sweep_recipe(sweep, number).family, (enum trait)key->kind);
    struct scenario scenario = sweep_scenario(sweep, number);
    if (key->kind == KEY_SEED)
        return scenario_is_random(&scenario, base);
    scenario.failure = 0;
    scenario.degree_noise = 1;
    return key->kind != KEY_DEGREE_NOISE || scenario_has_random_degrees(&scenario, base);
}

/* `k = 2, 2:2` spells one value in two ways. */
static bool has_equal_series(const struct sweep_key *key)
{
    for (int32_t at = 0; at < key->parameter.value_count; at++) {
        const struct series series = key->values[at].series;
        if (series.count < 2 || series_varies(series))
            continue;
        for (int32_t other = 0; other < key->parameter.value_count; other++)
            if (key->values[other].series.count == 1 &&
                key->values[other].series.values[0] == series.values[0])
                return true;
    }
    return false;
}

static bool key_repeats(const struct sweep *sweep, const struct sweep_key *key,
                        const struct instance *base)
{
    if (key->parameter.is_option || key->parameter.value_count == 1)
        return false;
    for (int64_t cell = 0; cell < sweep->cells; cell++)
        if (!key_matters(sweep, key, base, cell * sweep->replicates))
            return true;
    return (base || sweep_key(sweep, KEY_INTERVALS) || sweep_key(sweep, KEY_TIMES)) &&
           has_equal_series(key);
}

static bool is_ever_random(const struct sweep *sweep, const struct instance *base)
{
    for (int64_t cell = 0; cell < sweep->cells; cell++) {
        const struct scenario scenario = sweep_scenario(sweep, cell * sweep->replicates);
        if (scenario_is_random(&scenario, base))
            return true;
    }
    return false;
}

void sweep_warn_of_repeats(const char *name, const struct sweep *sweep, const struct instance *base,
                           const struct listener *listener)
{
    for (const struct sweep_key *key = sweep->keys;
         listener && key < sweep->keys + sweep->key_count; key++)
        if (key_repeats(sweep, key, base))
            notify(listener, NOTICE_WARNING,
                   "%s:%d: the grid repeats instances, since %s does not change all of them; they "
                   "count more than once in means and confidence intervals, so %s",
                   name, key->line, key->parameter.name,
                   base || key->kind == (enum key_kind)TRAIT_K ? "list fewer values"
                                                               : "use a file for each family");
    if (listener && base && sweep->replicates > 1 && !is_ever_random(sweep, base))
        notify(listener, NOTICE_WARNING,
               "%s:%d: the replicates repeat one instance, since nothing in it is drawn; add "
               "weight_noise or failure",
               name, sweep_key(sweep, KEY_REPLICATES)->line);
}
