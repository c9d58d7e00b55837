/* The gain floor is a guess at a floor for the site price. The higher it is, the fewer subsets are
 * listed; but a site price that it holds up weakens the bound. Any gain floor gives a true one. */
#include "solve/engines/clusters/node.h"

#include "solve/engines/clusters/tuning.h"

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

void set_gain_floor(struct cluster_node *node)
{
    struct dual_parameters *parameters = &node->inherited.parts.parameters;
    const struct problem *rest = &node->inherited.problem;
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
