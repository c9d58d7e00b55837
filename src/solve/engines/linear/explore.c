#include "solve/engines/linear/explore.h"

#include "base/array.h"
#include "solve/engines/linear/node.h"
#include "solve/engines/linear/odd_cuts.h"
#include "solve/engines/linear/point_cuts.h"
#include "solve/engines/linear/rounding.h"
#include "solve/engines/linear/tuning.h"
#include "solve/problem/known_plan.h"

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
        linear_node_branch(&node);
}
