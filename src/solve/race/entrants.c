#include "solve/race/entrants.h"

#include "base/array.h"
#include "solve/engines/clusters/clusters.h"
#include "solve/engines/elimination/elimination.h"
#include "solve/engines/groups/groups.h"
#include "solve/engines/linear/linear.h"
#include "solve/engines/scores/scores.h"
#include "solve/presolve/components.h"

#include <math.h>

/* A tiny problem has up to this many plans, and a link in one of so many cells of its grid. */
static const double FEW_PLANS = 1e5, TINY_CELLS_PER_LINK = 32;

/* Past these, scores are not worth a forecast. On crisp problems the linear bound soon wins. */
static const double MANY_FUZZY_PLANS = 1e24, MANY_CRISP_PLANS = 1e9, LARGEST_GRID = 1e8;

/* Entry work for each link. Point cuts take longer the fuzzier the degrees, and seldom win off a
 * map. That of clusters also grows with the sites that a point sees. */
static const double LINEAR_ENTRY = 100, ODD_CUTS_ENTRY = 7000, CLUSTERS_ENTRY = 600;
static const double LOCAL_CUTS_ENTRY = 12000, OTHER_CUTS_ENTRY = 40000;

/* Where a point sees few of many sites, even a map's points are too unlike to look local. So the
 * clusters engine enters there too, but waits this many times as long. */
static const double FEW_SEEN = 10, MANY_SITES = 200, OTHER_CLUSTERS_ENTRY = 4;

/* Off a map few sites have near twins, so the groups engine waits this many times as long. Its
 * proof takes hundreds of times the root of the number of plans, and it waits for a share of that.
 */
static const double OTHER_GROUPS_ENTRY = 20, GROUPS_ROOT_SHARE = 0.03;

/* On a sparse crisp problem of this many sites, the linear engine and elimination take about as
 * long. Elimination enters sooner or later for that, within these factors. */
static const double EVEN_SITES = 1000, LEAST_DELAY = 0.15, MOST_DELAY = 6;

/* Elimination serves sparse components far better than solving them apart, and the other engines
 * large ones. That leaves those whose tables take this much work for each link, and which have at
 * most so many sites and such a share of all. */
static const double DENSE_TABLES = 3000, SMALL_COMPONENT = 64, LARGEST_SHARE = 0.7;

static double count_plans(const struct problem *problem)
{
    return count_sets(problem->sites, problem->k);
}

static void add(struct entrants *entrants, struct entrant entrant)
{
    if (isfinite(entrant.entry_work))
        entrants->items[entrants->count++] = entrant;
}

static struct entrant scores_entrant(const struct problem *problem)
{
    const double grid = (double)problem->sites * problem->points;
    const double most_plans = problem->fractional ? MANY_FUZZY_PLANS : MANY_CRISP_PLANS;
    const bool may_finish = count_plans(problem) < most_plans && grid < LARGEST_GRID;
    return (struct entrant){.plant = scores_tree,
                            .entry_work = may_finish ? (1 + problem->k / 4.0) * grid : INFINITY,
                            .forecast = scores_forecast};
}

/* The linear engine needs more steps the larger a crisp problem is, and elimination does not. */
static struct entrant elimination_entrant(const struct problem *problem)
{
    const double smallness = EVEN_SITES / problem->sites;
    const double delay = MAX(LEAST_DELAY, MIN(smallness * smallness, MOST_DELAY));
    const double work = elimination_entry_work(problem) * (problem->fractional ? 1 : delay);
    return (struct entrant){
        .plant = elimination_tree, .entry_work = work, .probe = elimination_probe};
}

static void add_for_crisp(const struct search *search, struct entrants *entrants)
{
    const double links = problem_links(search->problem);
    add(entrants, (struct entrant){.plant = linear_tree, .entry_work = LINEAR_ENTRY * links});
    if (uses(search->options, TECHNIQUE_ODD_CUTS))
        add(entrants, (struct entrant){.plant = cuts_tree, .entry_work = ODD_CUTS_ENTRY * links});
}

static void add_for_fuzzy(struct search *search, struct entrants *entrants)
{
    const struct problem *problem = search->problem;
    const double links = problem_links(problem), fuzziness = problem->fractional / links;
    const bool local = is_local(problem, search->arena);

    const double cutting = fuzziness * fuzziness * (local ? LOCAL_CUTS_ENTRY : OTHER_CUTS_ENTRY);
    add(entrants,
        (struct entrant){.plant = cuts_tree, .entry_work = (LINEAR_ENTRY + cutting) * links});

    const double seen = links / problem->points;
    const bool may_be_map = local || (seen <= FEW_SEEN && problem->sites >= MANY_SITES);
    const double listing = CLUSTERS_ENTRY * links * seen * (local ? 1 : OTHER_CLUSTERS_ENTRY);
    if (may_be_map && clusters_fit(problem) && uses(search->options, TECHNIQUE_CLUSTERS))
        add(entrants, (struct entrant){
                          .plant = clusters_tree, .entry_work = listing, .probe = clusters_probe});

    const double grouping =
        groups_entry_work(problem) * (local ? 1 : OTHER_GROUPS_ENTRY) / (fuzziness * fuzziness) +
        GROUPS_ROOT_SHARE * sqrt(count_plans(problem));
    if (uses(search->options, TECHNIQUE_GROUPS))
        add(entrants, (struct entrant){.plant = groups_tree,
                                       .entry_work = grouping,
                                       .forecast = groups_forecast,
                                       .forecast_engine = &GROUPS_ENGINE});
}

struct entrants choose_entrants(struct search *search)
{
    static struct tree *(*const forced[])(struct search *) = {[ENGINE_SCORES] = scores_tree,
                                                              [ENGINE_LINEAR] = linear_tree,
                                                              [ENGINE_CUTS] = cuts_tree,
                                                              [ENGINE_CLUSTERS] = clusters_tree,
                                                              [ENGINE_ELIMINATION] =
                                                                  elimination_tree,
                                                              [ENGINE_GROUPS] = groups_tree};
    const enum engine_choice engine = search->options->engine;
    if (engine != ENGINE_AUTO &&
        (engine != ENGINE_GROUPS || isfinite(groups_entry_work(search->problem))))
        return (struct entrants){{{.plant = forced[engine]}}, 1};

    struct entrants entrants = {0};
    add(&entrants, scores_entrant(search->problem));
    if (uses(search->options, TECHNIQUE_ELIMINATION))
        add(&entrants, elimination_entrant(search->problem));
    if (search->problem->fractional)
        add_for_fuzzy(search, &entrants);
    else
        add_for_crisp(search, &entrants);
    return entrants;
}

struct entrants entrants_if_tiny(const struct search *search)
{
    const struct problem *problem = search->problem;
    const bool tiny =
        search->options->engine == ENGINE_AUTO && count_plans(problem) <= FEW_PLANS &&
        (double)problem->sites * problem->points <= TINY_CELLS_PER_LINK * problem_links(problem);
    return (struct entrants){{{.plant = scores_tree, .forecast = scores_forecast}}, tiny};
}

bool falls_apart(struct search *search)
{
    const struct problem *problem = search->problem;
    if (search->options->engine != ENGINE_AUTO || problem->fractional == 0 ||
        !uses(search->options, TECHNIQUE_COMPONENTS) ||
        elimination_entry_work(problem) < DENSE_TABLES * problem_links(problem))
        return false;
    const int32_t largest = largest_component(problem, search->arena);
    return largest <= SMALL_COMPONENT && largest < LARGEST_SHARE * problem->sites;
}
