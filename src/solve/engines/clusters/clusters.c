#include "solve/engines/clusters/clusters.h"

#include "solve/engines/clusters/node.h"
#include "solve/engines/clusters/tuning.h"
#include "solve/plans/local_search.h"
#include "solve/problem/known_plan.h"

#include <string.h>

/* The plan is also offered as it stands, since a proof may rest on it and not on the descent. */
void offer_most_open(struct cluster_node *node, const float *opening)
{
    struct dive *dive = node->dive;
    const struct problem *whole = dive->search->problem, *rest = &node->problem;
    int32_t *plan = TAKE(dive->arena, int32_t, whole->k);
    bool *used = TAKE_ZEROS(dive->arena, bool, rest->sites);
    int32_t *cover = TAKE_ZEROS(dive->arena, int32_t, whole->points);
    if (dive->arena->failed)
        return;
    int32_t count = 0;
    for (int32_t i = 0; i < whole->sites; i++)
        if (node->whole_state[i] == OPEN)
            plan[count++] = i;
    for (int32_t n = 0; n < rest->k; n++) {
        int32_t best = -1;
        for (int32_t i = 0; i < rest->sites; i++)
            if (!used[i] && (best < 0 || (opening && opening[i] > opening[best])))
                best = i;
        used[best] = true;
        plan[count++] = rest->origin[best];
    }
    dive->work += (int64_t)rest->k * rest->sites;
    dive->work +=
        local_search(dive->search, dive->arena, &(struct plan){0, count, plan}, NULL, &dive->best);
    plan_offer(&dive->best, plan, count, problem_value(whole, plan, count, cover));
}

/* The undecided site that is most in doubt, for the weight at stake; or -1 if none may open. */
static int32_t choose_site(const struct cluster_node *node)
{
    const struct problem *problem = &node->problem;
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
    node->parts.parameters.temperature *= REHEATING;
    if (site >= 0) {
        node->state[site] = CLOSED;
        node_state_add_child(node);
        node->state[site] = OPEN;
    }
    node_state_add_child(node);
}

static bool form_clusters(struct cluster_node *node)
{
    struct decomposition *parts = &node->parts;
    const int32_t size_limit = LANE_SITES + parts->problem->sites / SITES_PER_STEM_SITE;
    set_gain_floor(node);
    return merge_clusters(parts, MIN(MERGED_SITES, size_limit));
}

static void put_back(const struct cluster_node *node)
{
    void *payload = dive_branch(node->dive, node->bound, node->tree_node->size);
    if (payload)
        memcpy(payload, node->tree_node->payload, node->tree_node->size);
}

static void process_node(struct cluster_node *node)
{
    const struct problem *problem = &node->problem;
    node->bound = MIN(node->bound, problem->total);
    if (node->bound < dive_target(node->dive))
        return;
    if (problem->k == problem->sites) {
        offer_most_open(node, NULL);
        CHECK_NO_OPTIMUM_LEFT(problem, dive_target(node->dive));
        return;
    }
    node->state = TAKE_ZEROS(node->parts.arena, uint8_t, problem->sites);
    if (!form_clusters(node) || !list_subsets(&node->parts, MOST_BLOCKS) ||
        !dual_start(&node->dual, &node->parts)) {
        put_back(node);
        return;
    }
    const enum node_action action = anneal_prices(node);
    dual_store(&node->dual);
    if (action == BRANCH) {
        if (node->dive->search->heuristics)
            offer_most_open(node, node->dual.opening);
        branch(node);
    } else if (action == RESUME) {
        node_state_add_child(node);
    }
}

static void explore(const void *shared, struct dive *dive, const struct node *tree_node)
{
    (void)shared;
    struct cluster_node node;
    if (node_state_load(&node, dive, tree_node))
        process_node(&node);
    dive->work += node.parts.work;
    dive->nodes++;
}

bool clusters_fit(const struct problem *problem)
{
    int64_t loose = 0;
    for (int32_t j = 0; j < problem->points; j++)
        loose += list_length(&problem->of_point, j) > MAX_CLUSTER_SITES ? problem->weight[j] : 0;
    return (double)loose <= LOOSE_SHARE * (double)(problem->total - problem->secured);
}

/* About the work of listing all clusters and finding their prices. It keeps only a sample. */
static double sample_root_work(struct decomposition *parts)
{
    const int32_t all = parts->count, sampled = MIN(all, PROBED_CLUSTERS);
    for (int32_t c = 0; c < sampled; c++)
        parts->clusters[c] = parts->clusters[(2 * c + 1) * (int64_t)all / (2 * sampled)];
    parts->count = sampled;
    const int64_t before = parts->work;
    if (sampled == 0 || !list_subsets(parts, PROBED_BLOCKS))
        return 0;
    const int64_t dissolved = sampled - parts->count;
    int64_t listed = 1;
    for (int32_t c = 0; c < parts->count; c++)
        listed += parts->clusters[c].blocks.count;
    const int64_t cut_off_at = PROBED_BLOCKS * STEM_SHARES / LEAST_SHARERS;
    const double walked = (double)(listed + dissolved * cut_off_at);
    const double block_work = ROOT_BLOCK_WORK + (double)(parts->work - before) / walked;
    return (double)(listed + dissolved * OVERFLOW_BLOCKS) * block_work * all / sampled;
}

double clusters_probe(struct search *search)
{
    const struct arena_mark mark = search->arena->top;
    struct dive dive = {.search = search, .arena = search->arena, .best = search->best};
    const struct node root = {.bound = search->problem->total};
    struct cluster_node node;
    double work = 0;
    if (node_state_load(&node, &dive, &root) && form_clusters(&node))
        work = sample_root_work(&node.parts);
    search->work += node.parts.work;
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
