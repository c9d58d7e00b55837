/* A run's provenance in words. */
#ifndef DMCLP_REPORT_PAGE_PROVENANCE_TEXT_H
#define DMCLP_REPORT_PAGE_PROVENANCE_TEXT_H

#include "io/result/provenance.h"
#include "report/stats/readable.h"

/* One of its texts, cut to fit a table; a dash if it is not known. */
struct phrase provenance_item(const char *text);

/* The processor, the compiler and the libraries; and all of it. Each is empty if nothing is known.
 */
struct phrase provenance_platform(const struct provenance *provenance);
struct phrase provenance_sentence(const struct provenance *provenance);

#endif
