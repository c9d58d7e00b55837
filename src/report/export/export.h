/* A result as files for other programs. Rows stream out as they are read. */
#ifndef DMCLP_REPORT_EXPORT_EXPORT_H
#define DMCLP_REPORT_EXPORT_EXPORT_H

#include "io/text/csv_write.h"
#include "report/stats/comparison.h"
#include "report/stats/scaling.h"

/* CSV tables, from the result alone. */
report_writer export_instances, export_intervals, export_summary, export_frequencies, export_trace;

/* A CSV table of the searches that an unfinished run has saved. */
report_writer export_searches;

/* CSV tables with a row for each interval of each site or point. They load the instances. */
report_writer export_sites, export_points;

/* A CSV table of which unit goes where. It loads the instances. */
report_writer export_moves;

/* A CSV table of backup and distances, with a row for each interval. It loads the instances. */
report_writer export_service;

/* RFC 7946: both of those as features, for one instance in longitude and latitude. */
report_writer export_geojson;

void export_comparison(FILE *out, const struct comparison *comparison);
void export_scaling(FILE *out, const struct scaling *scaling);

/* The columns that tell an interval from all others: the instance, the options swept, its number.
 */
void export_key_headings(struct csv_writer *csv, const struct run_info *run);
void export_key(struct csv_writer *csv, const struct run_info *run, const struct result_row *row,
                int32_t interval);

/* Three cells: the value, and the ends of its interval. */
void export_estimate(struct csv_writer *csv, struct estimate estimate);

/* The column `interval_name`, which a table has only if the run's intervals have names. */
void export_interval_name_heading(struct csv_writer *csv, const struct run_info *run);
void export_interval_name(struct csv_writer *csv, const struct run_info *run, int32_t interval);

/* A heading for each of the words, which blanks separate. */
void export_headings(struct csv_writer *csv, const char *words);

#endif
