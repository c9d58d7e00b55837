/* Plans from outside, as the point from which a unit's search starts. */
#ifndef DMCLP_MODEL_WARM_START_H
#define DMCLP_MODEL_WARM_START_H

#include "model/partition.h"

/* Checks a whole instance's plans, the limits of a schedule included, and offers them to each unit
 * that has no result yet. */
dmclp_status warm_start_offer(const struct partition *partition, const struct options *options,
                              struct solution *plans, struct solution *solution,
                              struct error *error);

#endif
