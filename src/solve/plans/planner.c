#include "solve/plans/planner.h"

#include "base/archive.h"
#include "base/array.h"
#include "base/hash.h"
#include "base/octaves.h"
#include "solve/plans/crisp_walk.h"
#include "solve/plans/tabu.h"
#include "solve/plans/tuning.h"
#include "solve/search/part.h"
#include "solve/search/team.h"

#include <math.h>
#include <string.h>

enum { MOST_RUNS = 8 };

struct heuristic_run {
    struct plan plan;
    int64_t work;
};

struct generation {
    const struct planner *planner;
    uint64_t seed;
    int64_t work_each;
    struct heuristic_run runs[MOST_RUNS];
};

/* When little is left uncovered, good plans differ by little, and the temperature is lowered to
 * match. */
static double highest_temperature(const struct search *search)
{
    const struct problem *problem = search->problem;
    const double fuzziness = (double)problem->fractional / problem_links(problem);
    const double covered = (double)(search->best.value - problem->secured);
    const double uncovered = (double)(problem->total - search->best.value);
    return covered / problem->k *
           (CRISP_TEMPERATURE + (FUZZY_TEMPERATURE - CRISP_TEMPERATURE) * fuzziness) *
           MIN(1, sqrt(sqrt(10 * uncovered / covered)));
}

/* The best plan may sit in a deep valley, which a run seldom leaves: so it is with a few sites that
 * cover only together, and off a map. */
static struct plan random_start(const struct problem *problem, uint64_t *random,
                                struct arena *arena)
{
    struct plan start = {.sites = TAKE(arena, int32_t, problem->k)};
    bool *open = TAKE_ZEROS(arena, bool, problem->sites);
    while (start.count < problem->k && !arena->failed) {
        const int32_t site = draw_below(random, problem->sites);
        start.sites[start.count] = site;
        start.count += !open[site];
        open[site] = true;
    }
    return start;
}

static void anneal_one(void *user, int32_t task, struct arena *arena)
{
    struct generation *generation = user;
    const struct search *search = generation->planner->search;
    const struct tiling *tiling = &generation->planner->tiling;
    uint64_t random = generation->seed + task;
    const double draw = draw_below(&random, 1024) / 1024.0;
    const double temperature =
        highest_temperature(search) / (1 + (1 / COOLEST - 1) * draw * (1 + draw) / 2);
    const struct cooling cooling = {random, generation->work_each, temperature,
                                    LAST_TEMPERATURE * temperature};
    const bool presses = task % 2 && uses(search->options, TECHNIQUE_PRESSURE);
    struct heuristic_run *run = &generation->runs[task];
    const bool restarts =
        task % 2 && search->problem->fractional && search->problem->k <= MOST_RESTARTED_SITES;
    const struct plan start =
        restarts ? random_start(search->problem, &random, arena) : search->best;
    run->work = tiling->blocks > 0
                    ? crisp_walk(search, tiling, arena, &cooling, presses, &run->plan)
                    : local_search(search, arena, &start, &cooling, &run->plan);
}

static void tabu_one(void *user, int32_t task, struct arena *arena)
{
    struct generation *generation = user;
    struct heuristic_run *run = &generation->runs[task];
    const struct search *search = generation->planner->search;
    uint64_t random = hash_mix(generation->seed + task);
    const struct plan start = random_start(search->problem, &random, arena);
    run->work = tabu_search(search, arena, &start, random, generation->work_each, &run->plan);
}

static void free_sites(const struct plan *plan, uint8_t *state)
{
    for (int32_t t = 0; t < plan->count; t++)
        state[plan->sites[t]] = UNDECIDED;
}

static void recombine(const struct planner *planner, const uint8_t *state, int64_t work)
{
    struct search *search = planner->search;
    struct problem shared;
    struct part part;
    if (!problem_restrict(search->arena, search->problem, state, &shared, NULL) ||
        !part_begin(&part, search, &shared, PART_RESTRICTED))
        return;
    struct options options = *search->options;
    options.without |= 1U << TECHNIQUE_LOCAL_SEARCH;
    options.engine = ENGINE_AUTO;
    part.search.options = &options;
    part.search.work_limit = MIN(search->work_limit, search->work + work);
    planner->solve(&part.search);
    part_end(&part);
}

static void run_generation(struct planner *planner, task_fn *heuristic, int32_t runs,
                           int64_t work_each)
{
    struct search *search = planner->search;
    struct generation generation = {
        .planner = planner, .seed = hash_mix(++search->seed), .work_each = work_each};
    uint8_t *state = TAKE(search->arena, uint8_t, search->problem->sites);
    for (int32_t task = 0; task < runs; task++)
        generation.runs[task].plan.sites = TAKE(search->arena, int32_t, search->problem->k);
    if (search->arena->failed)
        return;
    struct team team = {0};
    team_run(&team, search, runs, heuristic, &generation);
    team_free(&team);

    const int64_t before = search->best.value;
    memset(state, CLOSED, search->problem->sites);
    free_sites(&search->best, state);
    for (const struct heuristic_run *run = generation.runs; run < generation.runs + runs; run++) {
        plan_offer(&search->best, run->plan.sites, run->plan.count, run->plan.value);
        search->work += run->work;
        free_sites(&run->plan, state);
    }
    if (heuristic != tabu_one && uses(search->options, TECHNIQUE_RECOMBINATION) &&
        !search_is_over(search))
        recombine(planner, state, runs * work_each / 2);
    if (search->best.value > before)
        search->work += local_search(search, search->arena, &search->best, NULL, &search->best);
}

static bool walks_on_tiles(const struct search *search)
{
    return uses(search->options, TECHNIQUE_TILES) && crisp_walk_suits(search->problem);
}

/* A sweep lifts each open site once. */
static int64_t ample_work(const struct planner *planner)
{
    const struct problem *problem = planner->search->problem;
    const int64_t links = problem_links(problem), per_site = links / problem->sites;
    const int64_t per_lift =
        walks_on_tiles(planner->search)
            ? CRISP_SWEEPS * (LIFT_WORK + 2 * per_site)
            : FUZZY_SWEEPS * (LIFT_WORK + per_site * (POINT_WORK + links / problem->points));
    return per_lift * problem->k * (1 + planner->misses / MISSES_PER_STEP);
}

/* Off a map, a swap changes little that the next could build on, and tabu search does better. */
static bool is_turn_of_tabu(struct planner *planner)
{
    struct search *search = planner->search;
    return uses(search->options, TECHNIQUE_TABU) && tabu_suits(search->problem) &&
           ++planner->generations % (TABU_TURNS + 1) > 0 &&
           !is_local(search->problem, search->arena);
}

void planner_run(struct planner *planner, int64_t work)
{
    struct search *search = planner->search;
    if (!uses(search->options, TECHNIQUE_LOCAL_SEARCH) || search->best.count == 0)
        return;
    const int64_t least = MAX(LEAST_LINK_WORK * (int64_t)problem_links(search->problem), work / 4);
    const int64_t end = search->work + MIN(work, search->work_limit - search->work);
    while (end - search->work >= least && !planner->out_of_memory && !search_is_over(search)) {
        const int64_t start = search->work, value = search->best.value;
        const bool tabu = is_turn_of_tabu(planner);
        if (!tabu && planner->tiling.blocks == 0 && walks_on_tiles(search))
            search->work += tiling_build(search->arena, search->problem, &planner->tiling);
        const int64_t ample = tabu ? tabu_ample_work(search->problem) : ample_work(planner);
        const int64_t left = end - start;
        const int32_t runs = 2 * (int32_t)MIN(MOST_RUNS / 2, 1 + (tabu ? 1 : 8) * left / ample / 4);
        const struct arena_mark mark = search->arena->top;
        run_generation(planner, tabu ? tabu_one : anneal_one, runs, MIN(ample, left / runs));
        arena_rewind(search->arena, mark);
        planner->out_of_memory = search->arena->failed;
        search->arena->failed = false;
        planner->work += search->work - start;
        planner->misses += runs == MOST_RUNS;
        if (search->best.value > value) {
            planner->work_at_gain = planner->work;
            planner->misses = 0;
        }
    }
}

void planner_catch_up(struct planner *planner, double work_left, double most)
{
    const double proof_work = (double)(planner->search->work - planner->work);
    const double share = PAST_SHARE * proof_work + FUTURE_SHARE * work_left;
    const double tapered = TAPER_WORK * octaves((float)(1 + proof_work / TAPER_WORK));
    const double earned = (most > 1 || proof_work < TAPER_WORK ? share : MIN(share, tapered)) +
                          PATIENCE * (double)planner->work_at_gain;
    planner_run(planner, (int64_t)MIN(most * proof_work, earned) - planner->work);
}

void planner_archive(struct archive *archive, struct planner *planner)
{
    ARCHIVE(archive, planner->work);
    ARCHIVE(archive, planner->work_at_gain);
    ARCHIVE(archive, planner->misses);
    ARCHIVE(archive, planner->generations);
}
