/* A comparison of methods for people: two tables, and on a page their profiles too. */
#ifndef DMCLP_REPORT_PAGE_COMPARISON_PAGE_H
#define DMCLP_REPORT_PAGE_COMPARISON_PAGE_H

#include "report/stats/comparison.h"

/* False means out of memory. The first two write a part of a summary or of a page. */
bool comparison_print(FILE *out, const struct comparison *comparison);
bool comparison_draw(FILE *out, const struct comparison *comparison);
bool comparison_page(FILE *out, const struct comparison *comparison, const struct reading *readings,
                     int32_t count);

/* "40 instances", and how many were left out. */
struct phrase comparison_extent(const struct comparison *comparison);

#endif
