/* The tree is searched depth first, in passes. A pass looks only for the plans that reach its
 * threshold, so once it is over the bound is below that. Each takes a few times the work of the one
 * before, and the last has no threshold. */
#include "solve/engines/groups/groups.h"

#include "base/array.h"
#include "solve/engines/groups/refine.h"
#include "solve/engines/groups/tuning.h"
#include "solve/problem/known_plan.h"

#include <math.h>
#include <string.h>

/* The payload of a node of the shared tree. One without picks stands for all later passes. */
struct pass_node {
    int64_t threshold;
    double allowance; /* for the work of the next pass */
    int64_t count;
    int32_t picks[];
};

struct pass {
    struct dive *dive;
    struct refiner refiner;
    int64_t threshold, quota;
    int32_t *plan, *cover; /* scratch */
};

static void aim(struct pass *pass)
{
    refiner_aim(&pass->refiner, pass->dive->search->problem,
                MAX(pass->threshold, dive_target(pass->dive)));
}

/* Whether the pass has yet to match the checking build's known plan, and the picks have room for
 * all its sites. */
static bool holds_optimum(const struct pass *pass, const struct pick_list *list)
{
    const struct problem *problem = pass->dive->search->problem;
    if (!known_plan_is_wanted(problem, MAX(pass->threshold, dive_target(pass->dive))))
        return false;
    const struct pick_table *table = pass->refiner.table;
    int32_t missing = problem->known->count;
    for (int32_t place = 0; place < list->count; place++) {
        const struct pick *pick = &table->picks[list->picks[place]];
        const struct site_group *group = &table->hierarchy.groups[pick->group];
        int32_t open = 0;
        for (int32_t n = 0; n < group->size; n++)
            open += problem->known->open[table->hierarchy.order[group->first + n]];
        missing -= MIN(open, pick->sites);
    }
    return missing == 0;
}

static void add_picks(const struct pass *pass, const struct pick_list *list, int64_t bound)
{
    CHECK(!holds_optimum(pass, list) || pass->dive->search->problem->known->value <= bound);
    const size_t bytes = list->count * sizeof *list->picks;
    struct pass_node *node = dive_branch(pass->dive, bound, sizeof *node + bytes);
    if (!node)
        return;
    *node = (struct pass_node){.threshold = pass->threshold, .count = list->count};
    memcpy(node->picks, list->picks, bytes);
}

/* Each pick of the list is a whole group. */
static void try_plan(struct pass *pass, const struct pick_list *list)
{
    const struct problem *problem = pass->dive->search->problem;
    const struct pick_table *table = pass->refiner.table;
    int32_t count = 0;
    for (int32_t place = 0; place < list->count; place++) {
        const struct site_group *group =
            &table->hierarchy.groups[table->picks[list->picks[place]].group];
        for (int32_t n = 0; n < group->size; n++)
            pass->plan[count++] = table->hierarchy.order[group->first + n];
    }
    if (plan_offer(&pass->dive->best, pass->plan, count,
                   problem_value(problem, pass->plan, count, pass->cover)))
        aim(pass);
    pass->refiner.work += plan_value_work(count, problem_links(problem) / problem->sites);
}

static void defer(const struct pass *pass, struct pick_list list,
                  const struct viable_splits *splits, int32_t split)
{
    const struct refiner *refiner = &pass->refiner;
    split_pick(refiner->table, &list, splits->place, split);
    add_picks(pass, &list,
              refiner_value(refiner, pass->dive->search->problem, splits->bounds[split]));
}

/* Its children's slack lies behind the node's own. */
static void search_below(struct pass *pass, struct picked_node *node)
{
    struct refiner *refiner = &pass->refiner;
    struct viable_splits splits;
    const bool held = holds_optimum(pass, &node->list);
    const bool viable = refine_node(refiner, node, &splits);
    if (held)
        CHECK(viable && holds_optimum(pass, &node->list));
    if (!viable)
        return;
    if (splits.place < 0) {
        try_plan(pass, &node->list);
        return;
    }
    struct picked_node child;
    child.slack = node->slack + refiner->lanes.count;
    for (int32_t split = 0; split < splits.count; split++) {
        if (splits.bounds[split] < refiner->goal)
            continue;
        if (refiner->work >= pass->quota)
            defer(pass, node->list, &splits, split);
        else if (take_split(refiner, node, splits.place, split, &child))
            search_below(pass, &child);
    }
    CHECK(refiner->work >= pass->quota || !holds_optimum(pass, &node->list));
}

static void search_node(struct pass *pass, const struct pass_node *from)
{
    const struct problem *problem = pass->dive->search->problem;
    struct arena *arena = pass->dive->arena;

    /* A path splits each group at most once, and fewer groups than sites have halves. */
    struct picked_node node = {
        .list.count = (int32_t)from->count,
        .slack = TAKE(arena, int16_t, problem->sites * pass->refiner.lanes.count)};
    pass->plan = TAKE(arena, int32_t, problem->k);
    pass->cover = TAKE_ZEROS(arena, int32_t, problem->points);
    if (arena->failed)
        return;
    memcpy(node.list.picks, from->picks, from->count * sizeof *from->picks);
    pass->threshold = from->threshold;
    aim(pass);
    if (load_node(&pass->refiner, &node))
        search_below(pass, &node);
    else
        CHECK(!holds_optimum(pass, &node.list));
}

static double forecast_for(struct pass *pass, int64_t threshold)
{
    pass->threshold = threshold;
    aim(pass);
    return forecast_pass(&pass->refiner, pass->dive->search, pass->dive->arena);
}

/* About the lowest threshold, at most the bound, that the allowance pays for; 0 for the last pass.
 */
static int64_t choose_threshold(struct pass *pass, int64_t bound, double allowance)
{
    if (forecast_for(pass, 0) <= LAST_PASS * allowance)
        return 0;
    int64_t low = dive_target(pass->dive), high = bound;
    for (int32_t n = 0; n < THRESHOLD_BISECTIONS && low < high; n++) {
        const int64_t middle = low + (high - low) / 2;
        if (forecast_for(pass, middle) <= allowance)
            high = middle;
        else
            low = middle;
    }
    return high;
}

static void add_later_passes(struct dive *dive, int64_t bound, double allowance)
{
    struct pass_node *node = dive_branch(dive, bound, sizeof *node);
    if (node)
        *node = (struct pass_node){.allowance = allowance};
}

/* The plans below the threshold are left to the later passes. */
static void start_pass(struct pass *pass, int64_t bound, double allowance)
{
    pass->threshold = choose_threshold(pass, bound, allowance);
    if (search_must_halt(pass->dive->search)) {
        add_later_passes(pass->dive, bound, allowance);
        return;
    }
    if (pass->threshold > 0)
        add_later_passes(pass->dive, pass->threshold - 1, PASS_GROWTH * allowance);
    add_picks(pass, &(struct pick_list){1, {pass->refiner.table->root}}, bound);
}

static void explore(const void *shared, struct dive *dive, const struct node *node)
{
    const struct pass_node *from = (const struct pass_node *)node->payload;
    struct pass pass = {.dive = dive, .quota = dive->work_quota - dive->work};
    if (!refiner_start(&pass.refiner, shared, dive->search, dive->arena))
        return;
    if (node->size == 0)
        start_pass(&pass, node->bound, FIRST_PASS_DIVES * (double)dive->work_quota);
    else if (from->count == 0)
        start_pass(&pass, node->bound, from->allowance);
    else
        search_node(&pass, from);
    dive->work += pass.refiner.work;
    dive->nodes += pass.refiner.nodes;
}

/* The table follows from the problem, and is larger. */
static void archive_table(struct archive *archive, const struct search *search, void *shared)
{
    if (!archive->loading || !archive_require(archive, pick_table_fits(search->problem)))
        return;
    struct search builder = *search;
    builder.arena = archive->arena;
    builder.stop = NULL; /* a checkpoint that is half read would be lost */
    builder.deadline = INFINITY;
    const struct pick_table *table = pick_table_new(&builder);
    if (table)
        *(struct pick_table *)shared = *table;
    archive->failed |= !table;
}

static bool share_sites(const struct pick_table *table, int32_t one, int32_t other)
{
    const struct site_group *a = &table->hierarchy.groups[table->picks[one].group];
    const struct site_group *b = &table->hierarchy.groups[table->picks[other].group];
    return a->first < b->first + b->size && b->first < a->first + a->size;
}

static bool node_is_sound(const struct search *search, const void *shared, const struct node *node)
{
    const struct pick_table *table = shared;
    const struct pass_node *pass = (const struct pass_node *)node->payload;
    if (node->size < sizeof *pass || pass->count < 0 || pass->count > MOST_PICKS ||
        node->size != sizeof *pass + pass->count * sizeof *pass->picks)
        return false;
    int32_t sites = 0;
    for (int32_t place = 0; place < pass->count; place++) {
        const int32_t pick = pass->picks[place];
        if (pick < 0 || pick >= table->count || table->picks[pick].sites == 0)
            return false;
        for (int32_t before = 0; before < place; before++)
            if (share_sites(table, pick, pass->picks[before]))
                return false;
        sites += table->picks[pick].sites;
    }
    return (sites == 0 || sites == table->picks[table->root].sites) && pass->allowance >= 0 &&
           pass->threshold >= 0 && pass->threshold <= search->problem->total;
}

const struct engine GROUPS_ENGINE = {.name = "groups",
                                     .explore = explore,
                                     .shared_size = sizeof(struct pick_table),
                                     .archive = archive_table,
                                     .node_is_sound = node_is_sound};

double groups_entry_work(const struct problem *problem)
{
    return pick_table_fits(problem) ? (double)starting_work(problem->sites, problem->points)
                                    : INFINITY;
}

struct tree *groups_tree(struct search *search)
{
    struct pick_table *table = pick_table_new(search);
    return table ? tree_new(search, &GROUPS_ENGINE, table, GROUPS_DIVE_WORK, search->problem->total)
                 : NULL;
}

double groups_forecast(struct search *search, const void *shared)
{
    const struct arena_mark mark = search->arena->top;
    struct refiner refiner;
    if (!refiner_start(&refiner, shared, search, search->arena))
        return 0;
    refiner_aim(&refiner, search->problem, search_target(search, search->best.value));
    const double work = forecast_pass(&refiner, search, search->arena);
    search->work += refiner.work;
    arena_rewind(search->arena, mark);
    return work;
}
