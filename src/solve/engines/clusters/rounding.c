#include "solve/engines/clusters/node.h"

#include "solve/plans/local_search.h"

/* The plan is also offered as it stands, since a proof may rest on it and not on the descent. */
static void offer_most_open(struct cluster_node *node, const float *opening)
{
    struct dive *dive = node->dive;
    const struct problem *whole = dive->search->problem, *rest = &node->inherited.problem;
    int32_t *plan = TAKE(dive->arena, int32_t, whole->k);
    bool *used = TAKE_ZEROS(dive->arena, bool, rest->sites);
    int32_t *cover = TAKE_ZEROS(dive->arena, int32_t, whole->points);
    if (dive->arena->failed)
        return;
    int32_t count = 0;
    for (int32_t i = 0; i < whole->sites; i++)
        if (node->inherited.state[i] == OPEN)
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

void round_to_plan(struct cluster_node *node)
{
    if (node->dive->search->heuristics)
        offer_most_open(node, node->dual.opening);
}

void offer_leaf(struct cluster_node *node)
{
    offer_most_open(node, NULL);
}
