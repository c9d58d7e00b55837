/* Whether a problem is of the kind that the clusters engine helps. */
#include "solve/engines/clusters/clusters.h"

#include "solve/engines/clusters/decomposition.h"
#include "solve/engines/clusters/tuning.h"

bool clusters_fit(const struct problem *problem)
{
    int64_t loose = 0;
    for (int32_t j = 0; j < problem->points; j++)
        loose += list_length(&problem->of_point, j) > MAX_CLUSTER_SITES ? problem->weight[j] : 0;
    return (double)loose <= LOOSE_SHARE * (double)(problem->total - problem->secured);
}

double sample_root_work(struct decomposition *parts)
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
