#include "solve/plans/greedy.h"

#include "solve/plans/tuning.h"

static void play(struct tournament *tournament, size_t node)
{
    const int32_t a = tournament->winners[2 * node], b = tournament->winners[2 * node + 1];
    const int64_t *keys = tournament->keys;
    tournament->winners[node] = keys[a] > keys[b] || (keys[a] == keys[b] && a < b) ? a : b;
    tournament->matches++;
}

static void update(struct tournament *tournament, int32_t item)
{
    tournament->keys[item] = tournament->values[item];
    for (size_t node = ((size_t)tournament->count + item) / 2; node > 0; node /= 2)
        play(tournament, node);
}

/* Of one value or more. False means out of memory. */
static bool tournament_start(struct tournament *tournament, const int64_t *values, int32_t count,
                             struct arena *arena)
{
    *tournament = (struct tournament){.values = values,
                                      .keys = TAKE(arena, int64_t, count),
                                      .winners = TAKE(arena, int32_t, 2 * (size_t)count),
                                      .count = count};
    if (arena->failed)
        return false;
    for (int32_t item = 0; item < count; item++) {
        tournament->keys[item] = values[item];
        tournament->winners[(size_t)count + item] = item;
    }
    for (size_t node = count - 1; node > 0; node--)
        play(tournament, node);
    return true;
}

/* The item with the largest value; the first among equals. */
static int32_t tournament_winner(struct tournament *tournament)
{
    const int32_t *winner = &tournament->winners[1];
    while (tournament->keys[*winner] != tournament->values[*winner])
        update(tournament, *winner);
    return *winner;
}

/* Call it for each item whose value may have risen. */
static void tournament_raise(struct tournament *tournament, int32_t item)
{
    if (tournament->values[item] > tournament->keys[item])
        update(tournament, item);
}

bool greedy_is_sparse(const struct problem *problem)
{
    const double links = problem_links(problem);
    return problem->sites >= LEAST_SPARSE_SITES &&
           SPARSENESS * (links / problem->sites) * (links / problem->points) < problem->sites;
}

struct greedy greedy_start(struct layout *layout, struct arena *arena)
{
    struct greedy greedy = {.layout = layout, .arena = arena};
    if (greedy_is_sparse(layout->problem))
        tournament_start(&greedy.sites, layout->gain, layout->problem->sites, arena);
    return greedy;
}

static int32_t winner_of(struct layout *layout, struct tournament *tournament)
{
    const int32_t winner = tournament_winner(tournament);
    layout->work += MATCH_WORK * tournament->matches;
    tournament->matches = 0;
    return winner;
}

/* The closed site with the largest gain; the first among equals. */
static int32_t best_site(struct greedy *greedy)
{
    struct layout *layout = greedy->layout;
    if (greedy->sites.count > 0)
        return winner_of(layout, &greedy->sites);
    int32_t best = 0;
    int64_t most = layout->gain[0];
    for (int32_t i = 1; i < layout->problem->sites; i++)
        if (layout->gain[i] > most) {
            most = layout->gain[i];
            best = i;
        }
    layout->work += layout->problem->sites;
    return best;
}

/* When a site opens or closes, only those that share an uncovered point with it can gain more. */
static void raise_neighbours(struct greedy *greedy, int32_t site)
{
    struct layout *layout = greedy->layout;
    const struct problem *problem = layout->problem;
    FOR_LINKS (link, &problem->of_site, site)
        if (layout->lack[link->other] > 0) {
            FOR_LINKS (other, &problem->of_point, link->other)
                tournament_raise(&greedy->sites, other->other);
            layout->work += list_length(&problem->of_point, link->other);
        }
}

/* -1 means out of memory. */
static int32_t heaviest_uncovered_point(struct greedy *greedy)
{
    struct layout *layout = greedy->layout;
    const struct problem *problem = layout->problem;
    if (!greedy->uncovered) {
        greedy->uncovered = TAKE(greedy->arena, int64_t, problem->points);
        for (int32_t j = 0; greedy->uncovered && j < problem->points; j++)
            greedy->uncovered[j] = layout->lack[j] > 0 ? problem->weight[j] : 0;
        if (!greedy->uncovered ||
            !tournament_start(&greedy->points, greedy->uncovered, problem->points, greedy->arena))
            return -1;
    }
    for (;;) {
        const int32_t point = winner_of(layout, &greedy->points);
        if (layout->lack[point] > 0)
            return point;
        greedy->uncovered[point] = 0;
    }
}

void greedy_open(struct greedy *greedy)
{
    struct layout *layout = greedy->layout;
    const int32_t site = best_site(greedy), before = layout->count;
    if (layout->gain[site] > 0) {
        layout_open(layout, site);
    } else {
        const int32_t point = heaviest_uncovered_point(greedy);
        if (point >= 0)
            layout_cover_point(layout, point, layout->problem->k - layout->count);
    }
    for (int32_t t = before;
         greedy->sites.count > 0 && layout->problem->fractional && t < layout->count; t++)
        raise_neighbours(greedy, layout->sites[t]);
}

bool greedy_swap(struct greedy *greedy, int32_t position)
{
    struct layout *layout = greedy->layout;
    const struct problem *problem = layout->problem;
    const int32_t old = layout->sites[position], distant = best_site(greedy);
    layout_close(layout, position);
    int32_t best = layout->gain[distant] > layout->gain[old] ? distant : old;
    FOR_LINKS (link, &problem->of_site, old)
        if (layout->lack[link->other] > 0) {
            FOR_LINKS (other, &problem->of_point, link->other)
                best = layout->gain[other->other] > layout->gain[best] ? other->other : best;
            layout->work += list_length(&problem->of_point, link->other);
        }
    layout_open(layout, best);
    if (best == old)
        return false;
    raise_neighbours(greedy, old);
    raise_neighbours(greedy, best);
    return true;
}
