#include "model/partition.h"

#include "base/hash_table.h"
#include "model/datasets.h"
#include "model/rules.h"

#include <math.h>
#include <string.h>

enum unit_kind unit_kind_for(const struct options *options)
{
    return is_schedule(NULL, options) ? UNIT_SCHEDULE : options->fixed ? UNIT_FIXED : UNIT_INTERVAL;
}

struct unit unit_spanning(const struct instance *instance, int32_t first, int32_t end)
{
    struct unit unit = {.instance = instance,
                        .kind = end - first > 1 ? UNIT_FIXED : UNIT_INTERVAL,
                        .first = first,
                        .end = end,
                        .k = instance->k[first]};
    for (int32_t i = 0; instance->site_rules && i < instance->sites; i++)
        unit.required += instance->site_rules[i] == SITE_REQUIRED;
    return unit;
}

static void copy_result(struct interval_result *to, const struct interval_result *from)
{
    int32_t *open = memmove(to->open, from->open, from->k * sizeof *open);
    *to = *from;
    to->open = open;
}

void unit_settle(const struct unit *unit, const struct interval_result *results,
                 struct solution *solution)
{
    for (int32_t s = unit->first; s < unit->end; s++)
        copy_result(&solution->results[s], &results[s - unit->first]);
    for (int32_t t = 0; t < unit->twin_count; t++) {
        struct interval_result *twin = &solution->results[unit->twins[t]];
        copy_result(twin, results);
        twin->trace = (struct trace){0};
        forget_effort(twin);
    }
}

/* Makes a unit of each interval that is no twin, and counts the twins of each. */
static bool find_units(struct partition *partition, const struct instance *instance,
                       struct arena *arena)
{
    const struct arena_mark mark = arena->top;
    const size_t size = hash_table_size(instance->intervals);
    const struct hash_table table = {size, TAKE_ZEROS(arena, uint32_t, size)};
    if (!table.slots)
        return false;
    struct unit *units = partition->units, unit = unit_spanning(instance, 0, 1);
    for (int32_t s = 0; s < instance->intervals; s++) {
        struct probe probe = probe_start(table, interval_hash(instance, s));
        bool is_twin = false;
        while (!is_twin && probe_next(&probe))
            is_twin = intervals_are_twins(instance, units[probe.index].first, s);
        partition->unit_of[s] = is_twin ? probe.index : partition->count;
        if (is_twin) {
            units[probe.index].twin_count++;
            continue;
        }
        unit.first = s;
        unit.end = s + 1;
        unit.k = instance->k[s];
        probe_put(&probe, partition->count);
        units[partition->count++] = unit;
    }
    arena_rewind(arena, mark);
    return true;
}

static bool list_twins(struct partition *partition, int32_t intervals, struct arena *arena)
{
    int32_t *room = TAKE(arena, int32_t, intervals - partition->count);
    if (!room)
        return false;
    for (struct unit *unit = partition->units; unit < partition->units + partition->count; unit++) {
        unit->twins = room;
        room += unit->twin_count;
        unit->twin_count = 0;
    }
    for (int32_t s = 0; s < intervals; s++) {
        struct unit *unit = &partition->units[partition->unit_of[s]];
        if (s != unit->first)
            unit->twins[unit->twin_count++] = s;
    }
    return true;
}

bool partition_build(struct partition *partition, const struct instance *instance,
                     const struct options *options, struct arena *arena)
{
    const enum unit_kind kind = instance->start ? UNIT_SCHEDULE : unit_kind_for(options);
    const int32_t intervals = instance->intervals;
    const bool joined = kind != UNIT_INTERVAL || intervals == 1;
    *partition = (struct partition){.units = TAKE(arena, struct unit, joined ? 1 : intervals),
                                    .unit_of = TAKE_ZEROS(arena, int32_t, intervals)};
    if (arena->failed)
        return false;
    if (!joined)
        return find_units(partition, instance, arena) && list_twins(partition, intervals, arena);
    partition->units[partition->count++] = unit_spanning(instance, 0, intervals);
    partition->units->kind = kind;
    return true;
}

/* With no bound and no effort. The plans count as interrupted until the unit has been solved. */
static void offer(const struct unit *unit, const struct interval_result *plans,
                  struct solution *solution)
{
    for (int32_t s = 0; s < unit_intervals(unit); s++) {
        struct interval_result *result = &solution->results[unit->first + s];
        memcpy(result->open, plans[s].open, result->k * sizeof *result->open);
        result->outcome = DMCLP_FEASIBLE;
        result->interrupted = true;
        result->bound = INFINITY;
        result->lead_in = plans[s].lead_in;
    }
}

dmclp_status warm_start_offer(const struct partition *partition, const struct options *options,
                              struct solution *plans, struct solution *solution,
                              struct error *error)
{
    const struct rules rules = rules_of(partition->units->instance, options);
    TRY(rules_check_plan(&rules, 0, plans->intervals, plans->results, error));
    plans->results->lead_in = rules_lead_in(&rules, plans->results);
    for (int32_t u = 0; u < partition->count; u++) {
        const struct unit *unit = &partition->units[u];
        if (!solution->results[unit->first].outcome)
            offer(unit, &plans->results[unit->first], solution);
    }
    return DMCLP_OK;
}
