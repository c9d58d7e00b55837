/* Sentences on what one instance asked for, and on how well its plan serves. */
#ifndef DMCLP_REPORT_PAGE_DESCRIBE_PLAN_H
#define DMCLP_REPORT_PAGE_DESCRIBE_PLAN_H

#include "report/stats/readable.h"
#include "report/stats/service.h"

#include "base/options.h"

/* When a point is covered: the radii or thresholds, if the instance knows them. */
struct phrase describe_cover(const struct instance *instance);

/* How many sites open, which must or must not, and how plans may change over time. */
struct phrase describe_rules(const struct instance *instance, const struct options *options);

/* What the loss of a site costs, and how far the serving sites are. */
struct phrase describe_service(const struct instance *instance, const struct result_row *row,
                               const struct service_over_time *service);

/* What a common plan is for, and what varies in its group; or empty. It follows service_load. */
struct phrase describe_group(const struct reading *reading, const struct result_row *row);

#endif
