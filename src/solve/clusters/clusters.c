#include "solve/clusters/clusters.h"

#include "solve/clusters/visit.h"

#include <string.h>

/* Clusters grow by merging up to this many sites. */
static const int32_t MERGED_SITES = 18;

/* A child starts this much warmer than its parent ended. */
static const double REHEATING = 2;

/* A dive is mostly one node. Threads that find none left help with the others' clusters. */
enum { DIVE_WORK = 1000000, MOST_BLOCKS = 1 << 22 };

/* The undecided site that is most in doubt, for the weight at stake; or -1 if none may open. */
static int32_t choose_site(const struct visit *visit)
{
    const struct problem *problem = &visit->estate.problem;
    int32_t best = -1, opened = 0;
    double best_score = -1;
    for (int32_t i = 0; i < problem->sites; i++) {
        const double opening = visit->market.opening[i];
        const double score = (opening * (1 - opening) + 0.01) * site_supply(problem, i);
        opened += visit->state[i] == OPEN;
        if (visit->state[i] == UNDECIDED && score > best_score) {
            best = i;
            best_score = score;
        }
    }
    return opened < problem->k ? best : -1;
}

static void branch(struct visit *visit)
{
    const int32_t site = choose_site(visit);
    visit->estate.parts.climate.temperature *= REHEATING;
    if (site >= 0) {
        visit->state[site] = CLOSED;
        estate_bequeath(&visit->estate, visit->dive, visit->state, visit->bound);
        visit->state[site] = OPEN;
    }
    estate_bequeath(&visit->estate, visit->dive, visit->state, visit->bound);
}

/* False means out of memory or out of time. */
static bool set_up(struct visit *visit)
{
    struct decomposition *parts = &visit->estate.parts;
    const int32_t sites = parts->problem->sites;
    set_toll(visit);
    visit->state = TAKE_ZEROS(parts->arena, uint8_t, sites);

    /* A cluster with most of the sites would be plain enumeration. */
    return merge_clusters(parts, MIN(MERGED_SITES, LANE_SITES + sites / 4)) &&
           list_subsets(parts, MOST_BLOCKS) && market_open(&visit->market, parts);
}

static void put_back(const struct visit *visit)
{
    void *payload = dive_branch(visit->dive, visit->bound, visit->node->size);
    if (payload)
        memcpy(payload, visit->node->payload, visit->node->size);
}

static void visit_node(struct visit *visit)
{
    const struct problem *problem = &visit->estate.problem;
    visit->bound = MIN(visit->node->bound, problem->total);
    if (visit->bound < dive_target(visit->dive))
        return;
    if (problem->k == problem->sites) {
        round_to_plan(visit, NULL);
        return;
    }
    if (!set_up(visit)) {
        put_back(visit);
        return;
    }
    const enum verdict verdict = anneal_prices(visit);
    market_close(&visit->market);
    if (verdict == BRANCH) {
        round_to_plan(visit, visit->market.opening);
        branch(visit);
    } else if (verdict == RESUME) {
        estate_bequeath(&visit->estate, visit->dive, visit->state, visit->bound);
    }
}

static void explore(const void *shared, struct dive *dive, const struct node *node)
{
    (void)shared;
    struct visit visit = {.dive = dive, .node = node};
    if (estate_inherit(&visit.estate, dive, node))
        visit_node(&visit);
    dive->work += visit.estate.parts.work;
    dive->nodes++;
}

const struct engine CLUSTERS_ENGINE = {
    .name = "clusters", .spawns_tasks = true, .explore = explore};

struct tree *clusters_tree(struct search *search)
{
    return tree_new(search, &CLUSTERS_ENGINE, NULL, DIVE_WORK, search->problem->total);
}
