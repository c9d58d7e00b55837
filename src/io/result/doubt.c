#include "io/result/doubt.h"

#include <string.h>

bool run_is_of_doubtful_version(const struct run_info *run)
{
    return strcmp(run->version, DOUBTFUL_VERSION) == 0;
}

bool bound_is_doubtful(const struct run_info *run, const int32_t *choices,
                       const struct instance *instance, int32_t interval)
{
    const struct options options = run_options(run, choices);
    if (!run_is_of_doubtful_version(run) || options.method != METHOD_EXACT)
        return false;
    if (!options.fixed)
        return matrix_has_degree_below(instance_matrix(instance, interval), COVER_THRESHOLD);
    for (int32_t m = 0; m < instance->matrix_count; m++)
        if (matrix_has_degree_below(&instance->matrices[m], COVER_THRESHOLD))
            return true;
    return false;
}

void bound_withdraw(struct interval_result *result)
{
    result->outcome = DMCLP_FEASIBLE;
    result->bound = result->reachable_weight;
}
