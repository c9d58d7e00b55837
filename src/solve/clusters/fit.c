/* Whether a problem is of the kind that the clusters engine helps. */
#include "solve/clusters/clusters.h"

#include "solve/clusters/decomposition.h"
#include "solve/clusters/tuning.h"

bool clusters_fit(const struct problem *problem)
{
    int64_t loose = 0;
    for (int32_t j = 0; j < problem->points; j++)
        loose += list_length(&problem->of_point, j) > MAX_CLUSTER_SITES ? problem->weight[j] : 0;
    return (double)loose <= LOOSE_SHARE * (double)(problem->total - problem->secured);
}
