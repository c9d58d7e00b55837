/* A scalability study for people: as text, or as a page. */
#ifndef DMCLP_REPORT_PAGE_SCALING_PAGE_H
#define DMCLP_REPORT_PAGE_SCALING_PAGE_H

#include "report/stats/readable.h"
#include "report/stats/scaling.h"

#include <stdio.h>

/* The warning about a run that did not get its cores. */
struct phrase describe_starved(const struct scaling_run *run);

/* The caller checks the stream. False means out of memory. */
bool scaling_print(FILE *out, const struct scaling *scaling);
bool scaling_page(FILE *out, const struct scaling *scaling);

#endif
