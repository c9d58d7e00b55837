/* The page of `dmclp curve --html`: coverage against the number of sites. */
#ifndef DMCLP_REPORT_PAGE_CURVE_PAGE_H
#define DMCLP_REPORT_PAGE_CURVE_PAGE_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

struct curve_page_point {
    int32_t k;
    double value, bound; /* averaged over time, like the objective */
    bool proven;
};

struct curve_page {
    const char *input; /* the file's name, for the title */
    const char *limit; /* what k counts, if it is a limit of a schedule and not the sites */
    const struct curve_page_point *points; /* by ascending k; there may be gaps */
    int32_t count;
    double total_weight;
    double target_percent; /* of the total weight, or 0 for none */
    int32_t target_k;      /* the fewest sites found to reach it, or -1 */
};

/* False means out of memory. The caller checks the stream for write errors. */
bool curve_page_write(FILE *out, const struct curve_page *curve);

#endif
