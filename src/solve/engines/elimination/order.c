/* The minimum-fill order: next goes the site whose bucket joins the fewest pairs of sites that no
 * factor has joined yet. */
#include "solve/engines/elimination/buckets.h"

#include "base/array.h"
#include "base/hash.h"
#include "solve/engines/elimination/tuning.h"

#include <string.h>

enum { SCOPES_PER_TAKE = 1 << 12, MOST_NEIGHBOURS = 63, SITES_PER_LOOK = 256 };

struct vertex {
    int32_t *factors, count; /* that hold the site; a result always replaces some, so they fit */
    int32_t place;           /* in the heap */
    int32_t bit;             /* its number among the neighbours at hand, plus one; or 0 */
};

struct heap_item {
    uint32_t key;
    int32_t site;
};

struct ordering {
    struct buckets *buckets;
    const struct ordering_rules *rules;
    struct arena *arena;
    struct vertex *vertices;
    struct heap_item *heap;
    int32_t waiting;
    int32_t *near, near_count; /* the sites that have a `bit` */
    int32_t *spare_scopes, spare_count;
    int64_t steps;
};

static int32_t *take_scope(struct ordering *order, int32_t width)
{
    if (order->spare_count < width || !order->spare_scopes) {
        order->spare_count = SCOPES_PER_TAKE;
        if (!(order->spare_scopes = TAKE(order->arena, int32_t, SCOPES_PER_TAKE)))
            return NULL;
    }
    return order->spare_scopes + (order->spare_count -= width);
}

static void mark(struct ordering *order, int32_t site)
{
    if (order->vertices[site].bit == 0) {
        order->near[order->near_count++] = site;
        order->vertices[site].bit = order->near_count;
    }
}

static void mark_scope(struct ordering *order, const struct factor *factor)
{
    for (int32_t t = 0; t < factor->width; t++)
        mark(order, factor->scope[t]);
    order->steps += factor->width;
}

static void unmark(struct ordering *order)
{
    while (order->near_count > 0)
        order->vertices[order->near[--order->near_count]].bit = 0;
}

/* Of the marked sites but the first. */
static int32_t count_fill(struct ordering *order)
{
    int32_t missing = 0;
    for (int32_t n = 1; n < order->near_count; n++) {
        const struct vertex *neighbour = &order->vertices[order->near[n]];
        uint64_t joined = 1;
        for (int32_t f = 0; f < neighbour->count; f++) {
            const struct factor *factor = &order->buckets->factors[neighbour->factors[f]];
            for (int32_t t = 0; t < factor->width; t++)
                joined |= (uint64_t)1 << order->vertices[factor->scope[t]].bit;
            order->steps += factor->width;
        }
        missing += order->near_count + 1 - __builtin_popcountll(joined);
    }
    return missing / 2;
}

/* Sites that fit the width come first. Then come those that are least in doubt. */
static uint32_t key_of(struct ordering *order, int32_t site)
{
    const struct vertex *vertex = &order->vertices[site];
    const int32_t crowd = MOST_NEIGHBOURS - WIDEST - POINT_ALLOWANCE;
    mark(order, site);
    for (int32_t f = 0; f < vertex->count && order->near_count <= crowd; f++)
        mark_scope(order, &order->buckets->factors[vertex->factors[f]]);
    const uint32_t width = order->near_count - 1;
    const bool fits = (int32_t)width <= order->rules->width || vertex->count == 1;
    const uint32_t key = fits ? count_fill(order) * 32 + width
                              : 1 << 16 | MIN(order->rules->doubt[site], 63) << 6 | width;
    unmark(order);
    return key << 8 | (uint32_t)(hash_mix(order->rules->seed + site) >> 56);
}

static void place(struct ordering *order, int32_t at, struct heap_item item)
{
    order->heap[at] = item;
    order->vertices[item.site].place = at;
}

static void sift(struct ordering *order, int32_t at, struct heap_item item)
{
    const struct heap_item *heap = order->heap;
    for (; at > 0 && item.key < heap[(at - 1) / 2].key; at = (at - 1) / 2)
        place(order, at, heap[(at - 1) / 2]);
    for (int32_t child = 2 * at + 1; child < order->waiting; at = child, child = 2 * at + 1) {
        child += child + 1 < order->waiting && heap[child + 1].key < heap[child].key;
        if (heap[child].key >= item.key)
            break;
        place(order, at, heap[child]);
    }
    place(order, at, item);
}

static int32_t count_unmarked(const struct ordering *order, const struct factor *factor)
{
    int32_t count = 0;
    for (int32_t t = 0; t < factor->width; t++)
        count += order->vertices[factor->scope[t]].bit == 0;
    return count;
}

/* The site's factor that adds the fewest sites to those marked, and of those the widest. */
static int32_t closest_factor(struct ordering *order, const struct vertex *vertex)
{
    int32_t closest = 0, least = INT32_MAX;
    for (int32_t f = 0; f < vertex->count && least > 0; f++) {
        const struct factor *factor = &order->buckets->factors[vertex->factors[f]];
        const int32_t added = order->near_count == 1 ? 1 : count_unmarked(order, factor);
        const int32_t key = added * 64 - factor->width;
        if (key < least) {
            least = key;
            closest = f;
        }
        order->steps += factor->width;
    }
    return closest;
}

/* Moves as many of the site's factors into a new bucket as fit, and marks their sites. */
static void gather_inputs(struct ordering *order, int32_t site)
{
    struct buckets *buckets = order->buckets;
    struct vertex *vertex = &order->vertices[site];
    const int32_t first = buckets->items[buckets->count].first_input;
    int32_t end = first;
    mark(order, site);
    while (vertex->count > 0) {
        const int32_t closest = closest_factor(order, vertex), f = vertex->factors[closest];
        const int32_t added = count_unmarked(order, &buckets->factors[f]);
        if (end > first && added > 0 && order->near_count + added > order->rules->width + 1)
            break;
        vertex->factors[closest] = vertex->factors[--vertex->count];
        mark_scope(order, &buckets->factors[f]);
        buckets->inputs[end++] = f;
        buckets->factors[f].mask = 1 + buckets->count; /* until the tables are laid */
    }
    buckets->items[buckets->count + 1].first_input = end;
}

static void replace_inputs(struct ordering *order, struct vertex *neighbour, int32_t result)
{
    int32_t kept = 0;
    for (int32_t f = 0; f < neighbour->count; f++)
        if (order->buckets->factors[neighbour->factors[f]].mask == 0)
            neighbour->factors[kept++] = neighbour->factors[f];
    order->steps += neighbour->count;
    neighbour->factors[kept] = result;
    neighbour->count = kept + 1;
}

static bool add_bucket(struct ordering *order, int32_t site)
{
    struct buckets *buckets = order->buckets;
    gather_inputs(order, site);
    const int32_t width = order->near_count - 1, f = buckets->problem->points + buckets->count;
    struct bucket *bucket = &buckets->items[buckets->count++];
    *bucket = (struct bucket){&buckets->factors[f], site, bucket->first_input, -1};
    *bucket->result = (struct factor){.scope = take_scope(order, width), .width = width};
    if (!bucket->result->scope)
        return false;
    memcpy(bucket->result->scope, order->near + 1, width * sizeof *order->near);
    for (int32_t t = 0; t < width; t++)
        replace_inputs(order, &order->vertices[bucket->result->scope[t]], f);
    unmark(order);
    buckets->cells += (int64_t)1 << width;
    buckets->reads += (int64_t)(bucket[1].first_input - bucket->first_input) << (width + 1);
    return true;
}

static bool eliminate_next(struct ordering *order)
{
    struct buckets *buckets = order->buckets;
    const int32_t site = order->heap[0].site, first = buckets->count;
    if (--order->waiting > 0)
        sift(order, 0, order->heap[order->waiting]);
    do {
        if (!add_bucket(order, site))
            return false;
    } while (order->vertices[site].count > 0);
    buckets->splits += buckets->count - first - 1;
    for (int32_t b = first; b < buckets->count; b++)
        for (int32_t t = 0; t < buckets->items[b].result->width; t++) {
            const int32_t neighbour = buckets->items[b].result->scope[t];
            sift(order, order->vertices[neighbour].place,
                 (struct heap_item){key_of(order, neighbour), neighbour});
        }
    return true;
}

static bool add_points(struct ordering *order)
{
    struct buckets *buckets = order->buckets;
    const struct problem *problem = buckets->problem;
    for (int32_t j = 0; j < problem->points; j++) {
        struct factor *factor = &buckets->factors[j];
        *factor = (struct factor){0};
        if (list_length(&problem->of_point, j) > order->rules->width + POINT_ALLOWANCE) {
            buckets->granted += problem->weight[j];
            continue;
        }
        if (!(factor->scope = take_scope(order, list_length(&problem->of_point, j))))
            return false;
        FOR_LINKS (link, &problem->of_point, j) {
            struct vertex *vertex = &order->vertices[link->other];
            vertex->factors[vertex->count++] = j;
            factor->scope[factor->width++] = link->other;
        }
        buckets->cells += (int64_t)1 << factor->width;
    }
    return true;
}

bool buckets_order(struct buckets *buckets, const struct problem *problem,
                   const struct ordering_rules *rules, const struct search *search,
                   struct arena *arena)
{
    /* A site has at most a copy for each of its links. */
    const size_t links = problem_links(problem), factors = problem->points + links;
    *buckets = (struct buckets){.problem = problem,
                                .factors = TAKE(arena, struct factor, factors),
                                .items = TAKE(arena, struct bucket, links + 1),
                                .inputs = TAKE(arena, int32_t, factors)};
    struct ordering order = {.buckets = buckets,
                             .rules = rules,
                             .arena = arena,
                             .vertices = TAKE(arena, struct vertex, problem->sites),
                             .heap = TAKE(arena, struct heap_item, problem->sites),
                             .near = TAKE(arena, int32_t, MOST_NEIGHBOURS)};
    int32_t *lists = TAKE(arena, int32_t, links);
    if (arena->failed)
        return false;
    buckets->items[0].first_input = 0;
    for (int32_t i = 0; i < problem->sites; i++)
        order.vertices[i] = (struct vertex){.factors = lists + problem->of_site.start[i]};
    bool going = add_points(&order);
    for (int32_t i = 0; i < problem->sites && going; i++) {
        sift(&order, order.waiting++, (struct heap_item){key_of(&order, i), i});
        going = i % SITES_PER_LOOK > 0 || !search_must_halt(search);
    }
    while (order.waiting > 0 && going)
        going = eliminate_next(&order) &&
                (order.waiting % SITES_PER_LOOK > 0 || !search_must_halt(search));
    buckets->work = ORDER_STEP_WORK * order.steps + ORDER_SITE_WORK * problem->sites;
    return going;
}
