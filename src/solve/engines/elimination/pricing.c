#include "solve/engines/elimination/pricing.h"

#include "base/array.h"
#include "solve/engines/elimination/tuning.h"

#include <string.h>

enum { MOST_SHIFT = 20, READS_PER_LOOK = 1 << 20 };

/* A copy's part of its site's price, and how it last moved. */
struct share {
    double part, step;
};

int32_t pricing_shift(const struct problem *problem)
{
    return MIN(MOST_SHIFT, __builtin_clzll(problem->total | 1) - 2);
}

bool pricing_start(struct pricing *pricing, const struct buckets *buckets, int32_t shift,
                   const struct search *search, struct arena *arena)
{
    *pricing = (struct pricing){.buckets = buckets,
                                .kernel = PICK_KERNEL(pass_kernel, search->kernel),
                                .shift = shift,
                                .prices = TAKE_ZEROS(arena, int64_t, buckets->count),
                                .shares = TAKE(arena, struct share, buckets->count),
                                .stale = TAKE(arena, bool, buckets->count),
                                .open = TAKE(arena, bool, buckets->count),
                                .cells = TAKE(arena, uint32_t, buckets->count)};
    if (arena->failed)
        return false;
    memset(pricing->stale, true, buckets->count);
    for (int32_t b = 0; b < buckets->count;)
        for (const int32_t end = end_of_copies(buckets, b), copies = end - b; b < end; b++)
            pricing->shares[b] = (struct share){.part = 1.0 / copies};
    return true;
}

/* The parts add up to the price exactly, and none is below 0. So a cell stays between 0 and the
 * total weight. */
static void share_out(struct pricing *pricing)
{
    const struct buckets *buckets = pricing->buckets;
    for (int32_t b = 0; b < buckets->count;) {
        int64_t left = pricing->price;
        for (const int32_t end = end_of_copies(buckets, b); b < end; b++) {
            const int64_t wanted = (int64_t)(pricing->shares[b].part * (double)pricing->price);
            const int64_t part = b + 1 == end ? left : MIN(wanted, left);
            pricing->stale[b] |= part != pricing->prices[b];
            left -= pricing->prices[b] = part;
        }
    }
}

bool pricing_solve(struct pricing *pricing, int64_t price, const struct search *search)
{
    const struct buckets *buckets = pricing->buckets;
    const struct problem *problem = buckets->problem;
    const int64_t weight = (problem->total - problem->secured) << pricing->shift;
    pricing->price = MIN(price, weight / problem->k);
    share_out(pricing);
    pricing->bound = problem->k * pricing->price;
    int64_t reads = 0, next_look = READS_PER_LOOK;
    for (int32_t b = 0; b < buckets->count; b++) {
        const struct bucket *bucket = &buckets->items[b];
        if (pricing->stale[b]) {
            pricing->kernel->eliminate(buckets, b, pricing->prices[b]);
            pricing->stale[b] = false;
            if (bucket->parent >= 0)
                pricing->stale[bucket->parent] = true;
            reads += (int64_t)(bucket[1].first_input - bucket->first_input)
                     << (bucket->result->width + 1);
            pricing->work += BUCKET_WORK;
        }
        if (bucket->parent < 0)
            pricing->bound += bucket->result->table[0];
        if (reads >= next_look) {
            next_look = reads + READS_PER_LOOK;
            if (search_must_halt(search))
                return false;
        }
    }
    pricing->work += reads / READS_PER_WORK;
    return true;
}

static void choose(struct pricing *pricing, bool as_one)
{
    pricing->kernel->choose(pricing->buckets, pricing->prices, as_one, pricing->cells,
                            pricing->open);
    pricing->work += CHOICE_WORK * pricing->buckets->count;
}

void pricing_suggest(struct pricing *pricing, struct site_set *set)
{
    choose(pricing, true);
    for (int32_t b = 0; b < pricing->buckets->count; b++)
        set->open[pricing->buckets->items[b].site] = pricing->open[b];
}

/* A step grows while it keeps its direction, and shrinks when it turns, as in bisection. */
static void move_shares(struct share *shares, const bool *open, int32_t copies, int32_t opened)
{
    double sum = 0;
    for (int32_t c = 0; c < copies; c++) {
        const double last = open[c] ? shares[c].step : -shares[c].step;
        const double size = last == 0  ? FIRST_STEP
                            : last > 0 ? MIN(last * STEP_GROWTH, FIRST_STEP)
                                       : -last * STEP_DECAY;
        shares[c].step = open[c] ? size : -size;
        const double part = shares[c].part + shares[c].step / (open[c] ? opened : copies - opened);
        sum += shares[c].part = MAX(part, 0);
    }
    for (int32_t c = 0; c < copies; c++)
        shares[c].part = sum > 0 ? shares[c].part / sum : 1.0 / copies;
}

int32_t pricing_reconcile(struct pricing *pricing, uint8_t *doubt)
{
    const struct buckets *buckets = pricing->buckets;
    int32_t disputes = 0;
    if (buckets->splits == 0)
        return 0;
    choose(pricing, false);
    for (int32_t b = 0, end; b < buckets->count; b = end) {
        end = end_of_copies(buckets, b);
        int32_t opened = 0;
        for (int32_t copy = b; copy < end; copy++)
            opened += pricing->open[copy];
        if (opened == 0 || opened == end - b)
            continue;
        move_shares(pricing->shares + b, pricing->open + b, end - b, opened);
        if (doubt[buckets->items[b].site] < UINT8_MAX)
            doubt[buckets->items[b].site]++;
        disputes++;
    }
    return disputes;
}
