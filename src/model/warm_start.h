/* Plans from outside, as the point from which a unit's search starts. */
#ifndef DMCLP_MODEL_WARM_START_H
#define DMCLP_MODEL_WARM_START_H

#include "model/partition.h"

/* Whether the unit may take these plans, one for each of its intervals with its sites ascending.
 * The message names the interval and the site. For a schedule's limits there is moves_check. */
dmclp_status warm_start_check(const struct unit *unit, const struct interval_result *plans,
                              struct error *error);

/* Checks a whole instance's plans, the limits of a schedule included, and offers them to each unit
 * that has no result yet. */
dmclp_status warm_start_offer(const struct partition *partition, const struct options *options,
                              struct solution *plans, struct solution *solution,
                              struct error *error);

#endif
