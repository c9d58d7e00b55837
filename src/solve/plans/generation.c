#include "solve/plans/generation.h"

#include "base/array.h"
#include "base/hash.h"
#include "solve/plans/local_search.h"
#include "solve/plans/tuning.h"

#include <math.h>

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

/* These two return their work. */
static int64_t run_annealing(const struct generation *generation, const struct search *search,
                             int32_t run, struct arena *arena, struct plan *found)
{
    const struct tiling *tiling = &generation->tiling;
    uint64_t random = generation->seed + run;
    const double draw = draw_below(&random, 1024) / 1024.0;
    const double temperature =
        highest_temperature(search) / (1 + (1 / COOLEST - 1) * draw * (1 + draw) / 2);
    const struct cooling cooling = {random, generation->work_each, temperature,
                                    LAST_TEMPERATURE * temperature};
    const bool presses = run % 2 && uses(search->options, TECHNIQUE_PRESSURE);
    const bool restarts =
        run % 2 && search->problem->fractional && search->problem->k <= MOST_RESTARTED_SITES;
    const struct plan start =
        restarts ? random_start(search->problem, &random, arena) : search->best;
    return tiling->blocks > 0 ? crisp_walk(search, tiling, arena, &cooling, presses, found)
                              : local_search(search, arena, &start, &cooling, found);
}

static int64_t run_tabu(const struct generation *generation, const struct search *search,
                        int32_t run, struct arena *arena, struct plan *found)
{
    uint64_t random = hash_mix(generation->seed + run);
    const struct plan start = random_start(search->problem, &random, arena);
    return tabu_search(search, arena, &start, random, generation->work_each, found);
}

/* Each site of the run's plan is a note. */
static void explore(const void *shared, struct dive *dive, const struct node *node)
{
    const struct generation *generation = shared;
    const int32_t run = *(const int32_t *)node->payload;
    struct plan found = {.sites = TAKE(dive->arena, int32_t, dive->search->problem->k)};
    if (!found.sites)
        return;
    dive->work += (generation->is_tabu ? run_tabu : run_annealing)(generation, dive->search, run,
                                                                   dive->arena, &found);
    plan_offer(&dive->best, found.sites, found.count, found.value);
    for (int32_t t = 0, *note; t < found.count && (note = dive_note(dive)); t++)
        *note = found.sites[t];
}

static void free_site(void *shared, const void *note)
{
    ((struct generation *)shared)->state[*(const int32_t *)note] = UNDECIDED;
}

static void archive_generation(struct archive *archive, const struct search *search, void *shared)
{
    struct generation *generation = shared;
    bool is_tiled = generation->tiling.blocks > 0 && !generation->is_tabu;
    ARCHIVE(archive, generation->is_tabu);
    ARCHIVE(archive, generation->seed);
    ARCHIVE(archive, generation->work_each);
    ARCHIVE(archive, is_tiled);
    if (archive->loading && is_tiled && !archive->failed) {
        tiling_build(archive->arena, search->problem, &generation->tiling);
        archive->failed = archive->arena->failed;
    }
}

const struct engine GENERATION_ENGINE = {.name = "generation",
                                         .explore = explore,
                                         .learn = free_site,
                                         .note_size = sizeof(int32_t),
                                         .shared_size = sizeof(struct generation),
                                         .archive = archive_generation};

void generation_run(struct generation *generation, struct search *search, int32_t runs)
{
    tree_run_tasks(search, &GENERATION_ENGINE, generation, runs, generation->work_each);
}
