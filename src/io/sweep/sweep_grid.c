/* What a sweep is checked for once it has parsed: faulty cells, repeats, and lines that read
 * otherwise to whoever knows thousands marks or the ranges of MATLAB and R. */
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
    error_at(error, DMCLP_E_INPUT, "%s%s", name, values);
}

dmclp_status sweep_check_cells(const char *name, const struct sweep *sweep,
                               const struct instance *base, struct error *error)
{
    for (int64_t cell = 0; cell < sweep->cells; cell++) {
        const int64_t number = cell * sweep->replicates;
        dmclp_status status;
        if (base) {
            const struct scenario scenario = sweep_scenario(sweep, number);
            status = scenario_check(&scenario, base, error);
        } else {
            const struct recipe recipe = sweep_recipe(sweep, number);
            status = recipe_check(&recipe, error);
        }
        if (status != DMCLP_OK) {
            sweep_locate(name, sweep, number, error);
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
    bool repeats = listener && base && sweep->replicates > 1;
    for (int64_t cell = 0; repeats && cell < sweep->cells; cell++) {
        const struct scenario scenario = sweep_scenario(sweep, cell * sweep->replicates);
        repeats = !scenario_is_random(&scenario, base);
    }
    if (repeats)
        notify(listener, NOTICE_WARNING,
               "%s:%d: the replicates repeat one instance, since nothing in it is drawn; add "
               "weight_noise or failure",
               name, sweep_key(sweep, KEY_REPLICATES)->line);
}

/* first:step:last with two steps or more, or first:last with three steps of 1. */
static bool looks_like_range(const struct sweep_key *key, struct series series)
{
    const double *at = series.values;
    if (series.count == 2)
        return (int)key->kind == TRAIT_K && at[1] - at[0] >= 3;
    return series.count == 3 && at[1] > 0 && (at[2] - at[0]) / at[1] > 2 - 1e-9;
}

/* Whether something other than such a value says how many intervals there are. */
static bool states_intervals(const struct sweep *sweep)
{
    for (const struct sweep_key *key = sweep->keys; key < sweep->keys + sweep->key_count; key++)
        for (int32_t at = 0; at < key->parameter.value_count; at++) {
            const struct series series = key->values[at].series;
            if (key->kind == KEY_INTERVALS || key->kind == KEY_TIMES ||
                (series.count > 1 && !looks_like_range(key, series)))
                return true;
        }
    return false;
}

dmclp_status sweep_doubt(const char *name, const struct sweep *sweep, struct error *error)
{
    const bool has_intervals = states_intervals(sweep);
    for (const struct sweep_key *key = sweep->keys; key < sweep->keys + sweep->key_count; key++) {
        const struct parameter *parameter = &key->parameter;
        if (key->doubt && (int)key->kind != TRAIT_K && key->kind != KEY_SEED &&
            key->kind != KEY_INTERVALS)
            return error_set(error, DMCLP_E_INPUT, "%s:%d: " COMMA_DOUBT, name, key->line,
                             parameter->name, (int)strcspn(key->doubt, ",") + 4, key->doubt);
        for (int32_t at = 0; !has_intervals && at < parameter->value_count; at++) {
            const struct series series = key->values[at].series;
            if (looks_like_range(key, series))
                return error_set(error, DMCLP_E_INPUT,
                                 "%s:%d: %s: '%.80s' looks like a range, but colons give a value "
                                 "for each interval; list the values to sweep with commas, or "
                                 "confirm the %d intervals with the line '%s'",
                                 name, key->line, parameter->name, parameter->values[at],
                                 series.count,
                                 series.count == 2 ? "times = 0:1:2" : "times = 0:1:2:3");
        }
    }
    return DMCLP_OK;
}
