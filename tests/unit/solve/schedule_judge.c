#include "solve/schedule_judge.h"

#include "base/arena.h"
#include "base/array.h"
#include "model/exactness.h"
#include "model/layout.h"

#include <math.h>

enum { MOST_SITES = 63 };

/* A layout, reached with so many switches. */
struct state {
    uint64_t set;
    int32_t switches;
    long double own, value;
    const struct state *from;
};

struct states {
    struct state *items;
    int32_t count;
};

static int32_t size_of(uint64_t set)
{
    return __builtin_popcountll(set);
}

static int32_t moves_between(uint64_t before, uint64_t after)
{
    return MIN(size_of(after & ~before), size_of(before & ~after));
}

static uint64_t set_of(const struct interval_result *result)
{
    uint64_t set = 0;
    for (int32_t t = 0; t < result->k; t++)
        set |= (uint64_t)1 << result->open[t];
    return set;
}

static uint64_t start_of(const struct instance *instance)
{
    uint64_t set = 0;
    for (int32_t i = 0; instance->start && i < instance->sites; i++)
        set |= (uint64_t)instance->start[i] << i;
    return set;
}

/* -INFINITY for a layout that is not allowed. */
static long double value_of_set(const struct instance *instance, int32_t s, uint64_t set)
{
    bool open[MOST_SITES];
    if (size_of(set) != instance->k[s])
        return -INFINITY;
    for (int32_t i = 0; i < instance->sites; i++)
        if (instance_site_rule(instance, i) ==
            ((open[i] = set >> i & 1) ? SITE_FORBIDDEN : SITE_REQUIRED))
            return -INFINITY;
    long double value = 0;
    for (int32_t j = 0; j < instance->points; j++)
        if (is_covered(layout_cover(matrix_point(instance_matrix(instance, s), j), open)))
            value += instance_weights(instance, s)[j];
    return (instance->times[s + 1] - instance->times[s]) * value;
}

static int32_t switch_counts(const struct options *options)
{
    return 1 + (options->max_switches.is_set ? options->max_switches.most : 0);
}

static double count_states(const struct schedule_case *drawn, int32_t s)
{
    double count = 1;
    for (int32_t t = 0; t < drawn->instance->k[s]; t++)
        count = count * (drawn->instance->sites - t) / (t + 1);
    return round(count) * switch_counts(&drawn->options);
}

double judging_steps(const struct schedule_case *drawn)
{
    double most = 0;
    for (int32_t s = 0; s < drawn->instance->intervals; s++)
        most = fmax(most, count_states(drawn, s));
    return drawn->instance->intervals * most * (100 + most * (drawn->options.cyclic ? most : 1));
}

static struct states list_states(const struct schedule_case *drawn, int32_t s, struct arena *arena)
{
    struct states states = {TAKE(arena, struct state, (size_t)count_states(drawn, s)), 0};
    for (uint64_t set = ((uint64_t)1 << drawn->instance->k[s]) - 1;
         set >> drawn->instance->sites == 0;) {
        const long double own = value_of_set(drawn->instance, s, set);
        for (int32_t used = 0; own > -INFINITY && used < switch_counts(&drawn->options); used++)
            states.items[states.count++] = (struct state){set, used, own, 0, NULL};
        const uint64_t lowest = set & -set, carried = set + lowest;
        set = set ? carried | ((set ^ carried) / lowest) >> 2 : UINT64_MAX;
    }
    return states;
}

static void reach(const struct options *options, struct states from, bool joined, struct state *to)
{
    to->value = -INFINITY;
    for (const struct state *state = from.items; state < from.items + from.count; state++) {
        const int32_t moves = joined * moves_between(state->set, to->set);
        const bool counted = joined && options->max_switches.is_set && state->set != to->set;
        if (moves > limit_or_any(options->max_moves) || state->switches + counted > to->switches)
            continue;
        const long double value = state->value + to->own - (long double)options->move_cost * moves;
        if (value > to->value) {
            to->value = value;
            to->from = state;
        }
    }
}

static void write_layouts(const struct state *state, struct solution *best)
{
    for (int32_t s = best->intervals - 1; s >= 0; s--, state = state->from) {
        best->results[s].outcome = DMCLP_FEASIBLE;
        for (int32_t i = 0, count = 0; i < MOST_SITES; i++)
            if (state->set >> i & 1)
                best->results[s].open[count++] = i;
    }
}

long double best_schedule(const struct schedule_case *drawn, struct solution *best)
{
    const struct instance *instance = drawn->instance;
    const bool cyclic = drawn->options.cyclic;
    struct arena arena = {0};
    struct states *lists = TAKE(&arena, struct states, instance->intervals);
    for (int32_t s = 0; s < instance->intervals; s++)
        lists[s] = list_states(drawn, s, &arena);
    const struct states last = lists[instance->intervals - 1];
    long double highest = -INFINITY;
    for (int32_t n = 0; n < (cyclic ? last.count : 1); n += switch_counts(&drawn->options)) {
        struct state origin = {.set = cyclic ? last.items[n].set : start_of(instance)};
        for (int32_t s = 0; s < instance->intervals; s++)
            for (int32_t at = 0; at < lists[s].count; at++)
                reach(&drawn->options, s > 0 ? lists[s - 1] : (struct states){&origin, 1},
                      s > 0 || cyclic || instance->start, &lists[s].items[at]);
        for (const struct state *end = last.items; end < last.items + last.count; end++)
            if ((!cyclic || end->set == origin.set) && end->value > highest) {
                highest = end->value;
                if (best)
                    write_layouts(end, best);
            }
    }
    arena_free(&arena);
    return highest;
}

static long double add_up(const struct schedule_case *drawn, const struct solution *solution,
                          struct changes *changes)
{
    const struct instance *instance = drawn->instance;
    const struct options *options = &drawn->options;
    uint64_t before =
        instance->start ? start_of(instance)
                        : set_of(&solution->results[options->cyclic ? instance->intervals - 1 : 0]);
    long double gross = 0;
    for (int32_t s = 0; s < instance->intervals; s++) {
        const uint64_t set = set_of(&solution->results[s]);
        changes->moves += moves_between(before, set);
        changes->switches += set != before;
        if (moves_between(before, set) > limit_or_any(options->max_moves) ||
            changes->switches > limit_or_any(options->max_switches))
            return -INFINITY;
        gross += value_of_set(instance, s, before = set);
    }
    return gross - (long double)options->move_cost * changes->moves;
}

long double net_value(const struct schedule_case *drawn, const struct solution *solution)
{
    struct changes changes = {0};
    return add_up(drawn, solution, &changes);
}

bool accepts_schedule(const struct schedule_case *drawn, const struct solution *solution,
                      long double least, bool proven)
{
    const struct instance *instance = drawn->instance;
    const struct totals totals =
        solution_totals(solution->results, instance->times, instance->intervals);
    struct changes changes = {0};
    const long double net = add_up(drawn, solution, &changes);
    struct unit unit = unit_spanning(instance, 0, instance->intervals);
    unit.kind = UNIT_SCHEDULE;
    const struct exactness exactness = exactness_of(&unit, drawn->options.move_cost);
    const double span = instance->times[instance->intervals] - instance->times[0];
    const double reach = totals.reachable_weight * span;
    const double cost = drawn->options.move_cost * changes.moves, noise = 1e-13 * (reach + cost);
    const double slack = 1e-17 * cost + (!exactness.exact          ? OPTIMAL_TOLERANCE * reach
                                         : exactness.per_value > 1 ? 0x1p-52 * reach
                                                                   : 0);
    return net > -INFINITY && totals.moves == changes.moves &&
           totals.switches == changes.switches && fabsl(totals.integral - net) <= noise &&
           totals.bound * span >= least - slack - noise &&
           (totals.outcome == DMCLP_OPTIMAL ? net >= least - slack : !proven);
}
