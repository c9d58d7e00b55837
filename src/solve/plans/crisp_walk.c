/* The plan is k tokens, each on a site. A point is uncovered, owned by its one token, or shared.
 * For the uncovered points and for each token's own, a table holds the weight of them that each
 * site covers. A lifted token's worth at any site is then the sum of two entries, and a move
 * updates the tables only for the few points whose standing it changes. */
#include "solve/plans/local_search.h"

#include "base/array.h"
#include "base/hash.h"
#include "solve/plans/tables.h"
#include "solve/plans/tuning.h"

#include <math.h>

struct point_tokens {
    int32_t tokens;
    int32_t token_bits; /* the exclusive or of their numbers, which names a lone one */
};

static const struct point_tokens UNCOVERED = {0}, SHARED = {.tokens = 2};

struct token_walk {
    const struct problem *problem;
    const struct tiling *tiling;
    const struct table_kernel *kernel;
    int32_t tokens, *site; /* per token */
    struct point_tokens *standing;
    struct lanes *tables; /* of each token, of the uncovered points, and a sink for the shared */
    float *weight;        /* per point, as the tables count it */
    int64_t value, work;  /* the value is the true one */

    uint8_t *marked; /* scratch per point, like the next three */
    int32_t *entering, *leaving;
    struct transfer *transfers;
    float *noise;
    uint64_t random;
};

bool crisp_walk_suits(const struct problem *problem)
{
    return problem->fractional == 0 && problem->sites <= MOST_TILED_SITES &&
           (int64_t)problem->sites * problem->k <= MOST_TABLE_ENTRIES;
}

static struct lanes *table_of(const struct token_walk *walk, struct point_tokens standing)
{
    const int32_t nobody = walk->tokens + (standing.tokens > 1);
    const size_t table = standing.tokens == 1 ? standing.token_bits : nobody;
    return walk->tables + table * walk->tiling->blocks;
}

/* A token comes to these points, or with a `step` of -1 leaves them. */
static void touch_points(struct token_walk *walk, int32_t token, int32_t step,
                         const int32_t *points, int32_t count)
{
    int32_t changed = 0, tiles = 0;
    int64_t value = walk->value;
    for (int32_t n = 0; n < count; n++) {
        const int32_t j = points[n];
        const struct point_tokens before = walk->standing[j];
        const struct point_tokens after = {before.tokens + step, before.token_bits ^ token};
        walk->standing[j] = after;
        value += ((after.tokens > 0) - (before.tokens > 0)) * walk->problem->weight[j];
        walk->transfers[changed] =
            (struct transfer){j, walk->weight[j], table_of(walk, before), table_of(walk, after)};
        changed += before.tokens + after.tokens <= 3;
        tiles += walk->tiling->tile_start[j + 1] - walk->tiling->tile_start[j];
    }
    walk->value = value;
    walk->kernel->transfer(walk->tiling, walk->transfers, changed);
    walk->work += TRANSFER_WORK * count + tiles;
}

static void move_token(struct token_walk *walk, int32_t token, int32_t site)
{
    const struct lists *of_site = &walk->problem->of_site;
    const int32_t old = walk->site[token];
    uint8_t *restrict marked = walk->marked;
    int32_t *restrict entering = walk->entering, *restrict leaving = walk->leaving;
    int32_t entered = 0, left = 0;
    FOR_LINKS (link, of_site, old)
        marked[link->other] = 1;
    FOR_LINKS (link, of_site, site) {
        entering[entered] = link->other;
        entered += !marked[link->other];
        marked[link->other] = 0;
    }
    FOR_LINKS (link, of_site, old) {
        leaving[left] = link->other;
        left += marked[link->other];
        marked[link->other] = 0;
    }
    walk->site[token] = site;
    touch_points(walk, token, 1, entering, entered);
    touch_points(walk, token, -1, leaving, left);
    walk->work += MOVE_WORK + list_length(of_site, old) + list_length(of_site, site) / 2;
}

/* With Gumbel noise, the largest sum is a draw from the Boltzmann distribution. */
static int32_t draw_site(struct token_walk *walk, int32_t token, float temperature, bool anywhere)
{
    const struct tiling *tiling = walk->tiling;
    const int32_t list = anywhere ? tiling->blocks : tiling->position_of[walk->site[token]] / LANES;
    const struct site_draw draw = {walk->noise, draw_below(&walk->random, NOISE_PERIOD),
                                   temperature, tiling->near + tiling->near_start[list],
                                   tiling->near_start[list + 1] - tiling->near_start[list]};
    walk->work += DRAW_WORK + draw.count;
    return tiling->site_at[walk->kernel->best_position(
        table_of(walk, UNCOVERED), table_of(walk, (struct point_tokens){1, token}), &draw)];
}

static void press_uncovered(struct token_walk *walk, float most_rise)
{
    struct lanes *uncovered = table_of(walk, UNCOVERED), *shared = table_of(walk, SHARED);
    int32_t count = 0;
    for (int32_t j = 0; j < walk->problem->points; j++)
        if (walk->standing[j].tokens == 0 && walk->weight[j] < walk->tiling->weight[j]) {
            const float rise = MIN(most_rise, walk->tiling->weight[j] - walk->weight[j]);
            walk->weight[j] += rise;
            walk->transfers[count++] = (struct transfer){j, rise, shared, uncovered};
        }
    walk->kernel->transfer(walk->tiling, walk->transfers, count);
    walk->work += walk->problem->points / 2 + PRESS_WORK * count;
}

static bool start_walk(struct token_walk *walk, const struct plan *start, float heaviest,
                       struct arena *arena)
{
    const struct problem *problem = walk->problem;
    const size_t points = (size_t)problem->points + 1, blocks = walk->tiling->blocks;
    walk->site = TAKE(arena, int32_t, walk->tokens);
    walk->standing = TAKE_ZEROS(arena, struct point_tokens, points);
    walk->tables = TAKE_ZEROS(arena, struct lanes, (walk->tokens + 2) * blocks);
    walk->marked = TAKE_ZEROS(arena, uint8_t, points);
    walk->entering = TAKE(arena, int32_t, points);
    walk->leaving = TAKE(arena, int32_t, points);
    walk->transfers = TAKE(arena, struct transfer, points);
    walk->noise = TAKE(arena, float, NOISE_PERIOD + LANES);
    walk->weight = TAKE(arena, float, points);
    if (arena->failed)
        return false;
    for (int32_t j = 0; j < problem->points; j++)
        walk->weight[j] = MIN(heaviest, walk->tiling->weight[j]);
    for (int32_t n = 0; n < NOISE_PERIOD + LANES; n++)
        walk->noise[n] = draw_gumbel(&walk->random);

    struct lanes *uncovered = table_of(walk, UNCOVERED);
    for (int32_t j = 0; j < problem->points; j++)
        walk->transfers[j] =
            (struct transfer){j, walk->weight[j], table_of(walk, SHARED), uncovered};
    walk->kernel->transfer(walk->tiling, walk->transfers, problem->points);
    for (size_t position = problem->sites; position < blocks * LANES; position++)
        uncovered[position / LANES].lane[position % LANES] = -INFINITY;
    for (int32_t token = 0; token < walk->tokens; token++) {
        int32_t count = 0;
        walk->site[token] = start->sites[token];
        FOR_LINKS (link, &problem->of_site, walk->site[token])
            walk->entering[count++] = link->other;
        touch_points(walk, token, 1, walk->entering, count);
    }
    walk->work += 4 * (NOISE_PERIOD + (int64_t)blocks * walk->tokens) + problem_links(problem) / 4;
    return true;
}

/* Two tokens may share a site, which a plan lists once. */
static void drop_repeats(struct plan *plan)
{
    int32_t count = 0;
    for (int32_t t = 0; t < plan->count; t++) {
        int32_t earlier = 0;
        while (earlier < count && plan->sites[earlier] != plan->sites[t])
            earlier++;
        if (earlier == count)
            plan->sites[count++] = plan->sites[t];
    }
    plan->count = count;
}

int64_t crisp_walk(const struct search *search, const struct tiling *tiling, struct arena *arena,
                   const struct cooling *cooling, bool presses, struct plan *best)
{
    const struct arena_mark mark = arena->top;
    const float first_temperature = (float)(cooling->first_temperature * tiling->scale);
    struct token_walk walk = {.problem = search->problem,
                              .tiling = tiling,
                              .kernel = PICK_KERNEL(table_kernel, search->kernel),
                              .tokens = search->best.count,
                              .value = search->problem->secured,
                              .random = hash_mix(cooling->seed)};
    if (!start_walk(&walk, &search->best, presses ? LIGHTEST * first_temperature : INFINITY, arena))
        return 0;
    struct annealing annealing = annealing_start(search, cooling);
    for (int64_t sweep = 0; best->value < search->bound && annealing_step(&annealing, walk.work);
         sweep++) {
        const float temperature = presses ? PRESSED_TEMPERATURE * first_temperature
                                          : (float)(annealing.temperature * tiling->scale);
        if (presses)
            press_uncovered(&walk, RISE * first_temperature);
        for (int32_t token = 0; token < walk.tokens; token++) {
            const int32_t site =
                draw_site(&walk, token, temperature, (sweep + token) % SWEEPS_PER_FAR_LOOK == 0);
            if (site != walk.site[token]) {
                move_token(&walk, token, site);
                plan_offer(best, walk.site, walk.tokens, walk.value);
            }
        }
    }
    drop_repeats(best);
    arena_rewind(arena, mark);
    return walk.work;
}
