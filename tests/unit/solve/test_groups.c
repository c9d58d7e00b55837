#include "solve/bench.h"
#include "solve/engines/groups/groups.h"
#include "solve/engines/groups/refine.h"
#include "solve/judge.h"
#include "test.h"

#include <math.h>

/* With no local search, the engine must find each optimum itself. */
static const struct options ALONE = {.engine = ENGINE_GROUPS,
                                     .without = 1U << TECHNIQUE_LOCAL_SEARCH};

TEST(groups, agrees_with_enumeration)
{
    judge_options(ALONE, true, 2000, 11, 40);
}

TEST(groups, agrees_on_several_words_of_quads)
{
    judge_options(ALONE, true, 60, 13, 700);
}

static uint32_t sites_of(const struct pick_table *table, int32_t pick)
{
    const struct site_group *group = &table->hierarchy.groups[table->picks[pick].group];
    uint32_t set = 0;
    for (int32_t n = 0; n < group->size; n++)
        set |= 1U << table->hierarchy.order[group->first + n];
    return set;
}

static bool lies_under(const struct pick_table *table, const struct pick_list *list, uint32_t plan)
{
    for (int32_t place = 0; place < list->count; place++)
        if (__builtin_popcount(plan & sites_of(table, list->picks[place])) !=
            table->picks[list->picks[place]].sites)
            return false;
    return true;
}

/* The split that holds the plan, if it is the only one. Otherwise -1. */
static int32_t split_holding(const struct pick_table *table, const struct pick_list *list,
                             const struct viable_splits *splits, uint32_t plan)
{
    int32_t holder = -1, holders = 0;
    for (int32_t split = 0; split < splits->count; split++) {
        struct pick_list child = *list;
        split_pick(table, &child, splits->place, split);
        if (lies_under(table, &child, plan)) {
            holder = split;
            holders++;
        }
    }
    return holders == 1 ? holder : -1;
}

/* Follows a plan from the root, with its own value as the goal. */
static bool is_reached(struct refiner *refiner, const struct problem *problem, uint32_t plan,
                       struct picked_node node)
{
    refiner_aim(refiner, problem, value_of(problem, plan));
    for (bool viable = load_node(refiner, &node); viable;) {
        struct viable_splits splits;
        if (!refine_node(refiner, &node, &splits) || !lies_under(refiner->table, &node.list, plan))
            return false;
        if (splits.place < 0)
            return true;
        const int32_t split = split_holding(refiner->table, &node.list, &splits, plan);
        viable = split >= 0 &&
                 refiner_value(refiner, problem, splits.bounds[split]) >= value_of(problem, plan) &&
                 take_split(refiner, &node, splits.place, split, &node);
    }
    return false;
}

/* Each plan is a test with no room to spare, not only the best. */
static int32_t count_plans_lost(struct bench *bench)
{
    const struct problem *problem = &bench->problem;
    const struct pick_table *table = pick_table_new(&bench->search);
    const struct picked_node root = {{1, {table->root}},
                                     .slack = TAKE(&bench->arena, int16_t, table->lanes)};
    struct refiner refiner;
    refiner_start(&refiner, table, &bench->search, &bench->arena);
    int32_t lost = 0;
    for (uint32_t plan = 0; plan < 1U << problem->sites; plan++)
        lost +=
            __builtin_popcount(plan) == problem->k && !is_reached(&refiner, problem, plan, root);
    return lost;
}

TEST(groups, no_rule_loses_a_plan_that_reaches_the_goal)
{
    for (uint64_t seed = 0; seed < 600; seed++) {
        struct bench bench;
        bench_begin(&bench, seed, 12, 80);
        if (isfinite(groups_entry_work(&bench.problem)))
            CU_ASSERT_EQUAL(count_plans_lost(&bench), 0);
        arena_free(&bench.arena);
    }
}

/* Dives of no work hand every child to the tree, and leave the first pass next to no allowance. */
static int32_t check_short_passes(struct bench *bench)
{
    struct search *search = &bench->search;
    const int64_t optimum = optimum_of(&bench->problem);
    struct tree *tree =
        tree_new(search, &GROUPS_ENGINE, pick_table_new(search), 1, bench->problem.total);
    int32_t falls = 0;
    while (!search_is_over(search)) {
        const int64_t before = search->bound;
        tree_grow(tree, 1);
        CU_ASSERT(search_target(search, search->bound) > optimum);
        falls += search->bound < before;
    }
    CU_ASSERT(search_target(search, search->best.value) > optimum);
    CU_ASSERT(has_its_value(&bench->problem, &search->best));
    tree_free(tree);
    return falls;
}

TEST(groups, the_bound_holds_after_each_round_of_each_pass)
{
    int32_t most_falls = 0;
    for (uint64_t seed = 0; seed < 300; seed++) {
        struct bench bench;
        bench_begin(&bench, seed, 13, 60);
        const int32_t falls =
            isfinite(groups_entry_work(&bench.problem)) ? check_short_passes(&bench) : 0;
        most_falls = falls > most_falls ? falls : most_falls;
        arena_free(&bench.arena);
    }
    CU_ASSERT(most_falls > 3);
}
