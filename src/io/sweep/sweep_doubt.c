/* Lines of a sweep file that parse, but read otherwise to whoever knows thousands marks or the
 * ranges of MATLAB and R. */
#include "io/sweep/sweep.h"

#include <stdlib.h>
#include <string.h>

static bool has_digits(const char *text, size_t least, size_t most)
{
    const size_t length = strspn(text, "0123456789");
    return length >= least && length <= most && (!text[length] || strchr(".:", text[length]));
}

/* The values lie in a copy of the line, one byte apart if nothing but a comma parted them. */
static bool follows_closely(const struct parameter *parameter, int32_t at)
{
    return strchr(parameter->values[at - 1], '\0') + 1 == parameter->values[at];
}

/* 50,100 and 10,100 are steps of a list. 12,500 is hardly that, and nor is any such pair in a line
 * that has a space after its other commas. Returns the second value of the two, or 0. */
static int32_t find_thousands(const struct sweep_key *key)
{
    const struct parameter *parameter = &key->parameter;
    bool has_spaces = false;
    for (int32_t at = 1; at < parameter->value_count; at++)
        has_spaces |= !follows_closely(parameter, at);
    if ((int)key->kind == TRAIT_K || key->kind == KEY_SEED || key->kind == KEY_INTERVALS)
        return 0;
    for (int32_t at = 1; at < parameter->value_count; at++) {
        const char *before = parameter->values[at - 1], *after = parameter->values[at];
        before = strrchr(before, ':') ? strrchr(before, ':') + 1 : before;
        if (!follows_closely(parameter, at) || strchr(before, '.') || !has_digits(before, 1, 3) ||
            !has_digits(after, 3, 3))
            continue;
        const long high = strtol(before, NULL, 10), low = strtol(after, NULL, 10);
        if (has_spaces || (low > 5 * high && low != 10 * high))
            return at;
    }
    return 0;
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
        const int32_t second = find_thousands(key);
        if (second > 0)
            return error_set(error, DMCLP_E_INPUT,
                             "%s:%d: %s: '%.40s,%.40s' could be one number or two; write one "
                             "number without a comma, or put a space after the comma",
                             name, key->line, parameter->name, parameter->values[second - 1],
                             parameter->values[second]);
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
