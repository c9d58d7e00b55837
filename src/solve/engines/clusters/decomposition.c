#include "solve/engines/clusters/decomposition.h"

#include "solve/engines/clusters/tuning.h"

static void take_clusters(const struct decomposition *parts, cluster_fn *run, void *context,
                          atomic_int *next)
{
    for (int32_t c; (c = atomic_fetch_add_explicit(next, 1, memory_order_relaxed)) < parts->count;)
        run(parts, c, context);
}

/* The caller never waits for a helper to arrive: one that comes late finds nothing left. */
void for_each_cluster(struct decomposition *parts, cluster_fn *run, void *context)
{
    const int32_t helpers =
        MIN(search_threads(parts->search) - 1, parts->count / CLUSTERS_PER_HELPER);
    atomic_int next = 0;
    for (int32_t h = 0; h < helpers; h++) {
#pragma omp task shared(next)
        take_clusters(parts, run, context, &next);
    }
    take_clusters(parts, run, context, &next);
    if (helpers > 0) {
#pragma omp taskwait
    }
    for (int32_t c = 0; c < parts->count; c++) {
        parts->work += parts->clusters[c].work;
        parts->clusters[c].work = 0;
    }
}

bool clusters_of_sites(const struct decomposition *parts, struct memberships *memberships)
{
    const int32_t sites = parts->problem->sites;
    int32_t *start = TAKE_ZEROS(parts->arena, int32_t, sites + 2);
    if (parts->arena->failed)
        return false;
    for (int32_t c = 0; c < parts->count; c++)
        for (int32_t a = 0; a < parts->clusters[c].size; a++)
            start[parts->clusters[c].sites[a] + 2]++;
    for (int32_t i = 2; i < sites + 2; i++)
        start[i] += start[i - 1];
    *memberships =
        (struct memberships){start, TAKE(parts->arena, struct membership, start[sites + 1])};
    if (parts->arena->failed)
        return false;
    for (int32_t c = 0; c < parts->count; c++)
        for (int32_t a = 0; a < parts->clusters[c].size; a++)
            memberships->items[start[parts->clusters[c].sites[a] + 1]++] =
                (struct membership){c, a};
    return true;
}

double site_supply(const struct problem *problem, int32_t site)
{
    double supply = 0;
    FOR_LINKS (link, &problem->of_site, site)
        supply += (double)problem->weight[link->other] * link->degree / problem->need[link->other];
    return supply;
}
