/* Strong branching: a node tries both sides of eight candidates at once. Far from the leaves it
 * branches on the best. Near them the drops of several candidates should add up to more than the
 * gap, so one more solve tries a whole subtree, with a leaf in each lane, and saves their strong
 * branching. */
#include "solve/engines/linear/node.h"

#include "base/array.h"
#include "solve/engines/linear/tuning.h"
#include "solve/problem/known_plan.h"

#include <string.h>

struct drops {
    double gap;
    double of_side[LANES]; /* how far it is expected to lower the bound */
};

static struct drops find_drops(const struct linear_node *node)
{
    const float *loss = node->pdhg.expected.lane;
    double start = node->pdhg.base_expected;
    for (int32_t lane = 0; lane < node->lanes; lane++)
        start = MIN(start, loss[lane]);
    const double gap = MAX(linear_node_room(node, &node->pdhg.expected, 0) + loss[0] - start, 1e-9);
    struct drops drops = {.gap = gap};
    for (int32_t lane = 0; lane < node->lanes; lane++)
        drops.of_side[lane] = MIN(loss[lane] - start, LARGEST_DROP * gap) + LEAST_DROP * gap;
    return drops;
}

static void note_samples(const struct linear_node *node, const double *drop)
{
    for (int32_t t = 0; t < node->candidate_count; t++) {
        const struct branch_candidate *candidate = &node->candidates[t];
        struct pseudocost_sample *sample = dive_note(node->dive);
        if (sample)
            *sample = (struct pseudocost_sample){
                node->sub.site_name[candidate->sites[0]],
                {(float)drop[2 * t] / MAX(candidate->level, LEAST_CHANGE),
                 (float)drop[2 * t + 1] / MAX(1 - candidate->level, LEAST_CHANGE)}};
    }
}

/* Orders the unsettled candidates by the product of their drops, and counts them. */
static int32_t rank_candidates(const struct linear_node *node, const double *drop, int32_t *order)
{
    double merit[MAX_CANDIDATES];
    int32_t count = 0;
    for (int32_t t = 0; t < node->candidate_count; t++) {
        if (node->implied >> 2 * t & 3)
            continue;
        merit[t] = drop[2 * t] * drop[2 * t + 1];
        int32_t at = count++;
        for (; at > 0 && merit[order[at - 1]] < merit[t]; at--)
            order[at] = order[at - 1];
        order[at] = t;
    }
    return count;
}

struct lane_tree {
    int32_t leaves, survivors; /* the latter as expected */
    side_set sides[LANES];
};

/* Again and again splits the leaf with the most room, on the best candidate that it has not used.
 */
static struct lane_tree plan_subtree(const struct drops *drops, const int32_t *order, int32_t count)
{
    struct lane_tree tree = {.leaves = 1};
    double room[LANES] = {drops->gap};
    for (; tree.leaves < LANES; tree.leaves++) {
        int32_t widest = -1;
        for (int32_t leaf = 0; leaf < tree.leaves; leaf++)
            if (__builtin_popcount(tree.sides[leaf]) < count &&
                (widest < 0 || room[leaf] > room[widest]))
                widest = leaf;
        if (widest < 0)
            break;
        const int32_t t = order[__builtin_popcount(tree.sides[widest])];
        tree.sides[tree.leaves] = (side_set)(tree.sides[widest] | 2 << 2 * t);
        room[tree.leaves] = room[widest] - TRUST * drops->of_side[2 * t + 1];
        tree.sides[widest] |= (side_set)(1 << 2 * t);
        room[widest] -= TRUST * drops->of_side[2 * t];
    }
    for (int32_t leaf = 0; leaf < tree.leaves; leaf++)
        tree.survivors += room[leaf] > 0;
    return tree;
}

static bool has_promising_lane(const struct linear_node *node)
{
    for (int32_t lane = 0; lane < node->lanes; lane++)
        if (!is_refuted(node, lane) && linear_node_room(node, &node->pdhg.expected, lane) < 0)
            return true;
    return false;
}

static void run_subtree(struct linear_node *node, const struct lane_tree *tree)
{
    memcpy(node->sides, tree->sides, sizeof node->sides);
    pdhg_combine(&node->pdhg, node->lanes, tree->sides);
    node->lanes = tree->leaves;
    node->refuted = 0;
    float balance = SUBTREE_BALANCE;
    int32_t runs = 0;
    do {
        linear_node_advance(node, balance);
        balance *= BALANCE_RISE;
    } while (++runs < MOST_SUBTREE_RUNS && has_promising_lane(node) &&
             !search_must_halt(node->dive->search));
    linear_node_add_children(node, (1U << tree->leaves) - 1);
}

/* Once lane s has tried side s alone: branches on the best candidate, or on several at once if few
 * of the leaves should survive. */
static void branch(struct linear_node *node)
{
    const struct drops drops = find_drops(node);
    note_samples(node, drops.of_side);
    int32_t order[MAX_CANDIDATES] = {0};
    const int32_t count = rank_candidates(node, drops.of_side, order);
    const struct lane_tree tree = plan_subtree(&drops, order, count);
    if (count > 1 && tree.survivors <= MOST_SURVIVORS &&
        uses(node->dive->search->options, TECHNIQUE_SUBTREES))
        run_subtree(node, &tree);
    else if (node->implied)
        linear_node_add_children(node, 1U << __builtin_ctz(node->implied));
    else
        linear_node_add_children(node, 3U << 2 * order[0]);
}

/* Whether some candidate is expected to be refuted on both sides. */
static bool is_promising(const struct linear_node *node)
{
    for (int32_t t = 0; t < node->candidate_count; t++)
        if (linear_node_room(node, &node->pdhg.expected, 2 * t) < 0 &&
            linear_node_room(node, &node->pdhg.expected, 2 * t + 1) < 0)
            return true;
    return false;
}

/* Lane s tries side s. Returns true if the node is refuted. */
static bool run_candidates(struct linear_node *node)
{
    iterate_load(&node->lp, &node->sub, &node->pdhg.base);
    pdhg_start(&node->pdhg, (double)(node->bound - node->dive->best.value));
    node->lanes = 2 * node->candidate_count;
    for (int32_t lane = 0; lane < LANES; lane++)
        node->sides[lane] = (side_set)(1 << lane);
    float balance = FIRST_BALANCE;
    for (int32_t runs = 0; runs < LEAST_RUNS || (runs < MOST_RUNS && is_promising(node)); runs++) {
        linear_node_advance(node, balance);
        balance *= BALANCE_RISE;
        const uint32_t closed = node->refuted & 0x5555, opened = node->refuted >> 1 & 0x5555;
        if (closed & opened)
            return true;
        node->implied = (side_set)(closed << 1 | opened);
        if (search_must_halt(node->dive->search))
            break;
    }
    return false;
}

static bool open_node(struct linear_node *node, const struct node *tree_node)
{
    struct arena *arena = node->dive->arena;
    if (tree_node->size > 0)
        return subproblem_unpack(arena, node->core, tree_node->payload, &node->core_state,
                                 &node->sub);
    node->core_state = TAKE_ZEROS(arena, uint8_t, node->core->problem.sites);
    return !arena->failed && subproblem_restrict(arena, node->core, node->core_state, &node->sub);
}

static void add_cuts(struct linear_node *node)
{
    struct dive *dive = node->dive;
    if (uses(dive->search->options, TECHNIQUE_POINT_CUTS))
        dive->work += add_point_cuts(dive->arena, &node->sub);
    if (uses(dive->search->options, TECHNIQUE_ODD_CUTS))
        dive->work += add_odd_cuts(dive->arena, &node->sub, (uint64_t)node->bound,
                                   node->sub.problem.k / OPEN_SITES_PER_ODD_CUT);
}

static bool may_try_sets(const struct linear_node *node)
{
    const struct cuts *cuts = &node->sub.cuts;
    int64_t rows = 0;
    for (int32_t c = 0; c < cuts->count; c++)
        rows += cuts->cut[c].point == CUT_BRANCH;
    return uses(node->dive->search->options, TECHNIQUE_SITE_SETS) &&
           rows < SET_ROWS_PER_OPEN_SITE * (int64_t)node->sub.problem.k;
}

static bool prepare_candidates(struct linear_node *node, const struct pseudocosts *pseudocosts)
{
    struct arena *arena = node->dive->arena;
    const struct search *search = node->dive->search;
    node->candidate_count =
        choose_candidates(arena, &node->sub, pseudocosts, may_try_sets(node), node->candidates);
    if (arena->failed ||
        !relaxation_build(arena, &node->sub, node->candidates, node->candidate_count, &node->lp) ||
        !pdhg_new(arena, &node->lp, search->kernel, &node->pdhg))
        return false;
    node->certifier = certifier_new(arena, &node->lp, node->sub.problem.total);
    node->iterate = iterate_new(arena, &node->lp);
    node->state = TAKE(arena, uint8_t, node->lp.sites);
    return !arena->failed;
}

void linear_explore(const void *shared, struct dive *dive, const struct node *tree_node)
{
    const struct linear_shared *linear = shared;
    struct linear_node node = {.dive = dive, .core = &linear->core, .bound = tree_node->bound};
    dive->nodes++;
    if (!open_node(&node, tree_node))
        return;
    const struct problem *problem = &node.sub.problem;
    dive->work += NODE_WORK + problem_links(&node.core->problem) +
                  RESTRICTING_WORK * (int64_t)problem_links(problem);
    const bool polish = (tree_node->bound + tree_node->depth) % NODES_PER_POLISH == 0;
    dive->work += offer_rounding(dive->search, dive->arena, &node.sub, polish, &dive->best);
    node.bound = MIN(node.bound, problem->total);
    if (dive->arena->failed)
        return;
    if (is_leaf(problem) || node.bound < dive_target(dive)) {
        CHECK_NO_OPTIMUM_LEFT(problem, dive_target(dive));
        return;
    }
    if (linear->root.may_cut)
        add_cuts(&node);
    if (prepare_candidates(&node, &linear->pseudocosts) && !run_candidates(&node))
        branch(&node);
}
