/* Prices travel fast at a high temperature, but come to rest short of the best bound
 * by about the smoothing error. So the temperature is steered to keep that at a share of the gap.
 */
#include "solve/engines/clusters/node.h"

#include "solve/engines/clusters/tuning.h"
#include "solve/problem/known_plan.h"

#include <math.h>

/* The least that the best plan loses with one of its sites. */
static int64_t least_loss(struct dive *dive)
{
    const struct problem *problem = dive->search->problem;
    const struct plan *best = &dive->best;
    int64_t *cover = TAKE_ZEROS(dive->arena, int64_t, problem->points);
    if (!cover)
        return 0;
    for (int32_t t = 0; t < best->count; t++)
        FOR_LINKS (link, &problem->of_site, best->sites[t])
            cover[link->other] += link->degree;
    int64_t least = (best->value - problem->secured) / problem->k;
    for (int32_t t = 0; t < best->count; t++) {
        int64_t loss = 0;
        FOR_LINKS (link, &problem->of_site, best->sites[t]) {
            const int64_t spare = cover[link->other] - problem->need[link->other];
            loss += spare >= 0 && spare < link->degree ? problem->weight[link->other] : 0;
        }
        least = MIN(least, loss);
    }
    return least;
}

/* The gain floor is a guess at a floor for the site price. The higher it is, the fewer subsets are
 * listed; but a site price that it holds up weakens the bound. Any gain floor gives a true one. */
void set_gain_floor(struct cluster_node *node)
{
    struct dual_parameters *parameters = &node->parts.parameters;
    const struct problem *rest = &node->problem;
    if (parameters->temperature == 0)
        parameters->site_price = (double)least_loss(node->dive);
    const double price = parameters->site_price =
        MIN(parameters->site_price, (double)(rest->total - rest->secured) / rest->k);
    const double for_fixing =
        FIXING_FLOOR * price - (double)(node->bound - dive_target(node->dive));
    double gain_floor = USUAL_FLOOR * price;
    if (for_fixing >= LEAST_FLOOR * price)
        gain_floor = MIN(gain_floor, for_fixing);
    gain_floor = MIN(gain_floor, price * (1 - (1 - USUAL_FLOOR) *
                                                  (1 + parameters->misses * parameters->misses)));
    parameters->gain_floor =
        uses(node->dive->search->options, TECHNIQUE_TOLL) ? (int64_t)MAX(gain_floor, 0) : 0;
}

struct price_annealing {
    struct cluster_node *node;
    int32_t round;
    int32_t pinned_rounds; /* in a row, with the site price held up by the gain floor */
    int64_t past[WINDOW];  /* the last certificates */
    double next_fixing_gap;
    int64_t report_work;
};

/* Returns how many sites are fixed, or -1 if the node is done. */
static int32_t try_fixing(struct price_annealing *annealing, double gap)
{
    struct cluster_node *node = annealing->node;
    const int64_t target = dive_target(node->dive);
    if (!uses(node->dive->search->options, TECHNIQUE_CLUSTER_FIXING) ||
        !dual_can_fix(&node->dual, target))
        return 0;
    annealing->next_fixing_gap = FIXING_PERIOD * gap;
    const int32_t fixed = dual_fix_sites(&node->dual, target, node->state);
    if (fixed < 0)
        CHECK_NO_OPTIMUM_LEFT(&node->problem, target);
    CHECK_NO_OPTIMUM_LOST(&node->problem, target, node->state);
    return fixed;
}

static bool is_floor_too_high(struct price_annealing *annealing)
{
    const struct dual *dual = &annealing->node->dual;
    const bool pinned = dual->price_margin == 0 && dual->parts->parameters.gain_floor > 0;
    annealing->pinned_rounds = pinned ? annealing->pinned_rounds + 1 : 0;
    return annealing->pinned_rounds >= MOST_PINNED_ROUNDS;
}

static bool has_stalled(struct price_annealing *annealing, int64_t bound, double gap)
{
    int64_t *past = &annealing->past[annealing->round % WINDOW];
    const double progress = (double)(*past - bound);
    *past = bound;
    return annealing->round >= WINDOW && progress < STALL * gap;
}

/* Only a node that has halved its gap reports, so none is resumed for ever. */
static bool should_report(const struct price_annealing *annealing)
{
    const struct cluster_node *node = annealing->node;
    const int64_t target = dive_target(node->dive);
    return node->parts.work > annealing->report_work &&
           node->bound - target < (node->tree_node->bound - target) / 2;
}

/* False means that time or work has run out. */
static bool take_steps(struct cluster_node *node, float cooling)
{
    const struct search *search = node->dive->search;
    const int64_t work_left =
        (search->work_limit - search->work) / (node->tree_node->depth > 0 ? DIVES_PER_ROUND : 1);
    for (int32_t step = 0; step < STEPS_PER_ROUND; step++) {
        if (search_must_halt(search) || node->parts.work >= work_left)
            return false;
        dual_step(&node->dual, cooling);
    }
    return true;
}

enum node_action anneal_prices(struct cluster_node *node)
{
    struct decomposition *parts = &node->parts;
    struct price_annealing annealing = {.node = node,
                                        .next_fixing_gap = INFINITY,
                                        .report_work =
                                            REPORT_WORK + SETUPS_PER_REPORT * parts->work};
    const int32_t misses = parts->parameters.misses;
    parts->parameters.misses = 0;
    for (;; annealing.round++) {
        const int64_t bound = dual_certify(&node->dual);
        CHECK_NO_OPTIMUM_ABOVE(parts->problem, 0, bound);
        node->bound = MIN(node->bound, bound);
        if (annealing.round % ROUNDS_PER_PLAN == WINDOW && node->dive->search->heuristics)
            offer_most_open(node, node->dual.opening);
        if (node->bound < dive_target(node->dive))
            return PRUNE;

        const double gap = (double)(bound - dive_target(node->dive));
        const double smoothing_error = dual_smoothing_error(&node->dual);
        const bool hot = annealing.round == 0 || smoothing_error > HOT * gap;
        const bool done =
            (has_stalled(&annealing, bound, gap) && !hot) || annealing.round == MOST_ROUNDS;
        const int32_t fixed =
            done || gap < annealing.next_fixing_gap ? try_fixing(&annealing, gap) : 0;
        if (fixed < 0)
            return PRUNE;
        if (fixed > MANY_FIXED * parts->problem->sites)
            return RESUME;
        if (is_floor_too_high(&annealing)) {
            parts->parameters.misses = misses + 1;
            return RESUME;
        }
        if (done)
            return BRANCH;
        const float cooling = hot ? COOLING : smoothing_error < COLD * gap ? WARMING : 1;
        if (should_report(&annealing) || !take_steps(node, cooling))
            return RESUME;
    }
}
