/* Figures of a trace: the best plan and the bound against time. */
#ifndef DMCLP_REPORT_PAGE_CONVERGENCE_H
#define DMCLP_REPORT_PAGE_CONVERGENCE_H

#include "report/stats/reading.h"

/* A section of a page, with a figure for each traced row of one instance; or nothing. */
dmclp_status convergence_draw(struct reading *reading, int64_t instance, FILE *out,
                              struct error *error);

#endif
