#ifndef DMCLP_MODEL_FINGERPRINT_H
#define DMCLP_MODEL_FINGERPRINT_H

#include "model/instance.h"

/* A hash of all in an instance that plans, values and bounds depend on, and not of its names or its
 * map. Results store it, so it must never change for an instance that a release could hold. */
uint64_t instance_fingerprint(const struct instance *instance);

#endif
