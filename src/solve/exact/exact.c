/* Presolves, finds a first plan, and enters the methods that might suit the problem in a race. */
#include "solve/exact/exact.h"

#include "base/array.h"
#include "solve/clusters/clusters.h"
#include "solve/elimination/elimination.h"
#include "solve/exact/race.h"
#include "solve/groups/groups.h"
#include "solve/linear/linear.h"
#include "solve/plans/local_search.h"
#include "solve/presolve/components.h"
#include "solve/presolve/presolve.h"
#include "solve/scores/scores.h"
#include "solve/search/part.h"

#include <math.h>

/* Up to this many plans, method A is done before presolve would have paid for itself. */
static const double FEW_PLANS = 1e5;

/* Past these it is not worth a forecast. On crisp problems method B soon overtakes it. */
static const double MANY_FUZZY_PLANS = 1e24, MANY_CRISP_PLANS = 1e9, LARGEST_GRID = 1e8;

/* Entry work for each link. Point cuts take longer the fuzzier the degrees, and seldom win off a
 * map. Method C's also grows with the sites that a point sees. */
static const double LINEAR_ENTRY = 100, ODD_CUTS_ENTRY = 7000, CLUSTERS_ENTRY = 600;
static const double LOCAL_CUTS_ENTRY = 12000, OTHER_CUTS_ENTRY = 40000;

/* Off a map few sites have near twins, so the groups engine waits this many times as long. Its
 * proof takes hundreds of times the root of the number of plans, and it waits for a share of that.
 */
static const double OTHER_GROUPS_ENTRY = 20, GROUPS_ROOT_SHARE = 0.03;

/* Elimination's entry work for each link, and a component's sites; see falls_apart. */
static const double DENSE_TABLES = 3000, SMALL_COMPONENT = 64;

/* On a sparse crisp problem of this many sites, the linear engine and elimination take about as
 * long. Elimination enters sooner or later for that, within these factors. */
static const double EVEN_SITES = 1000, LEAST_DELAY = 0.15, MOST_DELAY = 6;

static double count_plans(const struct problem *problem)
{
    double plans = 1;
    for (int32_t t = 0; t < MIN(problem->k, problem->sites - problem->k) && plans < 1e30; t++)
        plans *= (double)(problem->sites - t) / (t + 1);
    return plans;
}

static void find_first_plan(struct search *search)
{
    search->work += local_search(search, search->arena, &search->best, NULL, &search->best);
}

/* Elimination serves sparse components far better, and the other engines large ones. That leaves
 * those that are small and dense, which the scores engine finishes one by one but not together. */
static bool falls_apart(struct search *search)
{
    const struct problem *problem = search->problem;
    if (!uses(search->options, TECHNIQUE_COMPONENTS) ||
        elimination_entry_work(problem) < DENSE_TABLES * problem_links(problem))
        return false;
    const int32_t largest = largest_component(problem, search->arena);
    return largest <= SMALL_COMPONENT && largest < 0.7 * problem->sites;
}

static bool scores_may_finish(const struct problem *problem)
{
    return count_plans(problem) < (problem->fractional ? MANY_FUZZY_PLANS : MANY_CRISP_PLANS) &&
           (double)problem->sites * problem->points < LARGEST_GRID;
}

/* The linear engine needs more steps the larger a crisp problem is, and elimination does not. */
static double elimination_delay(const struct problem *problem)
{
    const double smallness = EVEN_SITES / problem->sites;
    return problem->fractional ? 1 : MAX(LEAST_DELAY, MIN(smallness * smallness, MOST_DELAY));
}

/* Fills in the entrants, and counts them. */
static int32_t choose_entrants(struct search *search, struct entrant *entrants)
{
    const struct problem *problem = search->problem;
    const double links = problem_links(problem), fuzziness = problem->fractional / links;
    const bool local = fuzziness == 0 || is_local(problem, search->arena);
    int32_t count = 0;
    if (scores_may_finish(problem))
        entrants[count++] = (struct entrant){.plant = scores_tree,
                                             .entry_work = (1 + problem->k / 4.0) * problem->sites *
                                                           problem->points,
                                             .forecast = scores_forecast};
    const double tables = elimination_entry_work(problem) * elimination_delay(problem);
    if (isfinite(tables) && uses(search->options, TECHNIQUE_ELIMINATION))
        entrants[count++] = (struct entrant){
            .plant = elimination_tree, .entry_work = tables, .probe = elimination_probe};
    if (fuzziness == 0) {
        entrants[count++] =
            (struct entrant){.plant = linear_tree, .entry_work = LINEAR_ENTRY * links};
        if (uses(search->options, TECHNIQUE_ODD_CUTS))
            entrants[count++] =
                (struct entrant){.plant = cuts_tree, .entry_work = ODD_CUTS_ENTRY * links};
        return count;
    }
    const double cutting = fuzziness * fuzziness * (local ? LOCAL_CUTS_ENTRY : OTHER_CUTS_ENTRY);
    entrants[count++] =
        (struct entrant){.plant = cuts_tree, .entry_work = (LINEAR_ENTRY + cutting) * links};
    if (local && clusters_fit(problem) && uses(search->options, TECHNIQUE_CLUSTERS))
        entrants[count++] =
            (struct entrant){.plant = clusters_tree,
                             .entry_work = CLUSTERS_ENTRY * links * links / problem->points,
                             .probe = clusters_probe};
    const double grouping =
        groups_entry_work(problem) * (local ? 1 : OTHER_GROUPS_ENTRY) / (fuzziness * fuzziness) +
        GROUPS_ROOT_SHARE * sqrt(count_plans(problem));
    if (isfinite(grouping) && uses(search->options, TECHNIQUE_GROUPS))
        entrants[count++] = (struct entrant){
            .plant = groups_tree, .entry_work = grouping, .forecast = groups_forecast};
    return count;
}

static void run_engines(struct search *search)
{
    enum engine_choice engine = search->options->engine;
    if (engine == ENGINE_GROUPS && !isfinite(groups_entry_work(search->problem)))
        engine = ENGINE_AUTO;
    if (engine == ENGINE_AUTO && search->problem->fractional && falls_apart(search)) {
        components_solve(search, exact_solve);
        return;
    }
    struct tree *(*const plants[])(struct search *) = {
        NULL, scores_tree, linear_tree, cuts_tree, clusters_tree, elimination_tree, groups_tree};
    struct entrant entrants[MOST_ENTRANTS] = {{.plant = plants[engine]}};
    race_run(search, entrants, engine == ENGINE_AUTO ? choose_entrants(search, entrants) : 1,
             exact_solve);
}

static bool is_tiny(const struct search *search)
{
    const struct problem *problem = search->problem;
    return search->options->engine == ENGINE_AUTO && count_plans(problem) <= FEW_PLANS &&
           (double)problem->sites * problem->points <= 32.0 * problem_links(problem);
}

void exact_solve(struct search *search)
{
    if (is_tiny(search)) {
        find_first_plan(search);
        race_run(
            search,
            &(struct entrant){.plant = scores_tree, .entry_work = 0, .forecast = scores_forecast},
            1, exact_solve);
        return;
    }
    struct problem reduced;
    struct part part;
    if (!presolve(search, &reduced) || !part_begin(&part, search, &reduced, PART_EQUIVALENT))
        return;
    find_first_plan(&part.search);
    if (!search_is_over(&part.search))
        run_engines(&part.search);
    part_end(&part);
}
