/* Simulated annealing with heat-bath swaps: one open site is lifted, and the best site under
 * random noise takes its place, perhaps the same one. A swap cannot bring in sites that only cover
 * together, so a second move opens as many as one uncovered point needs. */
#include "solve/plans/local_search.h"

#include "base/array.h"
#include "base/hash.h"
#include "solve/plans/greedy.h"
#include "solve/plans/tuning.h"

#include <string.h>

enum { LARGEST_GROUP = 8, SCAN_BLOCK = 16 };

struct swap_walk {
    const struct search *search;
    struct layout layout;
    struct plan *best;
    int64_t *gains;
    uint64_t random;
    struct lookout lookout;
};

static void record(struct swap_walk *walk)
{
    plan_offer(walk->best, walk->layout.sites, walk->layout.count, walk->layout.value);
}

static bool must_halt(struct swap_walk *walk)
{
    return lookout_halts(&walk->lookout, walk->search, walk->layout.work);
}

static bool may_go_on(struct swap_walk *walk)
{
    return !must_halt(walk) && walk->best->value < walk->search->bound;
}

/* Written as a test of sign bits, which the plainest vector instructions can do. */
static bool any_reaches(const int64_t *gains, int64_t least)
{
    int64_t signs = -1;
    for (int i = 0; i < SCAN_BLOCK; i++)
        signs &= gains[i] - least;
    return signs >= 0;
}

/* The site whose gain plus noise is the largest. `old` wins ties, and bounds the gains worth a
 * draw. */
static int32_t best_successor(struct swap_walk *walk, int32_t old, double temperature)
{
    const int64_t *gains = walk->gains;
    const int32_t sites = walk->layout.problem->sites;
    const int64_t loudest = (int64_t)(temperature * LARGEST_NOISE);
    int32_t best = old;
    int64_t most = gains[old] + (int64_t)(temperature * draw_gumbel(&walk->random));
    for (int32_t first = 0; first < sites; first += SCAN_BLOCK) {
        const int64_t least = MAX(0, most - loudest + 1);
        if (!any_reaches(gains + first, least))
            continue;
        uint32_t hopeful = 0;
        for (int i = 0; i < SCAN_BLOCK; i++)
            hopeful |= (uint32_t)(gains[first + i] >= least) << i;
        for (; hopeful; hopeful &= hopeful - 1) {
            const int32_t i = first + __builtin_ctz(hopeful);
            const int64_t noisy = gains[i] + (int64_t)(temperature * draw_gumbel(&walk->random));
            walk->layout.work += NOISE_WORK;
            if (noisy > most && i != old) {
                most = noisy;
                best = i;
            }
        }
    }
    walk->layout.work += SWAP_WORK + sites / 3;
    return best;
}

/* Says whether the plan changed. */
static bool swap(struct swap_walk *walk, int32_t position, double temperature)
{
    const int32_t old = walk->layout.sites[position];
    layout_gains_without(&walk->layout, old, walk->gains);
    const int32_t site = best_successor(walk, old, temperature);
    if (site == old)
        return false;
    layout_open(&walk->layout, site); /* first, so that points which stay covered cost nothing */
    layout_close(&walk->layout, position);
    record(walk);
    return true;
}

static void close_site(struct layout *layout, int32_t site)
{
    int32_t position = 0;
    while (layout->sites[position] != site)
        position++;
    layout_close(layout, position);
}

static int32_t cheapest_open_site(struct layout *layout)
{
    int32_t cheapest = 0;
    int64_t least = INT64_MAX;
    for (int32_t t = 0; t < layout->count; t++) {
        const int64_t loss = layout_loss(layout, layout->sites[t]);
        if (loss < least) {
            least = loss;
            cheapest = layout->sites[t];
        }
    }
    return cheapest;
}

/* Covers a random point, closes the sites that are then missed least, and goes back if that lost
 * more than the noise allows. */
static void move_group(struct swap_walk *walk, double temperature)
{
    struct layout *layout = &walk->layout;
    const int64_t before = layout->value;
    const int32_t point = draw_below(&walk->random, layout->problem->points);
    const int32_t count = layout_cover_point(layout, point, MIN(LARGEST_GROUP, layout->count));
    int32_t opened[LARGEST_GROUP], closed[LARGEST_GROUP];
    memcpy(opened, layout->sites + layout->count - count, count * sizeof *opened);
    for (int32_t t = 0; t < count; t++)
        close_site(layout, closed[t] = cheapest_open_site(layout));
    record(walk);
    if ((double)(before - layout->value) <= temperature * draw_gumbel(&walk->random))
        return;
    for (int32_t t = 0; t < count; t++)
        layout_open(layout, closed[t]);
    for (int32_t t = 0; t < count; t++)
        close_site(layout, opened[t]);
}

static void fill(struct swap_walk *walk, struct arena *arena)
{
    struct layout *layout = &walk->layout;
    const struct problem *problem = layout->problem;
    if (layout->count < problem->k && layout->value < problem->total) {
        struct greedy greedy = greedy_start(layout, arena);
        while (layout->count < problem->k && layout->value < problem->total && !arena->failed &&
               (layout->work < UNBROKEN_WORK || !must_halt(walk)))
            greedy_open(&greedy);
    }
    record(walk);
}

/* Recording a plan takes a pass over it, so a sparse problem's is recorded once. */
static void descend(struct swap_walk *walk, struct arena *arena)
{
    const bool sparse = greedy_is_sparse(walk->layout.problem);
    struct greedy greedy = greedy_start(&walk->layout, arena);
    for (bool changed = !arena->failed; changed;) {
        changed = false;
        for (int32_t t = walk->layout.count - 1; t >= 0 && may_go_on(walk); t--)
            changed |= sparse ? greedy_swap(&greedy, t) : swap(walk, t, 0);
    }
    record(walk);
}

static void anneal(struct swap_walk *walk, const struct cooling *cooling)
{
    struct layout *layout = &walk->layout;
    struct annealing annealing = annealing_start(walk->search, cooling);
    walk->random = hash_mix(cooling->seed);
    for (int64_t step = 1;
         walk->best->value < walk->search->bound && annealing_step(&annealing, layout->work);
         step++)
        if (layout->problem->fractional && step % MAX(STEPS_PER_GROUP_MOVE, layout->count) == 0)
            move_group(walk, annealing.temperature);
        else
            swap(walk, draw_below(&walk->random, layout->count), annealing.temperature);
}

int64_t local_search(const struct search *search, struct arena *arena, const struct plan *start,
                     const struct cooling *cooling, struct plan *best)
{
    if (!search->heuristics)
        return 0;
    const struct arena_mark mark = arena->top;
    struct swap_walk walk = {.search = search, .best = best};
    walk.gains = TAKE(arena, int64_t, (size_t)search->problem->sites + SCAN_BLOCK);
    if (!layout_start(&walk.layout, search->problem, arena))
        return 0;
    for (int i = 0; i < SCAN_BLOCK; i++)
        walk.gains[search->problem->sites + i] = -1;
    for (int32_t t = 0; t < start->count; t++)
        layout_open(&walk.layout, start->sites[t]);
    fill(&walk, arena);
    if (cooling && walk.layout.count > 0)
        anneal(&walk, cooling);
    descend(&walk, arena);
    arena_rewind(arena, mark);
    return walk.layout.work;
}

int64_t greedy_plan(const struct search *search, struct arena *arena, struct plan *best)
{
    const struct arena_mark mark = arena->top;
    struct swap_walk walk = {.search = search, .best = best};
    if (search->heuristics && layout_start(&walk.layout, search->problem, arena))
        fill(&walk, arena);
    arena_rewind(arena, mark);
    return walk.layout.work;
}
