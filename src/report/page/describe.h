/* The sentences and tables that the summary and the pages have in common. */
#ifndef DMCLP_REPORT_PAGE_DESCRIBE_H
#define DMCLP_REPORT_PAGE_DESCRIBE_H

#include "io/result/run_info.h"
#include "report/figure/table.h"
#include "report/stats/service.h"

/* "on 2 ranks with 4 threads each", or "over 3 runs" if it was resumed or merged. */
struct phrase describe_layout(const struct run_info *run);

/* The version, the options that are not the defaults, the start, the cores and the time. */
struct phrase describe_run(const struct reading *reading);

/* How far an unfinished run is, which shard this is, and whether it is outdated or of common plans;
 * or empty. */
struct phrase describe_extent(const struct run_info *run);

/* A row's swept values: "sites 20, k 4". */
struct phrase describe_choices(const struct run_info *run, const int32_t *choices);

/* Only its solver options: "separation", or "exact, gap 0.01". */
struct phrase describe_variant(const struct run_info *run, const int32_t *choices);

/* `instance` is the reading's, or NULL. */
struct phrase describe_size(const struct result_row *row, const struct instance *instance);

/* Names the points that no plan can cover in some interval. It follows service_load. */
struct phrase describe_unreachable(const struct reading *reading, const struct result_row *row);

/* Adds a cell with the shell command that solves one instance alone, as the run did. */
void describe_rerun(struct table *table, const struct run_info *run, int64_t instance);

/* One text of a run's provenance, cut to fit a table; a dash if it is not known. */
struct phrase provenance_item(const char *text);

/* The processor, the compiler and the libraries; and all of it. Each is empty if nothing is known.
 */
struct phrase provenance_platform(const struct provenance *provenance);
struct phrase provenance_sentence(const struct provenance *provenance);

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
