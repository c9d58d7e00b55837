#include "model/fingerprint.h"

#include "base/hash.h"

uint64_t instance_fingerprint(const struct instance *instance)
{
    const size_t intervals = instance->intervals, weights = intervals * instance->points;
    uint64_t hash = hash_mix(instance->sites);
    hash = hash_array(hash, instance->times, intervals + 1, sizeof *instance->times);
    hash = hash_array(hash, instance->k, intervals, sizeof *instance->k);
    hash = hash_array(hash, instance->weights, weights, sizeof *instance->weights);
    hash = hash_array(hash, instance->matrix_of, intervals, sizeof *instance->matrix_of);
    for (int32_t m = 0; m < instance->matrix_count; m++)
        hash = matrix_hash(hash, &instance->matrices[m]);
    hash = hash_array(hash, instance->site_rules, instance->sites, sizeof *instance->site_rules);
    if (instance->start)
        hash = hash_array(hash, instance->start, instance->sites, sizeof *instance->start);
    return hash_array(hash, instance->multipliers, weights, sizeof *instance->multipliers);
}
