#include "solve/engines/prices/prices.h"

#include "base/array.h"
#include "solve/engines/prices/tuning.h"
#include "solve/problem/known_plan.h"
#include "solve/search/layout_search.h"

#include <stdlib.h>
#include <string.h>

/* A layout on a path. */
struct waypoint {
    const int32_t *sites; /* ended by a -1; NULL for a wildcard */
    uint64_t signature;   /* a bit for each site, by its number modulo 64; all for a wildcard */
    int64_t shortfall;    /* below the interval's best priced value */
    int64_t entry, exit;  /* its bonuses at the transitions into it and out of it */
    int64_t elsewhere;    /* at most what a path through it loses beyond it, in this direction */
    int64_t loss;         /* of the best path up to it, and of itself */
    const struct waypoint *from;
    int32_t rank; /* settles ties */
};

struct waypoints {
    struct waypoint *items;
    int32_t count;
};

struct chain {
    const struct site_prices *prices;
    struct search *search;
    int64_t bound, allowed; /* of the prices; the largest loss that is still of use */
    int64_t work_end;
    struct lookout lookout;
    bool abandoned;
    struct waypoints *layers, *reached; /* per interval: its layouts; those that a pass reached */
    uint8_t *marked;                    /* per site; zeros between uses */
    int32_t *plan;
};

int64_t priced_best(const struct priced_interval *priced)
{
    return MAX(layouts_at(&priced->list, 0)->value, priced->unlisted);
}

int64_t chain_price_bound(const struct site_prices *prices, const struct priced_interval *priced)
{
    int64_t bound = 0;
    for (int32_t s = 0; s < prices->schedule->intervals; s++)
        bound += priced_best(&priced[s]) + site_prices_constant(prices, s);
    return bound;
}

static uint64_t signature_of(const int32_t *sites)
{
    uint64_t signature = sites ? 0 : UINT64_MAX;
    for (; sites && *sites >= 0; sites++)
        signature |= (uint64_t)1 << *sites % 64;
    return signature;
}

/* Each bit that the other signature lacks stands for a site of its own that the other layout lacks.
 */
static bool lacks_too_many(uint64_t ours, uint64_t theirs, int32_t most)
{
    uint64_t lacking = ours & ~theirs;
    for (int32_t n = 0; n < most; n++)
        lacking &= lacking - 1;
    return lacking != 0;
}

static void fill_layer(struct chain *chain, const struct priced_interval *priced, int32_t s,
                       bool wild)
{
    const size_t first = (size_t)s * chain->prices->schedule->sites;
    const struct layouts *list = &priced->list;
    const int32_t width = wild ? list->count : MIN(list->count, PLAN_WIDTH);
    const int64_t best = priced_best(priced);
    struct waypoints *layer = &chain->layers[s];
    *layer = (struct waypoints){TAKE(chain->search->arena, struct waypoint, width + 1), 0};
    chain->reached[s].items = TAKE(chain->search->arena, struct waypoint, width + 1);
    if (chain->search->arena->failed)
        return;
    for (int32_t n = 0; n < width && best - layouts_at(list, n)->value <= chain->allowed; n++) {
        const struct listed_layout *layout = layouts_at(list, n);
        const int64_t entry = sum_over_layout(chain->prices->entry + first, layout->sites, list->k);
        const int64_t bonus = sum_over_layout(chain->prices->bonus + first, layout->sites, list->k);
        layer->items[layer->count++] = (struct waypoint){
            layout->sites, signature_of(layout->sites), best - layout->value, entry, bonus - entry,
            .rank = n};
    }
    if (wild && list->count < count_sets(chain->prices->schedule->sites, list->k) - 0.5)
        layer->items[layer->count++] =
            (struct waypoint){NULL, UINT64_MAX, best - priced->unlisted, .rank = width};
}

/* Returns the number of sites. */
static int32_t mark(const struct chain *chain, const int32_t *sites, uint8_t value)
{
    int32_t count = 0;
    for (; sites && sites[count] >= 0; count++)
        chain->marked[sites[count]] = value;
    return count;
}

static int compare_waypoints(const void *first, const void *second)
{
    const struct waypoint *a = first, *b = second;
    return a->loss != b->loss ? (a->loss > b->loss) - (a->loss < b->loss) : a->rank - b->rank;
}

/* Finds the best path to a waypoint over the transition into interval s, if one is of use. */
static bool reach_waypoint(struct chain *chain, struct waypoints from, int32_t s, bool forward,
                           struct waypoint *waypoint)
{
    const struct transition transition = chain->prices->schedule->transition[s];
    const int64_t own =
        site_prices_constant(chain->prices, s) + (forward ? waypoint->entry : waypoint->exit);
    int64_t least = chain->allowed - waypoint->shortfall - waypoint->elsewhere + 1;
    const struct waypoint *other = from.items;
    waypoint->from = NULL;
    const int32_t most_lacking =
        mark(chain, waypoint->sites, 1) - transition.units + transition.most_moves;
    const bool filters = waypoint->sites && limits_moves(&transition);
    int64_t compared = 4;
    for (; other < from.items + from.count && other->loss < least; other++) {
        if (filters && lacks_too_many(waypoint->signature, other->signature, most_lacking))
            continue;
        compared++;
        int64_t loss = other->loss;
        if (other->sites && waypoint->sites) {
            int32_t moves = transition.units;
            for (const int32_t *site = other->sites; *site >= 0; site++)
                moves -= chain->marked[*site];
            if (moves > transition.most_moves)
                continue;
            loss += own + (forward ? other->exit : other->entry) +
                    chain->prices->factor * cost_of_moves(chain->prices->schedule, moves);
        }
        if (loss < least) {
            least = loss;
            waypoint->from = other;
        }
    }
    mark(chain, waypoint->sites, 0);
    chain->search->work += (other - from.items) + compared * (2 + transition.units);
    waypoint->loss = least + waypoint->shortfall;
    return waypoint->from;
}

/* Extends the paths to a layer. `reached` receives its waypoints that are of use, by rising loss.
 */
static void extend_paths(struct chain *chain, struct waypoints from, int32_t s, bool forward,
                         struct waypoints layer, struct waypoints *reached)
{
    reached->count = 0;
    for (int32_t n = 0; n < layer.count && from.count > 0 && !chain->abandoned; n++) {
        reached->items[reached->count] = layer.items[n];
        reached->count += reach_waypoint(chain, from, s, forward, &reached->items[reached->count]);
        chain->abandoned = chain->search->work > chain->work_end ||
                           lookout_halts(&chain->lookout, chain->search, chain->search->work);
    }
    qsort(reached->items, reached->count, sizeof *reached->items, compare_waypoints);
}

/* Takes the path that ends at this waypoint of interval s, and goes on by `way`. Only a shorter one
 * is of use from now on. */
static void take_path(struct chain *chain, const struct waypoint *waypoint, int32_t s, int32_t way,
                      int64_t loss)
{
    const struct schedule_problem *schedule = chain->prices->schedule;
    chain->allowed = loss - 1;
    for (int32_t n = 0; n < schedule->intervals; n++, s += way, waypoint = waypoint->from) {
        if (!waypoint->sites)
            return;
        memcpy(chain->plan + schedule->offset[s], waypoint->sites,
               schedule->interval[s].k * sizeof *waypoint->sites);
    }
    chain->search->work +=
        schedule_offer(schedule, chain->plan, chain->search->arena, &chain->search->best);
}

/* The pass forward ignored the transition that closes the cycle. For each last layout in turn, a
 * pass backward returns to it, and the first pass bounds what the rest of the way loses. */
static void close_cycles(struct chain *chain)
{
    const int32_t last = chain->prices->schedule->intervals - 1;
    for (int32_t s = 0; s <= last; s++) {
        const struct waypoints room = chain->layers[s];
        chain->layers[s] = chain->reached[s];
        chain->reached[s] = room;
        for (int32_t n = 0; n < chain->layers[s].count; n++) {
            struct waypoint *waypoint = &chain->layers[s].items[n];
            waypoint->elsewhere = waypoint->loss - waypoint->shortfall;
        }
    }
    const struct waypoints ends = chain->layers[last];
    for (int32_t n = 0; n < ends.count && ends.items[n].loss <= chain->allowed; n++) {
        struct waypoint end = ends.items[n], again = {end.sites, end.signature, .exit = end.exit};
        struct waypoints from = {&end, 1};
        end.loss = end.shortfall;
        for (int32_t s = last - 1; s >= 0; s--) {
            extend_paths(chain, from, s + 1, false, chain->layers[s], &chain->reached[s]);
            from = chain->reached[s];
        }
        if (chain->abandoned) {
            chain->allowed = ends.items[n].loss - 1;
            chain->abandoned = false;
            return;
        }
        if (reach_waypoint(chain, from, 0, false, &again))
            take_path(chain, again.from, 0, 1, again.loss);
    }
}

/* Returns a loss that every path has at least. */
static int64_t find_path(struct chain *chain, const struct priced_interval *priced, bool wild,
                         const int32_t *start)
{
    const struct schedule_problem *schedule = chain->prices->schedule;
    struct search *search = chain->search;
    const int32_t last = schedule->intervals - 1;
    chain->allowed =
        chain->bound - chain->prices->factor * search_target(search, search->best.value);
    chain->abandoned = false;
    struct waypoint origin = {.sites = schedule->cyclic ? NULL : start};
    origin.signature = signature_of(origin.sites);
    struct waypoints from = {&origin, 1};
    for (int32_t s = 0; s <= last; s++) {
        fill_layer(chain, &priced[s], s, wild);
        if (search->arena->failed)
            return 0;
        extend_paths(chain, from, s, true, chain->layers[s], &chain->reached[s]);
        from = chain->reached[s];
    }
    if (chain->abandoned)
        return 0;
    if (schedule->cyclic)
        close_cycles(chain);
    else if (from.count > 0)
        take_path(chain, from.items, last, -1, from.items->loss);
    return MAX(0, chain->allowed + 1);
}

/* Whether the known schedule's layout is listed at its priced value, or is no better than the rest.
 */
static bool accounts_for_known(const struct site_prices *prices,
                               const struct priced_interval *priced, int32_t s)
{
    const struct schedule_problem *schedule = prices->schedule;
    const bool *open = known_layout(schedule, s);
    int64_t value = prices->factor * known_cover(schedule, s);
    for (int32_t i = 0; i < schedule->sites; i++)
        value += open[i] * prices->bonus[(size_t)s * schedule->sites + i];
    for (int32_t n = 0; n < priced->list.count; n++) {
        const int32_t *site = layouts_at(&priced->list, n)->sites;
        while (*site >= 0 && open[*site])
            site++;
        if (*site < 0)
            return layouts_at(&priced->list, n)->value == value;
    }
    return value <= priced->unlisted;
}

int64_t chain_search(const struct site_prices *prices, const struct priced_interval *priced,
                     struct search *search, int64_t work)
{
    const struct schedule_problem *schedule = prices->schedule;
    struct arena *arena = search->arena;
    const struct arena_mark mark = arena->top;
    struct chain chain = {
        .prices = prices,
        .search = search,
        .bound = chain_price_bound(prices, priced),
        .layers = TAKE(arena, struct waypoints, schedule->intervals),
        .reached = TAKE(arena, struct waypoints, schedule->intervals),
        .marked = TAKE_ZEROS(arena, uint8_t, schedule->sites),
        .plan = TAKE(arena, int32_t, schedule->outline.k),
    };
    int32_t *start = TAKE(arena, int32_t, schedule->start_count + 1);
    if (arena->failed)
        return schedule->outline.total;
    for (int32_t s = 0; CHECKING && schedule->outline.known && s < schedule->intervals; s++)
        CHECK(accounts_for_known(prices, &priced[s], s));
    memcpy(start, schedule->start, schedule->start_count * sizeof *start);
    start[schedule->start_count] = -1;
    chain.work_end = search->work + work / 4;
    find_path(&chain, priced, false, start);
    chain.work_end = search->work + work;
    const int64_t loss = find_path(&chain, priced, true, start);
    arena_rewind(arena, mark);
    return (chain.bound - loss) / prices->factor;
}
