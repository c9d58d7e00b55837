/* Accelerated descent on the smoothed bound. A price moves by the logarithm of its share, which
 * treats rare and common terms alike, with Nesterov's momentum. Clusters move all at once, and see
 * only each other's sums, so that threads can share them. */
#include "solve/engines/clusters/dual.h"

#include "base/number.h"
#include "solve/engines/clusters/tuning.h"

#include <math.h>
#include <string.h>

/* Gives each pair of sites one number in all the clusters that hold it. A pair with a number to
 * itself in each keeps a price of 0. */
static bool number_terms(struct dual *dual)
{
    struct decomposition *parts = dual->parts;
    const int32_t sites = parts->problem->sites;
    int32_t *pair_with = TAKE_ZEROS(parts->arena, int32_t, sites);
    if (!clusters_of_sites(parts, &dual->memberships))
        return false;
    const bool share_pairs = uses(parts->search->options, TECHNIQUE_PAIR_PRICES);
    dual->terms = sites;
    for (int32_t i = 0; i < sites; i++) {
        const int32_t first = dual->terms;
        pair_with[i] = i;
        FOR_MEMBERSHIPS (membership, &dual->memberships, i) {
            const struct cluster *cluster = &parts->clusters[membership->cluster];
            for (int32_t a = membership->place, b = 0; b < cluster->size; b++) {
                const int32_t j = cluster->sites[b];
                if (j > i && (pair_with[j] < first || !share_pairs))
                    pair_with[j] = dual->terms++;
                if (j >= i)
                    dual->of_cluster[membership->cluster].term[term_of(MAX(a, b), MIN(a, b))] =
                        pair_with[j];
            }
        }
    }
    return true;
}

static bool start_cluster(struct decomposition *parts, const struct cluster *cluster,
                          struct cluster_dual *local)
{
    struct arena *arena = parts->arena;
    const int32_t room = cluster_room(cluster);
    *local = (struct cluster_dual){.term = TAKE(arena, int32_t, room),
                                   .price = TAKE(arena, float, room),
                                   .speed = TAKE_ZEROS(arena, float, room),
                                   .share = TAKE_ZEROS(arena, float, room),
                                   .rounded = TAKE_ZEROS(arena, int32_t, room),
                                   .block_peak = TAKE(arena, int32_t, cluster->blocks.count),
                                   .chosen = TAKE(arena, int32_t, cluster->blocks.count)};
    if (arena->failed)
        return false;
    const float scale = (float)tick_scale(parts);
    for (int32_t t = 0; t < room; t++)
        local->price[t] = clip(cluster->price[t] * scale, MAX_PRICE);
    const int64_t weight = ticks_of(parts, cluster_weight(parts->problem, cluster));
    local->relative_temperature = sqrtf((float)weight / MAX_PRICE + 0.01F);
    parts->work += starting_work(room);
    return true;
}

static void set_relative_temperatures(struct dual *dual)
{
    const struct decomposition *parts = dual->parts;
    float total = 0;
    for (int32_t c = 0; c < parts->count; c++)
        total += dual->of_cluster[c].relative_temperature;
    for (int32_t c = 0; c < parts->count; c++) {
        struct cluster_dual *local = &dual->of_cluster[c];
        local->relative_temperature *= (float)parts->count / total;
        for (int32_t t = 0; t < cluster_terms(&parts->clusters[c]); t++)
            dual->inverse_temperature[local->term[t]] += local->relative_temperature;
    }
    for (int32_t t = 0; t < dual->terms; t++)
        dual->inverse_temperature[t] =
            dual->inverse_temperature[t] > 0 ? 1 / dual->inverse_temperature[t] : 0;
}

static float keep_temperature(float temperature)
{
    return MIN(MAX(temperature, 4), MAX_PRICE / 8.0F);
}

static void keep_site_price(struct dual *dual)
{
    const float gain_floor = (float)ticks_of(dual->parts, dual->parts->parameters.gain_floor);
    dual->site_price = MIN(MAX(dual->site_price, gain_floor), 1 << 30);
}

static float first_temperature(const struct dual *dual)
{
    const struct decomposition *parts = dual->parts;
    const int32_t sites = parts->problem->sites, places = dual->memberships.start[sites];
    const float price = dual->site_price * (float)sites / (float)(places + 1);
    const float weight = (float)ticks_of(parts, dual->inside) / (float)(parts->count + 1);
    return MAX(FIRST_BY_PRICE * price, FIRST_BY_WEIGHT * weight);
}

bool dual_start(struct dual *dual, struct decomposition *parts)
{
    struct arena *arena = parts->arena;
    *dual =
        (struct dual){.parts = parts, .of_cluster = TAKE(arena, struct cluster_dual, parts->count)};
    for (int32_t c = 0; c < parts->count && !arena->failed; c++) {
        start_cluster(parts, &parts->clusters[c], &dual->of_cluster[c]);
        dual->inside += cluster_weight(parts->problem, &parts->clusters[c]);
    }
    if (arena->failed || !number_terms(dual))
        return false;
    dual->inverse_temperature = TAKE_ZEROS(arena, float, dual->terms);
    dual->surplus = TAKE_ZEROS(arena, float, dual->terms);
    dual->residue = TAKE(arena, int64_t, dual->terms);
    dual->opening = TAKE_ZEROS(arena, float, parts->problem->sites);
    if (arena->failed)
        return false;
    set_relative_temperatures(dual);
    dual->site_price = (float)(parts->parameters.site_price * tick_scale(parts));
    keep_site_price(dual);
    const float temperature = (float)(parts->parameters.temperature * tick_scale(parts));
    dual->temperature = keep_temperature(temperature > 0 ? temperature : first_temperature(dual));
    return true;
}

/* Takes the proposed step, less the cluster's part of the surplus; weighs the subsets a
 * little further along; and leaves the next proposal in `speed`. */
static void step_cluster(const struct decomposition *parts, int32_t c, void *context)
{
    const struct dual *dual = context;
    struct cluster *cluster = &parts->clusters[c];
    struct cluster_dual *local = &dual->of_cluster[c];
    const int32_t terms = cluster_terms(cluster);
    const float temperature = dual->temperature * local->relative_temperature;
    const float top = TOP_SPEED * temperature, relative = local->relative_temperature;
    float *price = local->price, *speed = local->speed;
#pragma omp simd
    for (int32_t t = 0; t < terms; t++) {
        const float move = clip(speed[t] - relative * dual->surplus[local->term[t]], top);
        price[t] += move;
        speed[t] = MOMENTUM * move;
        local->rounded[t] = (int32_t)clip(price[t] + speed[t], MAX_PRICE);
    }
    const struct priced_blocks priced = {cluster->size, local->rounded, &cluster->blocks};
    struct masses masses = {local->level, temperature, local->share, 0};
    parts->kernel->weigh(&priced, local->chosen, local->chosen_count, &masses);
    local->level = masses.level;
    local->smoothing_error = masses.smoothing_error;
#pragma omp simd
    for (int32_t t = 0; t < terms; t++)
        speed[t] += STRIDE * temperature * octaves(local->share[t] + LEAST_SHARE);
    cluster->work += stepping_work(terms, local->chosen_count);
}

/* Raises the site price while more than k sites are open. */
static void move_site_price(struct dual *dual)
{
    const struct problem *problem = dual->parts->problem;
    float open = 1e-3F, inverse = 1e-6F;
    for (int32_t i = 0; i < problem->sites; i++) {
        dual->opening[i] *= dual->inverse_temperature[i];
        open += dual->opening[i];
        inverse += dual->opening[i] * dual->inverse_temperature[i];
    }
    const float temperature = dual->temperature * open / inverse;
    const float push = SITE_PRICE_PACE * STRIDE * temperature * octaves(open / (float)problem->k);
    const float before = dual->site_price;
    dual->site_price +=
        clip(MOMENTUM * dual->site_price_speed + push, SITE_PRICE_PACE * TOP_SPEED * temperature);
    keep_site_price(dual);
    dual->site_price_speed = dual->site_price - before;
}

void dual_step(struct dual *dual, float cooling)
{
    struct decomposition *parts = dual->parts;
    const int32_t sites = parts->problem->sites;
    dual->temperature = keep_temperature(dual->temperature * cooling);
    for_each_cluster(parts, step_cluster, dual);

    memset(dual->surplus, 0, dual->terms * sizeof *dual->surplus);
    memset(dual->opening, 0, sites * sizeof *dual->opening);
    for (int32_t c = 0; c < parts->count; c++) {
        const struct cluster *cluster = &parts->clusters[c];
        const struct cluster_dual *local = &dual->of_cluster[c];
        for (int32_t t = 0, terms = cluster_terms(cluster); t < terms; t++)
            dual->surplus[local->term[t]] += local->price[t] + local->speed[t];
        for (int32_t a = 0; a < cluster->size; a++)
            dual->opening[cluster->sites[a]] +=
                local->relative_temperature * local->share[term_of(a, a)];
    }
    move_site_price(dual);
    for (int32_t i = 0; i < sites; i++)
        dual->surplus[i] -= dual->site_price;
    for (int32_t t = 0; t < dual->terms; t++)
        dual->surplus[t] *= dual->inverse_temperature[t];
}

double dual_smoothing_error(const struct dual *dual)
{
    double smoothing_error = 0;
    for (int32_t c = 0; c < dual->parts->count; c++)
        smoothing_error += dual->of_cluster[c].smoothing_error;
    return smoothing_error / tick_scale(dual->parts);
}

void dual_store(const struct dual *dual)
{
    struct decomposition *parts = dual->parts;
    const float unit = (float)(1 / tick_scale(parts));
    for (int32_t c = 0; c < parts->count; c++)
        for (int32_t t = 0; t < cluster_terms(&parts->clusters[c]); t++)
            parts->clusters[c].price[t] = dual->of_cluster[c].price[t] * unit;
    parts->parameters.site_price = (double)dual->site_price * unit;
    parts->parameters.temperature = (double)dual->temperature * unit;
}
