/* Lines of a sweep file that parse, but read otherwise to whoever knows thousands marks or the
 * ranges of MATLAB and R. */
#include "io/sweep/sweep.h"

#include <string.h>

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
