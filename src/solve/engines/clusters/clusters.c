#include "solve/engines/clusters/clusters.h"

#include "solve/engines/clusters/node.h"
#include "solve/engines/clusters/tuning.h"
#include "solve/problem/known_plan.h"

#include <string.h>

/* The undecided site that is most in doubt, for the weight at stake; or -1 if none may open. */
static int32_t choose_site(const struct cluster_node *node)
{
    const struct problem *problem = &node->inherited.problem;
    int32_t best = -1, opened = 0;
    double best_score = -1;
    for (int32_t i = 0; i < problem->sites; i++) {
        const double opening = node->dual.opening[i];
        const double score = (opening * (1 - opening) + LEAST_DOUBT) * site_supply(problem, i);
        opened += node->state[i] == OPEN;
        if (node->state[i] == UNDECIDED && score > best_score) {
            best = i;
            best_score = score;
        }
    }
    return opened < problem->k ? best : -1;
}

static void branch(struct cluster_node *node)
{
    const int32_t site = choose_site(node);
    node->inherited.parts.parameters.temperature *= REHEATING;
    if (site >= 0) {
        node->state[site] = CLOSED;
        node_state_add_child(&node->inherited, node->dive, node->state, node->bound);
        node->state[site] = OPEN;
    }
    node_state_add_child(&node->inherited, node->dive, node->state, node->bound);
}

static bool form_clusters(struct cluster_node *node)
{
    struct decomposition *parts = &node->inherited.parts;
    const int32_t size_limit = LANE_SITES + parts->problem->sites / SITES_PER_STEM_SITE;
    set_gain_floor(node);
    return merge_clusters(parts, MIN(MERGED_SITES, size_limit));
}

/* False means out of memory or out of time. */
static bool set_up(struct cluster_node *node)
{
    struct decomposition *parts = &node->inherited.parts;
    node->state = TAKE_ZEROS(parts->arena, uint8_t, parts->problem->sites);
    return form_clusters(node) && list_subsets(parts, MOST_BLOCKS) &&
           dual_start(&node->dual, parts);
}

static void put_back(const struct cluster_node *node)
{
    void *payload = dive_branch(node->dive, node->bound, node->tree_node->size);
    if (payload)
        memcpy(payload, node->tree_node->payload, node->tree_node->size);
}

static void process_node(struct cluster_node *node)
{
    const struct problem *problem = &node->inherited.problem;
    node->bound = MIN(node->tree_node->bound, problem->total);
    if (node->bound < dive_target(node->dive))
        return;
    if (problem->k == problem->sites) {
        offer_leaf(node);
        CHECK_NO_OPTIMUM_LEFT(problem, dive_target(node->dive));
        return;
    }
    if (!set_up(node)) {
        put_back(node);
        return;
    }
    const enum node_action action = anneal_prices(node);
    dual_store(&node->dual);
    if (action == BRANCH) {
        round_to_plan(node);
        branch(node);
    } else if (action == RESUME) {
        node_state_add_child(&node->inherited, node->dive, node->state, node->bound);
    }
}

static void explore(const void *shared, struct dive *dive, const struct node *tree_node)
{
    (void)shared;
    struct cluster_node node = {.dive = dive, .tree_node = tree_node};
    if (node_state_load(&node.inherited, dive, tree_node))
        process_node(&node);
    dive->work += node.inherited.parts.work;
    dive->nodes++;
}

double clusters_probe(struct search *search)
{
    const struct arena_mark mark = search->arena->top;
    struct dive dive = {.search = search, .arena = search->arena, .best = search->best};
    const struct node root = {.bound = search->problem->total};
    struct cluster_node node = {.dive = &dive, .tree_node = &root, .bound = root.bound};
    struct decomposition *parts = &node.inherited.parts;
    double work = 0;
    if (node_state_load(&node.inherited, &dive, &root) && form_clusters(&node))
        work = sample_root_work(parts);
    search->work += parts->work;
    arena_rewind(search->arena, mark);
    return work;
}

const struct engine CLUSTERS_ENGINE = {.name = "clusters",
                                       .spawns_tasks = true,
                                       .explore = explore,
                                       .node_is_sound = node_state_is_sound};

struct tree *clusters_tree(struct search *search)
{
    return tree_new(search, &CLUSTERS_ENGINE, NULL, DIVE_WORK, search->problem->total);
}
