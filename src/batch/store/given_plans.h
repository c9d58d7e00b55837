/* --warm-start: a user's plans as the start of the rows that they fit. They never give a bound. */
#ifndef DMCLP_BATCH_STORE_GIVEN_PLANS_H
#define DMCLP_BATCH_STORE_GIVEN_PLANS_H

#include "io/result/plan_list.h"
#include "io/result/run_info.h"
#include "model/partition.h"

/* Offers the plans to the units of a row that have no result yet. DMCLP_E_INPUT says why they do
 * not fit, and then none is offered. */
dmclp_status given_plans_offer(const struct plan_list *list, const struct source *source,
                               int64_t index, const struct options *options,
                               const struct partition *partition, struct solution *solution,
                               struct error *error);

/* Refuses plans that fit none of a sample of the run's rows, with the reason for the first. */
dmclp_status given_plans_check(const struct plan_list *list, struct source *source,
                               const struct run_info *run, struct error *error);

#endif
