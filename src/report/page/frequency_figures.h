/* Which sites are robust: a map and a time line, shaded by how often each site is open. */
#ifndef DMCLP_REPORT_PAGE_FREQUENCY_FIGURES_H
#define DMCLP_REPORT_PAGE_FREQUENCY_FIGURES_H

#include "report/stats/reading.h"

/* A section of a page. It is left out where no two instances have the same sites. */
report_writer frequencies_draw;

#endif
