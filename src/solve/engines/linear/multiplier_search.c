/* The method of pdhg.h for one lane, straight on the problem's lists and on any number of threads.
 * It needs two numbers a point. Threads take fixed blocks of points, whose sums are then added in a
 * fixed order. */
#include "solve/engines/linear/linear.h"

#include "base/array.h"
#include "base/clock.h"
#include "solve/engines/linear/certificate.h"
#include "solve/engines/linear/tuning.h"
#include "solve/search/team.h"

#include <math.h>
#include <string.h>

/* What a pass over the points reads of a site. */
struct site_view {
    double reflected, level;
    int64_t in_plan; /* all ones or zeros */
};

struct point_block {
    _Alignas(64) double *score; /* per site */
    double price_sum, relaxed_value;
    int64_t plan_value;
};

struct multiplier_state {
    struct search *search;
    const struct problem *problem;
    double *price, *start_price; /* per point: the iterate, and the start of its run */

    /* Per site. Scores are linear in the prices, so they follow the same averaging. */
    double *level, *start_level, *score, *start_score;
    double *full_score; /* at prices equal to the weights */
    double *new_score;  /* at the latest projected prices */
    struct site_view *view;
    int32_t *order; /* the plan comes first */

    struct point_block *blocks;
    int32_t block_count;
    double pull; /* of this step toward the start of the run; 0 ends the run */
    double least_bound, best_relaxed;
};

/* The last step of a run keeps the projected value, and starts the next run there. */
static void settle(double *moving, double *start, double projected, double pull)
{
    const double reflected = 2 * projected - *moving;
    if (pull > 0)
        *moving = reflected + pull * (*start - reflected);
    else
        *moving = *start = projected;
}

static void step_point(const struct multiplier_state *state, int32_t j, struct point_block *sums)
{
    const struct problem *problem = state->problem;
    double reflected = 0, level = 0;
    int64_t degrees = 0, cover = 0;
    FOR_LINKS (link, &problem->of_point, j) {
        const struct site_view *site = &state->view[link->other];
        reflected += site->reflected * link->degree;
        level += site->level * link->degree;
        cover += site->in_plan & link->degree;
        degrees += link->degree;
    }
    const double weight = (double)problem->weight[j], need = problem->need[j], unit = 1 / need;
    const double step = weight / (double)MAX(degrees, 1);
    const double moved = state->price[j] + step * (need - reflected);
    const double price = MIN(MAX(moved, 0), weight);
    if (price > 0) {
        const double per_degree = price * unit;
        FOR_LINKS (link, &problem->of_point, j)
            sums->score[link->other] += per_degree * link->degree;
    }
    sums->price_sum += price;
    sums->relaxed_value += weight * MIN(level * unit, 1);
    sums->plan_value += cover >= problem->need[j] ? problem->weight[j] : 0;
    settle(&state->price[j], &state->start_price[j], price, state->pull);
}

static void step_block(const struct multiplier_state *state, int32_t b)
{
    const int64_t points = state->problem->points;
    struct point_block sums = {.score = state->blocks[b].score};
    memset(sums.score, 0, state->problem->sites * sizeof *sums.score);
    const int32_t end = (int32_t)(points * (b + 1) / state->block_count);
    for (int32_t j = (int32_t)(points * b / state->block_count); j < end; j++)
        step_point(state, j, &sums);
    state->blocks[b] = sums;
}

static double level_at(const struct multiplier_state *state, int32_t i, double budget_price)
{
    const double step = 1 / state->full_score[i];
    const double level = state->level[i] + step * (state->score[i] - budget_price);
    return MIN(MAX(level, 0), 1);
}

/* The price of the budget that projects the levels onto a sum of at most k. */
static double find_budget_price(const struct multiplier_state *state)
{
    double low = 0, high = 0;
    for (int32_t i = 0; i < state->problem->sites; i++)
        high = fmax(high, state->score[i] + state->level[i] * state->full_score[i]);
    for (int32_t n = 0; n < BISECTIONS; n++) {
        const double middle = (low + high) / 2;
        double sum = 0;
        for (int32_t i = 0; i < state->problem->sites; i++)
            sum += level_at(state, i, middle);
        *(sum > state->problem->k ? &low : &high) = middle;
    }
    return high;
}

static void step_sites(struct multiplier_state *state)
{
    const double budget_price = find_budget_price(state);
    for (int32_t i = 0; i < state->problem->sites; i++) {
        const double level = level_at(state, i, budget_price);
        state->view[i].level = level;
        state->view[i].reflected = 2 * level - state->level[i];
        settle(&state->level[i], &state->start_level[i], level, state->pull);
    }
}

static int32_t plan_size(const struct problem *problem)
{
    return MIN(problem->k, problem->sites);
}

/* Algorithm 1 and L(lambda), at the new scores. The next pass over the points values the plan. */
static void choose_plan(struct multiplier_state *state, double price_sum)
{
    const struct problem *problem = state->problem;
    rank_largest(state->order, problem->sites, plan_size(problem), state->new_score);
    double supply = 0;
    for (int32_t n = 0; n < problem->sites; n++) {
        const bool chosen = n < plan_size(problem);
        state->view[state->order[n]].in_plan = chosen ? -1 : 0;
        supply += chosen ? state->new_score[state->order[n]] : 0;
    }
    const double terms = (double)problem->points + problem->sites + MAX_BLOCKS;
    const double error = terms * 0x1p-52 * (price_sum + supply);
    search_tighten(state->search, bound_of_loss(problem->total, price_sum - supply, error));
    state->least_bound =
        fmin(state->least_bound, (double)(problem->total - problem->secured) - price_sum + supply);
}

static void step_points(struct multiplier_state *state)
{
    const struct problem *problem = state->problem;
    const int32_t threads = MIN(search_threads(state->search), state->block_count);
    double helped = 0;
#pragma omp parallel num_threads(threads) if (threads > 1) reduction(+ : helped)
    {
        const double start = helper_seconds();
#pragma omp for schedule(dynamic) nowait
        for (int32_t b = 0; b < state->block_count; b++)
            step_block(state, b);
        helped += helper_seconds() - start;
    }
    cpu_clock_charge(helped);

    struct point_block all = {.plan_value = problem->secured};
    memset(state->new_score, 0, problem->sites * sizeof *state->new_score);
    for (const struct point_block *block = state->blocks;
         block < state->blocks + state->block_count; block++) {
        for (int32_t i = 0; i < problem->sites; i++)
            state->new_score[i] += block->score[i];
        all.price_sum += block->price_sum;
        all.relaxed_value += block->relaxed_value;
        all.plan_value += block->plan_value;
    }
    for (int32_t i = 0; i < problem->sites; i++)
        settle(&state->score[i], &state->start_score[i], state->new_score[i], state->pull);
    state->best_relaxed = fmax(state->best_relaxed, all.relaxed_value);
    plan_offer(&state->search->best, state->order, plan_size(problem), all.plan_value);
    choose_plan(state, all.price_sum);
    state->search->work += multiplier_step_work(problem->sites, problem->points,
                                                problem_links(problem), state->block_count);
}

static void start_at_weights(struct multiplier_state *state)
{
    const struct problem *problem = state->problem;
    double price_sum = 0;
    for (int32_t j = 0; j < problem->points; j++) {
        const double price = state->price[j] = state->start_price[j] = (double)problem->weight[j];
        const double per_degree = price / problem->need[j];
        price_sum += price;
        FOR_LINKS (link, &problem->of_point, j)
            state->new_score[link->other] += per_degree * link->degree;
    }
    for (int32_t i = 0; i < problem->sites; i++) {
        state->score[i] = state->start_score[i] = state->new_score[i];
        state->full_score[i] = fmax(state->new_score[i], 1e-9);
        state->level[i] = state->start_level[i] = (double)plan_size(problem) / problem->sites;
        state->order[i] = i;
    }
    choose_plan(state, price_sum);
}

static bool allocate(struct multiplier_state *state)
{
    const struct problem *problem = state->problem;
    struct arena *arena = state->search->arena;
    double **per_site[] = {&state->level,       &state->start_level, &state->score,
                           &state->start_score, &state->full_score,  &state->new_score};
    for (size_t a = 0; a < COUNT_OF(per_site); a++)
        *per_site[a] = TAKE_ZEROS(arena, double, problem->sites);
    state->price = TAKE(arena, double, problem->points);
    state->start_price = TAKE(arena, double, problem->points);
    state->view = TAKE(arena, struct site_view, problem->sites);
    state->order = TAKE(arena, int32_t, problem->sites);
    const int64_t block_links =
        MAX(MIN_BLOCK_LINKS, BLOCK_LINKS_PER_SITE * (int64_t)problem->sites);
    state->block_count = (int32_t)MIN(1 + problem_links(problem) / block_links, MAX_BLOCKS);
    state->blocks = TAKE(arena, struct point_block, state->block_count);
    for (int32_t b = 0; b < state->block_count && !arena->failed; b++)
        state->blocks[b].score = TAKE(arena, double, problem->sites);
    return !arena->failed;
}

static bool is_finished(struct multiplier_state *state)
{
    const double plan = (double)(state->search->best.value - state->problem->secured);
    const double left = state->least_bound - state->best_relaxed;
    search_mark_step(state->search);
    return search_is_over(state->search) || left <= SHARE_OF_BOUND * state->least_bound ||
           (left <= SHARE_OF_GAP * (state->least_bound - plan) &&
            state->search->work >= NOTICEABLE_WORK);
}

static void minimise(struct multiplier_state *state)
{
    for (int32_t steps = 0, run = FIRST_RUN; steps < MAX_STEPS; steps += run) {
        run = MIN(FIRST_RUN + steps / 4, LONGEST_RUN);
        for (int32_t s = 1; s <= run; s++) {
            state->pull = s < run ? 1.0 / (s + 1) : 0;
            step_sites(state);
            step_points(state);
            if (is_finished(state))
                return;
        }
    }
}

/* The plan that was chosen last has not been valued yet. */
static void offer_last_plan(const struct multiplier_state *state)
{
    const struct problem *problem = state->problem;
    int32_t *cover = TAKE_ZEROS(state->search->arena, int32_t, problem->points);
    if (cover)
        plan_offer(&state->search->best, state->order, plan_size(problem),
                   problem_value(problem, state->order, plan_size(problem), cover));
}

void multiplier_search(struct search *search)
{
    const struct arena_mark mark = search->arena->top;
    struct multiplier_state state = {
        .search = search, .problem = search->problem, .least_bound = INFINITY};
    if (allocate(&state)) {
        start_at_weights(&state);
        if (!search_must_halt(search))
            minimise(&state);
        offer_last_plan(&state);
    }
    arena_rewind(search->arena, mark);
}
