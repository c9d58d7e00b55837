/* Random variations of a given instance, the base.
 *
 * A draw depends only on the seed, the replicate, and the weight, pair or site that it is for. So
 * scenarios that differ in any other value are paired, and a site that fails at one probability
 * fails at every higher one. */
#ifndef DMCLP_MODEL_SCENARIO_H
#define DMCLP_MODEL_SCENARIO_H

#include "base/stop.h"
#include "model/edits.h"
#include "model/size.h"

/* All zeros gives the base itself. */
struct scenario {
    struct edits edits;
    struct series radius, outer_radius; /* each replaces the base's */
    double weight_noise, degree_noise;  /* s: factors are uniform from 1 - s to 1 + s */
    double failure;                     /* each site's probability of covering nothing */
    uint64_t seed;
};

/* Whether the values suit the base. */
dmclp_status scenario_check(const struct scenario *scenario, const struct instance *base,
                            struct error *error);

/* Whether its replicates differ at all, and whether they can differ in their degrees. */
bool scenario_is_random(const struct scenario *scenario, const struct instance *base);
bool scenario_has_random_degrees(const struct scenario *scenario, const struct instance *base);

/* An estimate, with the bytes that it does not share with the base. */
struct instance_size scenario_size(const struct scenario *scenario, const struct instance *base);

/* From a checked scenario; any thread may call it. The base must outlive the instance. After a
 * failure the instance may be partly made, and is still the caller's to free. */
dmclp_status scenario_draw(const struct scenario *scenario, const struct instance *base,
                           int64_t replicate, const atomic_int *stop, struct instance **instance,
                           struct error *error);

#endif
