/* Proves a bound on a small schedule by a dynamic programme over all its layouts. It shares no code
 * with the solver. */
#include "check/prover/claim.h"

#include "base/arena.h"
#include "base/array.h"
#include "base/clock.h"
#include "model/exactness.h"
#include "model/layout.h"
#include "model/moves.h"
#include "model/rules.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A layout is a word with a bit for each free site. The other limits keep a proof to about a minute
 * and a few hundred megabytes. */
enum { MOST_FREE_SITES = 63 };
static const double MOST_STATES = 1e7, MOST_STEPS = 2e10;

/* Beyond any value, and far from overflow. */
#define LARGEST ((int64_t)1 << 58)

/* A layout, reached with so many switches. */
struct schedule_state {
    uint64_t sites;
    int32_t switches;
    int64_t own, value; /* what it covers in its interval; the best net value up to there */
    const struct schedule_state *from;
};

struct state_list {
    struct schedule_state *items;
    int64_t count;
    int64_t most_later; /* the most that all later intervals cover */
};

struct schedule_proof {
    const struct instance *instance;
    const struct options *options;
    struct unit unit;
    struct exactness exactness;
    double per_value;   /* values are whole numbers, so many for one of the user's */
    int64_t cost, goal; /* of a move; what a schedule must exceed to refute */
    double deadline, steps;
    int32_t free_count, required, free_site[MOST_FREE_SITES];
    struct schedule_state start;
    int32_t required_in_start, forced_moves;
    bool *open;
    struct state_list *lists; /* per interval */
};

static bool gives_up(const struct schedule_proof *proof)
{
    return proof->steps > MOST_STEPS || clock_seconds() >= proof->deadline;
}

static bool number_free_sites(struct schedule_proof *proof)
{
    const struct instance *instance = proof->instance;
    for (int32_t i = 0; i < instance->sites; i++) {
        const bool started = instance->start && instance->start[i];
        proof->open[i] = instance_site_rule(instance, i) == SITE_REQUIRED;
        proof->required += proof->open[i];
        proof->required_in_start += proof->open[i] && started;
        if (instance_site_rule(instance, i) != SITE_FREE)
            continue;
        if (proof->free_count == MOST_FREE_SITES)
            return false;
        proof->start.sites |= (uint64_t)started << proof->free_count;
        proof->free_site[proof->free_count++] = i;
    }
    return true;
}

static int32_t switch_counts(const struct schedule_proof *proof)
{
    const struct limit limit = proof->options->max_switches;
    return 1 + (limit.is_set ? MIN(limit.most, proof->instance->intervals) : 0);
}

static double count_states(const struct schedule_proof *proof, int32_t s)
{
    double count = 1;
    for (int32_t t = 0; t < proof->instance->k[s] - proof->required; t++)
        count = count * (proof->free_count - t) / (t + 1);
    return round(count) * switch_counts(proof);
}

static void open_layout(const struct schedule_proof *proof, uint64_t sites)
{
    for (int32_t n = 0; n < proof->free_count; n++)
        proof->open[proof->free_site[n]] = sites >> n & 1;
}

static int64_t value_of_open_sites(const struct schedule_proof *proof, int32_t s)
{
    const struct exactness *exactness = &proof->exactness;
    if (exactness->exact)
        return whole_factor(exactness, &proof->unit, s) *
               whole_cover(exactness, proof->instance, s, proof->open);
    return (int64_t)(layout_value(proof->instance, s, proof->open) * unit_factor(&proof->unit, s) *
                     proof->per_value);
}

/* Goes through the words with k bits in rising order, by Gosper's rule. Returns the best value. */
static int64_t list_states(struct schedule_proof *proof, int32_t s)
{
    const struct instance *instance = proof->instance;
    struct state_list *list = &proof->lists[s];
    int64_t best = 0;
    uint64_t sites = ((uint64_t)1 << (instance->k[s] - proof->required)) - 1;
    while (sites >> proof->free_count == 0 && !gives_up(proof)) {
        open_layout(proof, sites);
        const int64_t own = value_of_open_sites(proof, s);
        proof->steps += (double)matrix_entry_count(instance_matrix(instance, s)) / 2;
        best = MAX(best, own);
        for (int32_t switches = 0; switches < switch_counts(proof); switches++)
            list->items[list->count++] = (struct schedule_state){sites, switches, own, 0, NULL};
        if (sites == 0)
            break;
        const uint64_t lowest = sites & -sites, carried = sites + lowest;
        sites = carried | ((sites ^ carried) / lowest) >> 2;
    }
    return best;
}

/* The best way to a state of interval s from some states, which are by falling value. Moves only
 * cost, so the rest cannot help once their values are too low. */
static void reach(struct schedule_proof *proof, struct state_list from, int32_t s,
                  struct schedule_state *to)
{
    const struct instance *instance = proof->instance;
    const struct options *options = proof->options;
    const bool started = s == 0 && instance->start, joined = s > 0 || started || options->cyclic;
    const int32_t before = started ? rules_of(instance, NULL).start_size
                                   : instance->k[(s ? s : instance->intervals) - 1];
    int64_t least = proof->goal - proof->lists[s].most_later - to->own;
    int64_t n = 0;
    to->from = NULL;
    for (; n < from.count && from.items[n].value > least; n++) {
        const int32_t common = __builtin_popcountll(from.items[n].sites & to->sites) +
                               (started ? proof->required_in_start : proof->required);
        const int32_t moves = joined * (MIN(before, instance->k[s]) - common);
        const bool counted =
            joined && options->max_switches.is_set && common < MAX(before, instance->k[s]);
        const int64_t value =
            from.items[n].value - proof->cost * (moves - started * proof->forced_moves);
        if (moves <= limit_or_any(options->max_moves) && value > least &&
            from.items[n].switches + counted <= to->switches) {
            least = value;
            to->from = &from.items[n];
        }
    }
    to->value = to->from ? least + to->own : INT64_MIN;
    proof->steps += 3 * (double)n + 20;
}

static int by_falling_value(const void *first, const void *second)
{
    const struct schedule_state *a = first, *b = second;
    return (a->value < b->value) - (a->value > b->value);
}

/* The last state of a schedule above the goal that follows `origin`, or NULL. In a cycle it must
 * also end with that layout. */
static const struct schedule_state *search_from(struct schedule_proof *proof,
                                                struct schedule_state *origin)
{
    struct state_list from = {origin, 1, 0};
    for (int32_t s = 0; s < proof->instance->intervals; s++) {
        const struct state_list list = proof->lists[s];
        int64_t reached = 0;
        for (int64_t n = 0; n < list.count; n++) {
            if (n % 1024 == 0 && gives_up(proof))
                return NULL;
            struct schedule_state state = list.items[n];
            reach(proof, from, s, &state);
            list.items[n] = state.from ? list.items[reached] : state;
            if (state.from)
                list.items[reached++] = state;
        }
        qsort(list.items, reached, sizeof *list.items, by_falling_value);
        from = (struct state_list){list.items, reached, 0};
    }
    for (int64_t n = 0; n < from.count; n++)
        if (!proof->options->cyclic || from.items[n].sites == origin->sites)
            return &from.items[n];
    return NULL;
}

static const struct schedule_state *search_all(struct schedule_proof *proof, struct arena *arena)
{
    if (!proof->options->cyclic)
        return search_from(proof, &proof->start);
    const struct state_list last = proof->lists[proof->instance->intervals - 1];
    uint64_t *ends = TAKE(arena, uint64_t, last.count);
    for (int64_t n = 0; ends && n < last.count; n++)
        ends[n] = last.items[n].sites;
    const struct schedule_state *found = NULL;
    for (int64_t n = 0; ends && n < last.count && !found; n += switch_counts(proof)) {
        proof->start.sites = ends[n];
        found = search_from(proof, &proof->start);
    }
    return found;
}

static void write_schedule(const struct schedule_proof *proof, const struct schedule_state *state,
                           struct solution *better)
{
    const struct instance *instance = proof->instance;
    for (int32_t s = instance->intervals - 1; s >= 0; s--, state = state->from) {
        struct interval_result *result = &better->results[s];
        open_layout(proof, state->sites);
        for (int32_t i = 0, count = 0; i < instance->sites; i++)
            if (proof->open[i])
                result->open[count++] = i;
        result->outcome = DMCLP_FEASIBLE;
        result->value = layout_value(instance, s, proof->open);
    }
    const struct rules rules = rules_of(instance, proof->options);
    better->results->lead_in = rules_lead_in(&rules, better->results);
}

/* The weight that some layout covers, over all time. */
static double weight_in_reach(const struct unit *unit)
{
    const struct instance *instance = unit->instance;
    double weight = 0;
    for (int32_t s = 0; s < instance->intervals; s++)
        for (int32_t j = 0; j < instance->points; j++)
            if (layout_can_cover(instance, matrix_point(instance_matrix(instance, s), j),
                                 instance->k[s] - unit->required))
                weight += unit_factor(unit, s) * instance_weights(instance, s)[j];
    return weight;
}

static int64_t value_of_schedule(struct schedule_proof *proof, const struct interval_result *plans)
{
    int64_t value = 0;
    for (int32_t s = 0; s < proof->instance->intervals; s++) {
        memset(proof->open, 0, proof->instance->sites * sizeof *proof->open);
        for (int32_t t = 0; t < plans[s].k; t++)
            proof->open[plans[s].open[t]] = true;
        const int32_t moves = changes_into(plans, s).moves - (s == 0 ? proof->forced_moves : 0);
        value = MAX(value - proof->cost * MIN(moves, MOST_FREE_SITES), -LARGEST) +
                value_of_open_sites(proof, s);
    }
    return value;
}

/* Values are net of all moves but those that the start forces. No move can gain more than all the
 * weight, so any higher cost ranks the schedules as twice that does. */
static void set_goal(struct schedule_proof *proof, double bound, const struct interval_result *met)
{
    const double reach = weight_in_reach(&proof->unit), cost = proof->options->move_cost;
    const bool exact = proof->exactness.exact;
    const struct rules rules = rules_of(proof->instance, proof->options);
    proof->forced_moves = rules_forced_changes(&rules).moves;
    proof->per_value = exact       ? proof->exactness.per_value
                       : reach > 0 ? ldexp(1, MIN(53 - ilogb(reach), 1000))
                                   : 1;
    const double whole_cost =
        exact ? whole_difference(0, cost, proof->per_value) : cost * proof->per_value;
    proof->cost = (int64_t)round(MIN(whole_cost, 2 * reach * proof->per_value + 2));
    const double forced = cost * proof->forced_moves, size = reach + 2 * forced;
    const double goal =
        exact ? whole_ceiling(&proof->exactness, bound + forced, size)
              : (bound + forced + OPTIMAL_TOLERANCE * reach + 0x1p-48 * forced) * proof->per_value;
    proof->goal = (int64_t)fmax(-(double)LARGEST, fmin(floor(goal), (double)LARGEST));
    const double tolerance = exact ? 0 : OPTIMAL_TOLERANCE * reach * proof->per_value;
    if (met)
        proof->goal = MIN(proof->goal, value_of_schedule(proof, met) + (int64_t)tolerance);
}

enum proof schedule_claim_prove(const struct instance *instance, const struct options *options,
                                double bound, const struct interval_result *met, double deadline,
                                struct solution *better)
{
    struct arena arena = {0};
    struct schedule_proof proof = {
        .instance = instance,
        .options = options,
        .unit = unit_spanning(instance, 0, instance->intervals),
        .deadline = deadline,
        .open = TAKE(&arena, bool, instance->sites),
        .lists = TAKE_ZEROS(&arena, struct state_list, instance->intervals),
    };
    proof.unit.kind = UNIT_SCHEDULE;
    proof.exactness = exactness_of(&proof.unit, options->move_cost);
    if (!arena.failed)
        set_goal(&proof, bound, met);
    bool fits = !arena.failed && number_free_sites(&proof);
    double states = 0;
    int64_t most = 0;
    for (int32_t s = 0; fits && s < instance->intervals; s++)
        fits = (states += count_states(&proof, s)) <= MOST_STATES;
    for (int32_t s = instance->intervals - 1; fits && s >= 0; s--) {
        proof.lists[s].items = TAKE(&arena, struct schedule_state, (size_t)count_states(&proof, s));
        proof.lists[s].most_later = most;
        most += (fits = !arena.failed) ? list_states(&proof, s) : 0;
    }
    const struct schedule_state *found =
        fits && !gives_up(&proof) ? search_all(&proof, &arena) : NULL;
    if (found)
        write_schedule(&proof, found, better);
    const bool finished = fits && !arena.failed && !gives_up(&proof);
    arena_free(&arena);
    return found ? PROOF_REFUTED : finished ? PROOF_CONFIRMED : PROOF_UNFINISHED;
}
