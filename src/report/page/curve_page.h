/* The page of `dmclp curve --html`: coverage against the number of sites. */
#ifndef DMCLP_REPORT_PAGE_CURVE_PAGE_H
#define DMCLP_REPORT_PAGE_CURVE_PAGE_H

#include "solve/curve.h"

#include <stdio.h>

struct curve_answer {
    const struct curve *curve;
    double target_percent; /* or 0 for none */
    struct fewest fewest;  /* for that target */
};

/* `input` is for the title. False means out of memory. The caller checks the stream. */
bool curve_page_write(FILE *out, const struct curve_answer *answer, const char *input);

#endif
