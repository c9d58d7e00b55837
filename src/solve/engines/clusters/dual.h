/* The Lagrangian dual: each cluster's prices for its terms, and the bound that they prove.
 *
 * The prices of a pair add up to 0 over its clusters, and those of a site to the site price. Each
 * cluster spreads its mass over its subsets by their scores, at a temperature, and a term gets
 * dearer in the clusters that give it a larger share than the others do. */
#ifndef DMCLP_SOLVE_ENGINES_CLUSTERS_DUAL_H
#define DMCLP_SOLVE_ENGINES_CLUSTERS_DUAL_H

#include "solve/engines/clusters/decomposition.h"

/* One cluster's part of the dual. Prices are in ticks. */
struct cluster_dual {
    float relative_temperature; /* its temperature, as a multiple of the dual's */

    /* Per term of the cluster. */
    int32_t *term; /* its number in the dual */
    float *price, *speed, *share;
    int32_t *rounded;

    int32_t *block_peak, lane_peak[LANES], peak; /* the best scores at the last certificate */
    int32_t *chosen, chosen_count;               /* the blocks that were near the peak */
    float depth;                                 /* how near, in temperatures */
    int32_t level;
    float smoothing_error;
    int64_t opening_loss[MAX_CLUSTER_SITES], closing_loss[MAX_CLUSTER_SITES];
};

struct dual {
    struct decomposition *parts;
    struct cluster_dual *of_cluster;
    struct memberships memberships;
    int64_t inside; /* the weight of the points in clusters */

    /* Per term of the problem: first the sites, then the pairs that share a cluster. */
    int32_t terms;
    float *inverse_temperature; /* 1 / the summed relative temperatures of its clusters */
    float *surplus;             /* how far its prices would overshoot their sum, times the above */
    int64_t *residue;

    float *opening; /* per site: how far the clusters open it, from 0 to 1 */
    float site_price, site_price_speed, temperature;

    /* The last certificate, in ticks: the bound on the clusters' weight, and how much it falls for
     * each site that a plan leaves unused. */
    int64_t bound, price_margin;
};

/* Starts from the decomposition's prices and parameters. False means out of memory. */
bool dual_start(struct dual *dual, struct decomposition *parts);

/* Moves the prices once, looking only at the chosen blocks, and multiplies the temperature. */
void dual_step(struct dual *dual, float cooling);

/* How far the mean scores lie below the best, in units of weight. It shrinks with the temperature,
 * and tells how much cooling may still gain. */
double dual_smoothing_error(const struct dual *dual);

/* Stores the prices and the parameters in the decomposition. */
void dual_store(const struct dual *dual);

/* Rounds the prices, scans all blocks, and chooses those for the next steps. Returns a bound on the
 * value of every plan, computed in integers. */
int64_t dual_certify(struct dual *dual);

/* Whether the last certificate is strong enough for dual_fix_sites. */
bool dual_can_fix(const struct dual *dual, int64_t target);

/* Marks the sites that the last certificate decides, given that only plans that reach `target`
 * matter. If any plan does, one with these sites open and closed is as good as the best. Returns
 * how many sites it marked, or -1 if no plan does. `state` has an enum site_state for each site. */
int32_t dual_fix_sites(struct dual *dual, int64_t target, uint8_t *state);

/* 2 ^ shift. */
static inline double tick_scale(const struct decomposition *parts)
{
    const double power = (double)((int64_t)1 << MAX(parts->shift, -parts->shift));
    return parts->shift >= 0 ? power : 1 / power;
}

static inline float clip(float x, float limit)
{
    x = x < limit ? x : limit;
    return x > -limit ? x : -limit;
}

#endif
