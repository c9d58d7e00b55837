#include "solve/engines/linear/node.h"

#include "solve/engines/linear/tuning.h"
#include "solve/problem/known_plan.h"

#include <string.h>

/* Narrows the state to one side of a candidate. False means a contradiction. */
static bool take_side(struct linear_node *node, int32_t side)
{
    const struct branch_candidate *candidate = &node->candidates[side / 2];
    if (side % 2 && candidate->count > 1)
        return true;
    const uint8_t wanted = side % 2 ? OPEN : CLOSED;
    for (int32_t s = 0; s < candidate->count; s++) {
        uint8_t *state = &node->state[candidate->sites[s]];
        if (*state != UNDECIDED && *state != wanted)
            return false;
        *state = wanted;
    }
    return true;
}

/* Whether the checking build's known plan has yet to be matched, and is on these sides. */
static bool holds_optimum(const struct linear_node *node, uint32_t sides)
{
    const struct problem *problem = &node->sub.problem;
    if (!known_plan_is_wanted(problem, dive_target(node->dive)))
        return false;
    for (int32_t t = 0; t < node->candidate_count; t++) {
        bool any_open = false;
        for (int32_t s = 0; s < node->candidates[t].count; s++)
            any_open |= problem->known->open[node->candidates[t].sites[s]];
        if (sides >> (2 * t + !any_open) & 1)
            return false;
    }
    return true;
}

/* The bound of a lane's sides and the implied ones. It leaves the lane's solution in
 * node->iterate, and the sites that it fixes in node->state. */
static int64_t bound_lane(struct linear_node *node, int32_t lane)
{
    memset(node->state, UNDECIDED, node->lp.sites);
    const uint32_t sides = node->sides[lane] | node->implied;
    for (uint32_t rest = sides; rest; rest &= rest - 1)
        if (!take_side(node, __builtin_ctz(rest)))
            return -1;
    pdhg_read(&node->pdhg, lane, &node->iterate);
    /* A candidate's row holds only on its open side, whatever the steps have made of its price. */
    for (int32_t t = 0; t < node->candidate_count; t++)
        if (!(sides >> 2 * t & 2))
            node->iterate.price[node->lp.first_candidate_row + t] = 0;
    node->dive->work += CERTIFYING_STEPS * node->pdhg.step_work;
    const int64_t target = dive_target(node->dive);
    const int64_t bound = certify(&node->certifier, node->iterate.price, target, node->state);
    if (holds_optimum(node, sides)) {
        CHECK_NO_OPTIMUM_ABOVE(&node->sub.problem, target, bound);
        CHECK_NO_OPTIMUM_LOST(&node->sub.problem, target, node->state);
    }
    return bound;
}

double linear_node_room(const struct linear_node *node, const struct lanes *loss, int32_t lane)
{
    const double allowed = (double)(node->sub.problem.total - dive_target(node->dive));
    return allowed - node->pdhg.base_loss - loss->lane[lane];
}

static void refute_lanes(struct linear_node *node)
{
    for (int32_t lane = 0; lane < node->lanes; lane++)
        if (!is_refuted(node, lane) && linear_node_room(node, &node->pdhg.proven, lane) <= 0 &&
            bound_lane(node, lane) < dive_target(node->dive))
            node->refuted |= 1U << lane;
}

static void impose_sides(struct linear_node *node)
{
    side_set sides[LANES];
    for (int32_t lane = 0; lane < LANES; lane++)
        sides[lane] = lane < node->lanes ? node->sides[lane] | node->implied : 0;
    pdhg_impose(&node->pdhg, node->candidates, node->candidate_count, sides);
}

void linear_node_advance(struct linear_node *node, float balance)
{
    node->pdhg.balance = all_lanes(balance);
    impose_sides(node);
    node->pdhg.kernel->run(&node->pdhg, STEPS_PER_RUN);
    node->dive->work += node->pdhg.work;
    node->pdhg.work = 0;
    refute_lanes(node);
}

static void require_one_of(const struct branch_candidate *candidate, double price,
                           struct cuts *cuts)
{
    struct term *terms = cuts_reserve(cuts, candidate->count);
    for (int32_t s = 0; s < candidate->count; s++)
        terms[s] = (struct term){candidate->sites[s], 1};
    cuts_commit(cuts, CUT_BRANCH, candidate->count, 1, price);
}

static void add_child(struct linear_node *node, int32_t lane)
{
    struct dive *dive = node->dive;
    const int64_t bound = bound_lane(node, lane);
    if (bound < dive_target(dive))
        return;
    struct subproblem child = node->sub;
    child.cuts =
        cuts_copy(dive->arena, &child.cuts, MAX_CANDIDATES, MAX_CANDIDATES * node->lp.sites);
    if (dive->arena->failed)
        return;
    iterate_store(&node->lp, &node->iterate, &child);
    cuts_drop_idle(&child.cuts, IDLE_PRICE * child.budget_price);
    for (int32_t t = 0; t < node->candidate_count; t++)
        if (node->candidates[t].count > 1 && (node->sides[lane] | node->implied) >> 2 * t & 2)
            require_one_of(&node->candidates[t],
                           node->iterate.price[node->lp.first_candidate_row + t], &child.cuts);
    void *payload = dive_branch(dive, bound, subproblem_packed_size(node->core, &child));
    if (payload)
        subproblem_pack(node->core, node->core_state, &child, node->state, payload);
}

/* The most promising child comes last. */
void linear_node_add_children(struct linear_node *node, uint32_t lanes)
{
    const float *loss = node->pdhg.expected.lane;
    for (lanes &= ~node->refuted; lanes;) {
        int32_t worst = __builtin_ctz(lanes);
        for (int32_t lane = worst; lane < LANES; lane++)
            if (lanes >> lane & 1 && loss[lane] > loss[worst])
                worst = lane;
        add_child(node, worst);
        lanes &= ~(1U << worst);
    }
}
