#include "model/moves.h"

#include "base/array.h"
#include "base/quoted.h"

bool is_schedule(const struct instance *instance, const struct options *options)
{
    return options->max_moves.is_set || options->move_cost > 0 || options->max_switches.is_set ||
           options->cyclic || (instance && instance->start);
}

static struct changes changes_of(int32_t before, int32_t after, int32_t common)
{
    return (struct changes){MIN(before, after) - common, common < MAX(before, after)};
}

struct changes changes_between(const struct interval_result *before,
                               const struct interval_result *after)
{
    int32_t common = 0;
    for (int32_t t = 0, at = 0; t < after->k; t++) {
        while (at < before->k && before->open[at] < after->open[t])
            at++;
        common += at < before->k && before->open[at] == after->open[t];
    }
    return changes_of(before->k, after->k, common);
}

struct changes changes_into(const struct interval_result *results, int32_t interval)
{
    if (interval == 0)
        return results->lead_in.changes;
    return results[interval - 1].outcome
               ? changes_between(&results[interval - 1], &results[interval])
               : (struct changes){0};
}

int32_t start_size(const struct instance *instance)
{
    int32_t count = 0;
    for (int32_t i = 0; i < instance->sites; i++)
        count += instance->start[i];
    return count;
}

struct lead_in lead_in_of(const struct instance *instance, const struct options *options,
                          const struct interval_result *results)
{
    struct lead_in lead_in = {.move_cost = options->move_cost};
    if (instance->start) {
        int32_t common = 0;
        for (int32_t t = 0; t < results->k; t++)
            common += instance->start[results->open[t]];
        lead_in.changes = changes_of(start_size(instance), results->k, common);
    } else if (options->cyclic) {
        lead_in.changes = changes_between(&results[instance->intervals - 1], results);
    }
    return lead_in;
}

dmclp_status moves_check(const struct options *options, const struct interval_result *results,
                         int32_t intervals, struct error *error)
{
    for (int32_t s = 0, switches = 0; s < intervals; s++) {
        const struct changes changes = changes_into(results, s);
        if (options->fixed && s > 0 && changes.switches > 0)
            return error_set(error, DMCLP_E_INPUT,
                             "interval %d: the layout changes, but is to be fixed", s + 1);
        if (changes.moves > limit_or_any(options->max_moves))
            return error_set(error, DMCLP_E_INPUT,
                             "interval %d begins with %d move%s, but max-moves is %d", s + 1,
                             changes.moves, plural(changes.moves), options->max_moves.most);
        if ((switches += changes.switches) > limit_or_any(options->max_switches))
            return error_set(error, DMCLP_E_INPUT,
                             "interval %d begins with switch number %d, but max-switches is %d",
                             s + 1, switches, options->max_switches.most);
    }
    return DMCLP_OK;
}

struct changes changes_forced_by_start(const struct instance *instance)
{
    if (!instance->start)
        return (struct changes){0};
    int32_t required_kept = 0, free_sites = 0, choices = instance->k[0];
    for (int32_t i = 0; i < instance->sites; i++) {
        const enum site_rule rule = instance_site_rule(instance, i);
        choices -= rule == SITE_REQUIRED;
        required_kept += rule == SITE_REQUIRED && instance->start[i];
        free_sites += rule == SITE_FREE && instance->start[i];
    }
    return changes_of(start_size(instance), instance->k[0],
                      required_kept + MIN(free_sites, choices));
}

/* Nested layouts need no move, so only the start can force one; and only it or a change of k can
 * force a switch. */
dmclp_status moves_check_possible(const struct instance *instance, const struct options *options,
                                  struct error *error)
{
    const struct changes forced = changes_forced_by_start(instance);
    if (forced.moves > limit_or_any(options->max_moves))
        return error_set(error, DMCLP_E_INPUT,
                         "interval 1: the required and forbidden sites force %d move%s from the "
                         "start, but max-moves is %d; raise it, or change the start",
                         forced.moves, plural(forced.moves), options->max_moves.most);
    int32_t switches = 0, first_excess = -1;
    for (int32_t s = 0; s < instance->intervals; s++) {
        const int32_t before = s > 0 ? s - 1 : options->cyclic ? instance->intervals - 1 : 0;
        switches += instance->k[s] != instance->k[before] || (s == 0 && forced.switches);
        if (switches > limit_or_any(options->max_switches) && first_excess < 0)
            first_excess = s;
    }
    if (first_excess < 0)
        return DMCLP_OK;
    return error_set(error, DMCLP_E_INPUT,
                     "interval %d: %s, which forces a switch beyond the max-switches of %d; raise "
                     "that to %d or more",
                     first_excess + 1,
                     first_excess == 0 && instance->start
                         ? "the start does not suit its k or its required and forbidden sites"
                         : "k changes",
                     options->max_switches.most, switches);
}
