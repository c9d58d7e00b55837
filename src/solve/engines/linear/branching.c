/* A node has tried both sides of each candidate. Far from the leaves it branches on the best. Near
 * them the drops of several candidates should add up to more than the gap, so one more solve tries
 * a whole subtree, with a leaf in each lane, and saves their strong branching. */
#include "solve/engines/linear/node.h"

#include "base/array.h"
#include "solve/engines/linear/candidates.h"
#include "solve/engines/linear/tuning.h"

#include <math.h>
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

void linear_node_branch(struct linear_node *node)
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
