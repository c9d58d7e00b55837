#include "solve/plans/planner.h"

#include "base/archive.h"
#include "base/array.h"
#include "base/hash.h"
#include "base/number.h"
#include "solve/plans/generation.h"
#include "solve/plans/local_search.h"
#include "solve/plans/tuning.h"
#include "solve/search/part.h"

#include <string.h>

enum { MOST_RUNS = 8 };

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
    search->solve(&part.search);
    part_end(&part);
}

static void count_work(struct planner *planner, int64_t value_before)
{
    planner->work += planner->search->work - planner->counted;
    planner->counted = planner->search->work;
    if (planner->search->best.value > value_before) {
        planner->work_at_gain = planner->work;
        planner->misses = 0;
    }
}

/* The runs are counted before the recombination, in which a checkpoint may be taken. Otherwise each
 * search that resumed from there would owe them again. */
static void run_generation(struct planner *planner, bool tabu, int32_t runs, int64_t work_each)
{
    struct search *search = planner->search;
    uint8_t *state = TAKE(search->arena, uint8_t, search->problem->sites);
    struct generation generation = {tabu, planner->tiling, hash_mix(++search->seed), work_each,
                                    state};
    if (search->arena->failed)
        return;
    const int64_t before = search->best.value;
    memset(state, CLOSED, search->problem->sites);
    for (int32_t t = 0; t < search->best.count; t++)
        state[search->best.sites[t]] = UNDECIDED;
    generation_run(&generation, search, runs);
    planner->misses += runs == MOST_RUNS;
    count_work(planner, before);
    if (!tabu && uses(search->options, TECHNIQUE_RECOMBINATION) && !search_is_over(search))
        recombine(planner, state, runs * work_each / 2);
    if (search->best.value > before)
        search->work += local_search(search, search->arena, &search->best, NULL, &search->best);
    count_work(planner, before);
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
    if (planner->generations++ == 0)
        planner->uses_tabu = uses(search->options, TECHNIQUE_TABU) && tabu_suits(search->problem) &&
                             !is_local(search->problem, search->arena);
    return planner->uses_tabu && planner->generations % (TABU_TURNS + 1) > 0;
}

void planner_run(struct planner *planner, int64_t work)
{
    struct search *search = planner->search;
    if (search->problem->schedule)
        schedule_planner_begin(&planner->schedule, search);
    if (search->problem->schedule || !uses(search->options, TECHNIQUE_LOCAL_SEARCH) ||
        search->best.count == 0)
        return;
    const int64_t least = MAX(LEAST_LINK_WORK * (int64_t)problem_links(search->problem), work / 4);
    const int64_t end = search->work + MIN(work, search->work_limit - search->work);
    while (end - search->work >= least && !planner->out_of_memory && !search_is_over(search)) {
        const int64_t start = planner->counted = search->work;
        const bool tabu = is_turn_of_tabu(planner);
        if (!tabu && planner->tiling.blocks == 0 && walks_on_tiles(search))
            search->work += tiling_build(search->arena, search->problem, &planner->tiling);
        const int64_t ample = tabu ? tabu_ample_work(search->problem) : ample_work(planner);
        const int64_t left = end - start;
        const int32_t runs = 2 * (int32_t)MIN(MOST_RUNS / 2, 1 + (tabu ? 1 : 8) * left / ample / 4);
        const struct arena_mark mark = search->arena->top;
        run_generation(planner, tabu, runs, MIN(ample, left / runs));
        arena_rewind(search->arena, mark);
        planner->out_of_memory = search->arena->failed;
        search->arena->failed = false;
    }
}

void planner_catch_up(struct planner *planner, struct outlook outlook)
{
    struct search *search = planner->search;
    if (search->problem->schedule) {
        schedule_planner_catch_up(&planner->schedule, search, outlook.coming_work,
                                  outlook.work_left > FAR_OFF * (double)search->work);
        return;
    }
    const double most = outlook.is_hopeless ? HOPELESS_PLANNING : 1;
    const double proof_work = (double)(search->work - planner->work);
    const double share = PAST_SHARE * proof_work + FUTURE_SHARE * outlook.work_left;
    const double tapered = TAPER_WORK * octaves((float)(1 + proof_work / TAPER_WORK));
    const double earned = (most > 1 || proof_work < TAPER_WORK ? share : MIN(share, tapered)) +
                          PATIENCE * (double)planner->work_at_gain;
    planner_run(planner, (int64_t)MIN(most * proof_work, earned) - planner->work);
}

void planner_free(struct planner *planner)
{
    schedule_planner_free(&planner->schedule);
}

void planner_archive(struct archive *archive, struct planner *planner)
{
    if (planner->search->problem->schedule)
        schedule_planner_archive(archive, &planner->schedule, planner->search);
    ARCHIVE_COUNT(archive, planner->work);
    ARCHIVE_COUNT(archive, planner->work_at_gain);
    ARCHIVE_WITHIN(archive, planner->generations, 0, INT32_MAX / 2);
    ARCHIVE_WITHIN(archive, planner->misses, 0, planner->generations);
    archive_flag(archive, &planner->uses_tabu);
    if (archive->loading && planner->uses_tabu)
        archive_require(archive, tabu_suits(planner->search->problem));
}
