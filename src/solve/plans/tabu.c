/* The plan is tokens on sites. As in crisp_walk.c, a row for the uncovered points and a row for
 * each token's own hold the weight of them that each site covers. Here the weights are scaled to 16
 * bits, so that one pass of short sums values every swap. */
#include "solve/plans/local_search.h"

#include "base/array.h"
#include "base/hash.h"
#include "solve/plans/tables.h"
#include "solve/plans/tuning.h"

#include <stdlib.h>
#include <string.h>

/* A site weighs at most HEAVIEST in the rows, so a barred one sums to less than any other. Noise
 * below NOISE breaks ties. */
enum { HEAVIEST = 1 << 13, BARRED = -2 * HEAVIEST, NOISE = 8 };

struct token {
    int32_t site, loss;
    int64_t free_from; /* the move */
};

struct tabu_walk {
    const struct table_kernel *kernel;
    struct problem core;
    int32_t length;  /* of a row */
    int16_t *weight; /* per point */
    int16_t *rows;   /* of each token, and then of the uncovered points */
    int16_t *offers, *noise;
    int32_t *free_from;           /* per site: the move from which it may open */
    int32_t *covers, *owner_bits; /* per point: its tokens, and the exclusive or of their numbers */
    struct token *tokens;
    int32_t token_count, move;
    int64_t value, work;
    uint64_t random;
};

static int32_t core_size(const struct problem *problem)
{
    const int64_t least = (int64_t)LEAST_CORE_PER_TOKEN * problem->k;
    return (int32_t)MIN(problem->sites, MAX(least, problem->sites / CORE_SHARE));
}

bool tabu_suits(const struct problem *problem)
{
    return problem->fractional == 0 && problem->k <= MOST_TABU_TOKENS &&
           (int64_t)core_size(problem) * problem->k <= MOST_TABU_ENTRIES;
}

int64_t tabu_ample_work(const struct problem *problem)
{
    return TABU_MOVES * (1 + (int64_t)core_size(problem) * problem->k / ENTRIES_PER_WORK);
}

static int16_t *row_of(const struct tabu_walk *walk, int32_t token)
{
    return walk->rows + (size_t)token * walk->length;
}

/* Adds the point's weight, times `sign`, to the row of its one token or of the uncovered points. */
static void book_point(struct tabu_walk *walk, int32_t point, int32_t sign)
{
    if (walk->covers[point] > 1)
        return;
    const int32_t owner = walk->covers[point] ? walk->owner_bits[point] : walk->token_count;
    const int32_t weight = sign * walk->weight[point];
    int16_t *row = row_of(walk, owner);
    FOR_LINKS (link, &walk->core.of_point, point)
        row[link->other] = (int16_t)(row[link->other] + weight);
    walk->tokens[owner].loss += weight;
    walk->work += TRANSFER_WORK + list_length(&walk->core.of_point, point) / 2;
}

/* The token comes to its site, or with a `step` of -1 leaves it. */
static void shift_token(struct tabu_walk *walk, int32_t token, int32_t step)
{
    FOR_LINKS (link, &walk->core.of_site, walk->tokens[token].site) {
        const int32_t j = link->other;
        book_point(walk, j, -1);
        walk->value +=
            ((walk->covers[j] + step > 0) - (walk->covers[j] > 0)) * walk->core.weight[j];
        walk->covers[j] += step;
        walk->owner_bits[j] ^= token;
        book_point(walk, j, 1);
    }
}

static void make_offers(struct tabu_walk *walk)
{
    const int16_t *gains = row_of(walk, walk->token_count);
    const int16_t *noise = walk->noise + draw_below(&walk->random, NOISE_PERIOD);
    const int32_t *free_from = walk->free_from, move = walk->move, length = walk->length;
    int16_t *restrict offers = walk->offers;
    for (int32_t i = 0; i < length; i++)
        offers[i] = (int16_t)(gains[i] + noise[i] + (free_from[i] > move ? BARRED : 0));
}

static void make_move(struct tabu_walk *walk)
{
    make_offers(walk);
    int32_t token = -1, best = INT32_MIN, peak = 0;
    for (int32_t n = 0, first = draw_below(&walk->random, walk->token_count); n < walk->token_count;
         n++) {
        const int32_t t = (first + n) % walk->token_count;
        if (walk->tokens[t].free_from > walk->move)
            continue;
        const int32_t sum = walk->kernel->largest_sum(walk->offers, row_of(walk, t), walk->length);
        if (sum >= 0 && sum - walk->tokens[t].loss > best) {
            best = sum - walk->tokens[t].loss;
            peak = sum;
            token = t;
        }
    }
    walk->work += MOVE_WORK + (int64_t)walk->length * (walk->token_count + 16) / ENTRIES_PER_WORK;
    walk->move++;
    if (token < 0)
        return;
    int32_t site = draw_below(&walk->random, walk->length);
    for (const int16_t *row = row_of(walk, token); walk->offers[site] + row[site] != peak;)
        site = site + 1 < walk->length ? site + 1 : 0;
    walk->free_from[walk->tokens[token].site] =
        walk->move + 1 + draw_below(&walk->random, LONGEST_ABSENCE);
    walk->free_from[site] = INT32_MAX;
    shift_token(walk, token, -1);
    walk->tokens[token].site = site;
    walk->tokens[token].free_from = walk->move + draw_below(&walk->random, LONGEST_STAY + 1);
    shift_token(walk, token, 1);
}

static int compare_falling(const void *a, const void *b)
{
    return (*(const int64_t *)a < *(const int64_t *)b) -
           (*(const int64_t *)a > *(const int64_t *)b);
}

/* The heaviest sites, and those of the start. Returns the weight of the very heaviest. */
static int64_t choose_core(struct tabu_walk *walk, const struct search *search,
                           const struct plan *start, struct arena *arena)
{
    const struct problem *problem = search->problem;
    int64_t *weight = TAKE_ZEROS(arena, int64_t, problem->sites);
    int64_t *sorted = TAKE(arena, int64_t, problem->sites);
    uint8_t *state = TAKE(arena, uint8_t, problem->sites);
    if (arena->failed)
        return 0;
    for (int32_t i = 0; i < problem->sites; i++)
        FOR_LINKS (link, &problem->of_site, i)
            weight[i] += problem->weight[link->other];
    memcpy(sorted, weight, problem->sites * sizeof *sorted);
    qsort(sorted, problem->sites, sizeof *sorted, compare_falling);
    for (int32_t i = 0; i < problem->sites; i++)
        state[i] = weight[i] >= sorted[core_size(problem) - 1] ? UNDECIDED : CLOSED;
    for (int32_t t = 0; t < start->count; t++)
        state[start->sites[t]] = UNDECIDED;
    walk->work += TILING_LINK_WORK * problem_links(problem) + LIFT_WORK * problem->sites;
    return problem_restrict(arena, problem, state, &walk->core, NULL) ? sorted[0] : 0;
}

static bool start_tabu_walk(struct tabu_walk *walk, const struct search *search,
                            const struct plan *start, struct arena *arena)
{
    const struct problem *core = &walk->core;
    const int64_t heaviest = choose_core(walk, search, start, arena);
    walk->length = (core->sites + ROW_STEP - 1) / ROW_STEP * ROW_STEP;
    walk->weight = TAKE(arena, int16_t, core->points);
    walk->rows = TAKE_ZEROS(arena, int16_t, ((size_t)walk->token_count + 1) * walk->length);
    walk->offers = TAKE(arena, int16_t, walk->length);
    walk->noise = TAKE(arena, int16_t, (size_t)walk->length + NOISE_PERIOD);
    walk->free_from = TAKE(arena, int32_t, walk->length);
    walk->covers = TAKE_ZEROS(arena, int32_t, core->points);
    walk->owner_bits = TAKE_ZEROS(arena, int32_t, core->points);
    walk->tokens = TAKE_ZEROS(arena, struct token, (size_t)walk->token_count + 1);
    int32_t *in_core = TAKE(arena, int32_t, search->problem->sites);
    if (arena->failed || heaviest == 0)
        return false;
    for (int32_t n = 0; n < walk->length + NOISE_PERIOD; n++)
        walk->noise[n] = (int16_t)draw_below(&walk->random, NOISE);
    for (int32_t i = 0; i < walk->length; i++)
        walk->free_from[i] = i < core->sites ? 0 : INT32_MAX;
    for (int32_t i = 0; i < core->sites; i++)
        in_core[core->origin[i]] = i;
    for (int32_t j = 0; j < core->points; j++) {
        walk->weight[j] = (int16_t)((__int128_t)core->weight[j] * HEAVIEST / heaviest);
        book_point(walk, j, 1);
    }
    walk->value = core->secured;
    for (int32_t t = 0; t < walk->token_count; t++) {
        walk->tokens[t].site = in_core[start->sites[t]];
        walk->free_from[walk->tokens[t].site] = INT32_MAX;
        shift_token(walk, t, 1);
    }
    return true;
}

int64_t tabu_search(const struct search *search, struct arena *arena, const struct plan *start,
                    uint64_t seed, int64_t work, struct plan *best)
{
    const struct arena_mark mark = arena->top;
    struct tabu_walk walk = {.kernel = PICK_KERNEL(table_kernel, search->kernel),
                             .token_count = start->count,
                             .random = hash_mix(seed)};
    if (!start_tabu_walk(&walk, search, start, arena))
        return 0;
    struct lookout lookout = {0};
    while (walk.work < work && best->value < search->bound &&
           !lookout_halts(&lookout, search, walk.work)) {
        make_move(&walk);
        if (walk.value <= best->value)
            continue;
        for (int32_t t = 0; t < walk.token_count; t++)
            best->sites[t] = walk.core.origin[walk.tokens[t].site];
        best->count = walk.token_count;
        best->value = walk.value;
    }
    arena_rewind(arena, mark);
    return walk.work;
}
