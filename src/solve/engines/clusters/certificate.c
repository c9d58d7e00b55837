/* The bound and the fixing of sites, in integers. They hold at any prices whatever. */
#include "solve/engines/clusters/dual.h"

#include "solve/engines/clusters/tuning.h"

/* Rounds the prices so that each term's add up as they should, unless one is clipped. Returns what
 * a plan could gain from the sums that are left too high. */
static int64_t round_prices(struct dual *dual, int64_t site_price)
{
    struct decomposition *parts = dual->parts;
    int64_t *residue = dual->residue;
    for (int32_t t = 0; t < dual->terms; t++)
        residue[t] = t < parts->problem->sites ? -site_price : 0;
    for (int32_t c = 0; c < parts->count; c++) {
        struct cluster_dual *local = &dual->of_cluster[c];
        for (int32_t t = 0, terms = cluster_terms(&parts->clusters[c]); t < terms; t++) {
            local->rounded[t] = (int32_t)clip(local->price[t], MAX_PRICE);
            residue[local->term[t]] += local->rounded[t];
        }
    }
    for (int32_t c = 0; c < parts->count; c++) {
        struct cluster_dual *local = &dual->of_cluster[c];
        for (int32_t t = 0, terms = cluster_terms(&parts->clusters[c]); t < terms; t++) {
            const int32_t price = local->rounded[t];
            const int64_t wanted = price - residue[local->term[t]];
            local->rounded[t] = (int32_t)MIN(MAX(wanted, -MAX_PRICE), MAX_PRICE);
            residue[local->term[t]] += local->rounded[t] - price;
        }
    }
    int64_t gain = 0;
    for (int32_t t = 0; t < dual->terms; t++)
        gain += MAX(residue[t], 0);
    return gain;
}

static float next_depth(const struct cluster_dual *local, int32_t blocks, float temperature)
{
    if (local->chosen_count == 0)
        return FIRST_DEPTH;
    const int32_t surface = local->peak - (int32_t)(SURFACE * temperature);
    int32_t unseen = 0;
    for (int32_t b = 0; b < blocks; b++)
        unseen += local->block_peak[b] >= surface;
    for (int32_t n = 0; n < local->chosen_count; n++)
        unseen -= local->block_peak[local->chosen[n]] >= surface;
    return unseen > 0 ? MIN(local->depth * DEEPENING, MOST_DEPTH)
                      : MAX(local->depth * SHALLOWING, LEAST_DEPTH);
}

static void scan_cluster(const struct decomposition *parts, int32_t c, void *context)
{
    const struct dual *dual = context;
    struct cluster *cluster = &parts->clusters[c];
    struct cluster_dual *local = &dual->of_cluster[c];
    const struct priced_blocks priced = {cluster->size, local->rounded, &cluster->blocks};
    local->level = local->peak = parts->kernel->scan(&priced, local->block_peak, local->lane_peak);
    const float temperature = dual->temperature * local->relative_temperature;
    local->depth = next_depth(local, cluster->blocks.count, temperature);
    const int32_t least = local->peak - (int32_t)(local->depth * temperature);
    int32_t count = 0;
    for (int32_t b = 0; b < cluster->blocks.count; b++) {
        local->chosen[count] = b;
        count += local->block_peak[b] >= least;
    }
    local->chosen_count = count;
    cluster->work += scanning_work(cluster_terms(cluster), cluster->blocks.count);
}

/* The bound on a plan's value, given one in ticks on the weight that it covers in the clusters.
 * Ticks overstate weights, and values are whole, so a fraction of a unit can go. */
static int64_t plan_bound(const struct dual *dual, int64_t ticks)
{
    const int32_t shift = dual->parts->shift;
    const int64_t inside = dual->inside, outside = dual->parts->problem->total - inside;
    if (ticks < 0)
        return -1;
    if (ticks >= ticks_of(dual->parts, inside))
        return outside + inside;
    return outside + (shift >= 0 ? ticks >> shift : ticks << -shift);
}

int64_t dual_certify(struct dual *dual)
{
    struct decomposition *parts = dual->parts;
    const int64_t gain_floor = ticks_of(parts, parts->parameters.gain_floor);
    const int64_t site_price = MAX((int64_t)dual->site_price, gain_floor);
    dual->price_margin = site_price - gain_floor;
    dual->bound = site_price * parts->problem->k + round_prices(dual, site_price);
    for_each_cluster(parts, scan_cluster, dual);
    for (int32_t c = 0; c < parts->count; c++)
        dual->bound += dual->of_cluster[c].peak;
    return plan_bound(dual, dual->bound);
}

/* What a cluster's best score loses when each of its sites is made to be open, or closed. */
static void find_losses(const struct decomposition *parts, int32_t c, void *context)
{
    const struct dual *dual = context;
    struct cluster *cluster = &parts->clusters[c];
    const struct cluster_dual *local = &dual->of_cluster[c];
    int32_t peak[2][MAX_CLUSTER_SITES];
    for (int32_t a = 0; a < LANE_SITES; a++) {
        peak[0][a] = peak[1][a] = ABSENT;
        for (int32_t lane = 0; lane < LANES; lane++)
            peak[lane >> a & 1][a] = MAX(peak[lane >> a & 1][a], local->lane_peak[lane]);
    }
    parts->kernel->split_peaks(&cluster->blocks, local->block_peak, cluster->size - LANE_SITES,
                               peak[0] + LANE_SITES, peak[1] + LANE_SITES);
    for (int32_t a = 0; a < cluster->size; a++) {
        dual->of_cluster[c].closing_loss[a] = (int64_t)local->peak - peak[0][a];
        dual->of_cluster[c].opening_loss[a] = (int64_t)local->peak - peak[1][a];
    }
    cluster->work += fixing_work(cluster->size, cluster->blocks.count);
}

/* The blocks speak only for irredundant plans. A redundant one that reached the target would leave
 * an irredundant one with a site to spare, so that must be ruled out. */
bool dual_can_fix(const struct dual *dual, int64_t target)
{
    return dual->parts->parameters.gain_floor == 0 ||
           plan_bound(dual, dual->bound - dual->price_margin) < target;
}

/* With a site decided, each cluster that holds it can score only its best subset that agrees. */
int32_t dual_fix_sites(struct dual *dual, int64_t target, uint8_t *state)
{
    struct decomposition *parts = dual->parts;
    const int32_t sites = parts->problem->sites;
    for_each_cluster(parts, find_losses, dual);
    int32_t fixed = 0, opened = 0;
    for (int32_t i = 0; i < sites; i++) {
        int64_t if_open = dual->bound, if_closed = dual->bound;
        FOR_MEMBERSHIPS (membership, &dual->memberships, i) {
            if_open -= dual->of_cluster[membership->cluster].opening_loss[membership->place];
            if_closed -= dual->of_cluster[membership->cluster].closing_loss[membership->place];
        }
        const bool may_open = state[i] != CLOSED && plan_bound(dual, if_open) >= target;
        const bool may_close = state[i] != OPEN && plan_bound(dual, if_closed) >= target;
        if (!may_open && !may_close)
            return -1;
        state[i] = !may_open ? CLOSED : !may_close ? OPEN : UNDECIDED;
        fixed += state[i] != UNDECIDED;
        opened += state[i] == OPEN;
    }
    return opened > parts->problem->k ? -1 : fixed;
}
