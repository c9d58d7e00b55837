/* A result for people: as text, or as a page. */
#ifndef DMCLP_REPORT_PAGE_REPORT_H
#define DMCLP_REPORT_PAGE_REPORT_H

#include "report/stats/reading.h"

#include <stdio.h>

/* Statistics of many instances. */
report_writer report_summary, report_sweep_page;

/* One instance in full. */
report_writer report_instance_page;

/* The lines that say which run this is, and how far it has come. */
void report_heading(const struct reading *reading, FILE *out);

#endif
