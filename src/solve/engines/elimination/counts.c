/* Closes the gap that a price leaves. A set's loss is what its priced value falls short of the
 * best, and a set of c sites is worth the bound less its loss and less (k - c) times the price. So
 * only sets of small loss matter. The tables say which cells those can use, and a dynamic programme
 * over these cells finds the least loss for each count of sites. */
#include "solve/engines/elimination/pricing.h"

#include "base/array.h"
#include "solve/engines/elimination/profile.h"
#include "solve/engines/elimination/tuning.h"

#include <stdlib.h>
#include <string.h>

/* A cell of a bucket's result that a set within the budget can use. */
struct near_cell {
    uint32_t cell;
    int64_t slack;  /* the most of the budget that the later buckets leave */
    int64_t profit; /* of opening the site */
    const struct profile *profile;
};

struct near_list {
    struct near_cell *cells; /* by ascending cell */
    int32_t count;
};

struct counting {
    const struct pricing *pricing;
    struct profiles profiles;
    struct near_list *lists; /* per bucket */
};

static int64_t loss_of(const struct near_cell *near, bool open)
{
    return MAX(0, open ? -near->profit : near->profit);
}

static int compare_cells(const void *first, const void *second)
{
    const struct near_cell *a = first, *b = second;
    return (a->cell > b->cell) - (a->cell < b->cell);
}

static void merge_repeats(struct near_list *list)
{
    struct near_cell *cells = list->cells;
    qsort(cells, list->count, sizeof *cells, compare_cells);
    int32_t last = 0;
    for (int32_t n = 1; n < list->count; n++)
        if (cells[n].cell == cells[last].cell)
            cells[last].slack = MAX(cells[last].slack, cells[n].slack);
        else
            cells[++last] = cells[n];
    list->count = last + 1;
}

/* From the list of the bucket's parent. */
static bool list_near_cells(struct counting *counting, int32_t b, int64_t budget)
{
    const struct buckets *buckets = counting->pricing->buckets;
    const struct bucket *bucket = &buckets->items[b];
    const struct near_list above =
        bucket->parent < 0 ? (struct near_list){0} : counting->lists[bucket->parent];
    struct near_list *list = &counting->lists[b];
    *list = (struct near_list){
        TAKE(counting->profiles.arena, struct near_cell, 2 * above.count + 1), 0};
    if (!profiles_charge(&counting->profiles, NEAR_CELL_WORK * (above.count + 1)))
        return false;
    if (bucket->parent < 0)
        list->cells[list->count++] = (struct near_cell){.slack = budget};
    for (const struct near_cell *near = above.cells; near < above.cells + above.count; near++)
        for (int open = 0; open < 2; open++)
            if (loss_of(near, open) <= near->slack)
                list->cells[list->count++] =
                    (struct near_cell){.cell = input_cell(bucket->result, near->cell, open),
                                       .slack = near->slack - loss_of(near, open)};
    merge_repeats(list);
    for (struct near_cell *near = list->cells; near < list->cells + list->count; near++)
        near->profit = gain_of_opening(buckets, b, near->cell) - counting->pricing->prices[b];
    return true;
}

/* Of the bucket's site and all that were eliminated into it, with one choice for that site. */
static const struct profile *profile_of_choice(struct counting *counting, int32_t b,
                                               const struct near_cell *near, bool open)
{
    const struct buckets *buckets = counting->pricing->buckets;
    const int64_t slack = near->slack - loss_of(near, open);
    const int32_t site = open && is_first_copy(buckets, b) ? buckets->items[b].site : -1;
    if (slack < 0)
        return NULL;
    const struct profile *profile = profile_single(&counting->profiles, site, loss_of(near, open));
    FOR_INPUTS (f, buckets, b) {
        if (*f < buckets->problem->points)
            continue;
        const struct near_list *list = &counting->lists[*f - buckets->problem->points];
        const struct near_cell key = {.cell = input_cell(&buckets->factors[*f], near->cell, open)};
        const struct near_cell *below =
            bsearch(&key, list->cells, list->count, sizeof key, compare_cells);
        profile = profile_both(&counting->profiles, profile, below->profile, near->slack);
    }
    return profile;
}

/* The components are joined in pairs, which keeps the sum of the profiles' lengths small. */
static const struct profile *profile_of_all(struct counting *counting, int64_t budget)
{
    const struct buckets *buckets = counting->pricing->buckets;
    struct profiles *profiles = &counting->profiles;
    const struct profile **roots = TAKE(profiles->arena, const struct profile *, buckets->count);
    int32_t count = 0;
    for (int32_t b = 0; b < buckets->count && profiles_charge(profiles, 0); b++) {
        const struct near_list *list = &counting->lists[b];
        for (struct near_cell *near = list->cells; near < list->cells + list->count; near++) {
            const struct profile *closed = profile_of_choice(counting, b, near, false);
            near->profile =
                profile_either(profiles, closed, profile_of_choice(counting, b, near, true));
        }
        if (buckets->items[b].parent < 0)
            roots[count++] = list->cells[0].profile;
    }
    for (int32_t stride = 1; stride < count; stride *= 2)
        for (int32_t r = 0; r + stride < count; r += 2 * stride)
            roots[r] = profile_both(profiles, roots[r], roots[r + stride], budget);
    return count > 0 ? roots[0] : NULL;
}

static int64_t best_count(struct counting *counting, int64_t budget, bool *open)
{
    const struct problem *problem = counting->pricing->buckets->problem;
    const struct profile *all = profile_of_all(counting, budget);
    int64_t least = budget + 1;
    int32_t best = -1;
    for (int32_t c = all ? all->first : 0; all && c < all->first + all->length; c++) {
        const int64_t unused = (problem->k - c) * counting->pricing->price;
        if (profile_loss(all, c) < least - unused) {
            least = profile_loss(all, c) + unused;
            best = c;
        }
    }
    memset(open, false, problem->sites);
    if (best >= 0)
        profile_trace(&counting->profiles, all, best, open);
    return least;
}

int64_t least_shortfall(struct pricing *pricing, int64_t budget, int64_t most_work,
                        const struct search *search, struct arena *arena, bool *open)
{
    const struct buckets *buckets = pricing->buckets;
    const struct arena_mark mark = arena->top;
    struct counting counting = {
        pricing,
        {.search = search, .arena = arena, .k = buckets->problem->k, .most_work = most_work},
        TAKE(arena, struct near_list, buckets->count)};
    bool listed = !arena->failed;
    for (int32_t b = buckets->count - 1; b >= 0 && listed; b--)
        listed = list_near_cells(&counting, b, budget);
    const int64_t least = listed ? best_count(&counting, budget, open) : -1;
    pricing->work += counting.profiles.work;
    arena_rewind(arena, mark);
    return profiles_charge(&counting.profiles, 0) ? least : -1;
}
