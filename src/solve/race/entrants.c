/* Which engines might win on a problem, and how soon each is worth its root. */
#include "solve/race/race.h"

#include "base/array.h"
#include "model/rules.h"
#include "solve/engines/clusters/clusters.h"
#include "solve/engines/components/components.h"
#include "solve/engines/elimination/elimination.h"
#include "solve/engines/enumeration/enumeration.h"
#include "solve/engines/groups/groups.h"
#include "solve/engines/linear/linear.h"
#include "solve/engines/linked/branching.h"
#include "solve/engines/prices/rounds.h"
#include "solve/engines/runs/runs.h"
#include "solve/engines/scores/scores.h"
#include "solve/plans/generation.h"

#include <math.h>
#include <string.h>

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

/* Up to this many layouts of an interval, site prices beat the linked relaxation on crisp degrees
 * too. The other of the two has the entry work that follows. */
static const double FEW_LAYOUTS = 1e5, SECOND_BOUND_ENTRY = 1e9;

/* So short an enumeration takes less than a round of prices. A longer one enters sooner under a
 * limit on moves, which prices seldom settle. */
static const double PROMPT_ENUMERATION = 2e6, LIMIT_HASTE = 8;

enum { ANY_ENDS = RULE_K | RULE_START | RULE_CYCLIC };

static const struct entrant
    SCORES = {&SCORES_ENGINE, RULE_K, scores_tree, .forecast = scores_forecast},
    LINEAR = {&LINEAR_ENGINE, RULE_K, .plant = linear_tree},
    CUTS = {&LINEAR_ENGINE, RULE_K, .plant = cuts_tree},
    CLUSTERS = {&CLUSTERS_ENGINE, RULE_K, clusters_tree, .probe = clusters_probe},
    ELIMINATION = {&ELIMINATION_ENGINE, RULE_K, elimination_tree, .probe = elimination_probe},
    GROUPS = {&GROUPS_ENGINE, RULE_K, groups_tree, .forecast = groups_forecast},
    COMPONENTS = {&COMPONENTS_ENGINE, RULE_K, .plant = components_tree},
    LINKED = {&LINKED_ENGINE, ANY_ENDS | RULES_ON_MOVES, .plant = linked_tree},
    PRICES = {&PRICES_ENGINE, ANY_ENDS | RULES_ON_MOVES, .plant = prices_tree},
    ENUMERATION = {&ENUMERATION_ENGINE, RULE_K | RULE_START | RULES_ON_MOVES,
                   .plant = enumeration_tree},
    RUNS = {&RUNS_ENGINE, ANY_ENDS | RULE_MAX_SWITCHES, .plant = runs_tree};

static double count_plans(const struct problem *problem)
{
    return count_sets(problem->sites, problem->k);
}

static void add(struct field *field, const struct search *search, struct entrant entrant,
                double work)
{
    if (!isfinite(work) || !accepts(entrant.accepts, search->problem))
        return;
    field->entrants[field->count] = entrant;
    field->entry_work[field->count++] = work;
}

static double scores_entry_work(const struct problem *problem)
{
    const double grid = (double)problem->sites * problem->points;
    const double most_plans = problem->fractional ? MANY_FUZZY_PLANS : MANY_CRISP_PLANS;
    const bool may_finish = count_plans(problem) < most_plans && grid < LARGEST_GRID;
    return may_finish ? (1 + problem->k / 4.0) * grid : INFINITY;
}

/* The linear engine needs more steps the larger a crisp problem is, and elimination does not. */
static double elimination_delay(const struct problem *problem)
{
    const double smallness = EVEN_SITES / problem->sites;
    return problem->fractional ? 1 : MAX(LEAST_DELAY, MIN(smallness * smallness, MOST_DELAY));
}

static void add_for_crisp(struct field *field, const struct search *search)
{
    const double links = problem_links(search->problem);
    add(field, search, LINEAR, LINEAR_ENTRY * links);
    if (uses(search->options, TECHNIQUE_ODD_CUTS))
        add(field, search, CUTS, ODD_CUTS_ENTRY * links);
}

static void add_for_fuzzy(struct field *field, struct search *search)
{
    const struct problem *problem = search->problem;
    const double links = problem_links(problem), fuzziness = problem->fractional / links;
    const bool local = is_local(problem, search->arena);

    const double cutting = fuzziness * fuzziness * (local ? LOCAL_CUTS_ENTRY : OTHER_CUTS_ENTRY);
    add(field, search, CUTS, (LINEAR_ENTRY + cutting) * links);

    const double seen = links / problem->points;
    const bool may_be_map = local || (seen <= FEW_SEEN && problem->sites >= MANY_SITES);
    const double listing = CLUSTERS_ENTRY * links * seen * (local ? 1 : OTHER_CLUSTERS_ENTRY);
    if (may_be_map && clusters_fit(problem) && uses(search->options, TECHNIQUE_CLUSTERS))
        add(field, search, CLUSTERS, listing);

    const double grouping =
        groups_entry_work(problem) * (local ? 1 : OTHER_GROUPS_ENTRY) / (fuzziness * fuzziness) +
        GROUPS_ROOT_SHARE * sqrt(count_plans(problem));
    if (uses(search->options, TECHNIQUE_GROUPS))
        add(field, search, GROUPS, grouping);
}

static double enumeration_entry_work(const struct schedule_problem *schedule)
{
    bool limited = false;
    for (int32_t s = 0; s < schedule->intervals; s++)
        limited |= limits_moves(&schedule->transition[s]);
    return MAX(0, enumeration_work(schedule) - PROMPT_ENUMERATION) / (limited ? LIMIT_HASTE : 1);
}

/* An engine that is forced solves the intervals, but for the linear one, which has its own form for
 * schedules. The multiplier search is that of site prices. */
static void add_for_schedule(struct field *field, const struct search *search)
{
    const struct schedule_problem *schedule = search->problem->schedule;
    const struct options *options = search->options;
    const bool is_exact = options->method == METHOD_EXACT;
    const bool forced = is_exact && options->engine == ENGINE_LINEAR;
    const bool leads = forced || (schedule->crisp && count_layouts(schedule) > FEW_LAYOUTS);
    if (is_exact && options->engine == ENGINE_AUTO && uses(options, TECHNIQUE_ENUMERATION))
        add(field, search, ENUMERATION, enumeration_entry_work(schedule));
    const bool has_linked = forced || (is_exact && limits_or_prices_moves(schedule));
    if (has_linked)
        add(field, search, LINKED, leads ? 0 : SECOND_BOUND_ENTRY);
    if (!forced)
        add(field, search, PRICES, has_linked && leads ? SECOND_BOUND_ENTRY : 0);
    add(field, search, RUNS, 0);
}

/* Whether the problem's components are better solved one by one. */
static bool falls_apart(struct search *search)
{
    const struct problem *problem = search->problem;
    if (problem->fractional == 0 || !uses(search->options, TECHNIQUE_COMPONENTS) ||
        elimination_entry_work(problem) < DENSE_TABLES * problem_links(problem))
        return false;
    const int32_t largest = largest_component(problem, search->arena);
    return largest <= SMALL_COMPONENT && largest < LARGEST_SHARE * problem->sites;
}

/* With no rival, it needs no forecast and no probe. */
static void add_forced(struct field *field, const struct search *search)
{
    static const struct entrant *const forced[] = {[ENGINE_SCORES] = &SCORES,
                                                   [ENGINE_LINEAR] = &LINEAR,
                                                   [ENGINE_CUTS] = &CUTS,
                                                   [ENGINE_CLUSTERS] = &CLUSTERS,
                                                   [ENGINE_ELIMINATION] = &ELIMINATION,
                                                   [ENGINE_GROUPS] = &GROUPS};
    const struct entrant *entrant = forced[search->options->engine];
    if (entrant != &GROUPS || isfinite(groups_entry_work(search->problem)))
        add(field, search,
            (struct entrant){entrant->engine, entrant->accepts, .plant = entrant->plant}, 0);
}

struct field choose_entrants(struct search *search)
{
    const struct problem *problem = search->problem;
    struct field field = {0};
    if (problem->schedule)
        add_for_schedule(&field, search);
    else if (search->options->engine != ENGINE_AUTO)
        add_forced(&field, search);
    else if (falls_apart(search))
        add(&field, search, COMPONENTS, 0);
    if (field.count > 0)
        return field;
    add(&field, search, SCORES, scores_entry_work(problem));
    if (uses(search->options, TECHNIQUE_ELIMINATION))
        add(&field, search, ELIMINATION,
            elimination_entry_work(problem) * elimination_delay(problem));
    if (problem->fractional)
        add_for_fuzzy(&field, search);
    else
        add_for_crisp(&field, search);
    return field;
}

struct field entrants_if_tiny(const struct search *search)
{
    const struct problem *problem = search->problem;
    struct field field = {0};
    if (search->options->engine == ENGINE_AUTO && count_plans(problem) <= FEW_PLANS &&
        (double)problem->sites * problem->points <= TINY_CELLS_PER_LINK * problem_links(problem))
        add(&field, search, SCORES, 0);
    return field;
}

const struct engine *engine_named(const char *name)
{
    static const struct engine *const engines[] = {
        &SCORES_ENGINE,      &LINEAR_ENGINE,  &CLUSTERS_ENGINE,
        &ELIMINATION_ENGINE, &GROUPS_ENGINE,  &LINKED_ENGINE,
        &GENERATION_ENGINE,  &LISTING_ENGINE, NULL};
    const struct engine *const *engine = engines;
    while (*engine && strcmp((*engine)->name, name) != 0)
        engine++;
    return *engine;
}
