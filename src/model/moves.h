/* The rules that join the intervals of a schedule, straight from their definition.
 *
 * Where one layout follows another, the moves are the sites opened or the sites closed, whichever
 * are fewer, so a change of k is free in itself. A switch is a place where the two differ at all.
 */
#ifndef DMCLP_MODEL_MOVES_H
#define DMCLP_MODEL_MOVES_H

#include "base/options.h"
#include "model/solution.h"

/* Whether any option or a start joins the intervals. The instance may be NULL. */
bool is_schedule(const struct instance *instance, const struct options *options);

/* How many sites the start has. There must be one. */
int32_t start_size(const struct instance *instance);

/* Both plans ascend. */
struct changes changes_between(const struct interval_result *before,
                               const struct interval_result *after);

/* Into an interval that has a plan. Those into the first are the ones of its lead-in. */
struct changes changes_into(const struct interval_result *results, int32_t interval);

/* For the first result to keep. All intervals must have plans. */
struct lead_in lead_in_of(const struct instance *instance, const struct options *options,
                          const struct interval_result *results);

/* Says which rule the plans break, and where. The first must have its lead-in. */
dmclp_status moves_check(const struct options *options, const struct interval_result *results,
                         int32_t intervals, struct error *error);

/* The fewest changes with which the first interval can follow the start. */
struct changes changes_forced_by_start(const struct instance *instance);

/* Says why no schedule keeps the limits, if none does. */
dmclp_status moves_check_possible(const struct instance *instance, const struct options *options,
                                  struct error *error);

#endif
