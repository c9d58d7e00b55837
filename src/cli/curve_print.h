/* A solved curve as a table for people, as CSV, as JSON and as a page. */
#ifndef DMCLP_CLI_CURVE_PRINT_H
#define DMCLP_CLI_CURVE_PRINT_H

#include "solve/curve.h"

#include <stdio.h>

struct curve_answer {
    const struct curve *curve;
    double target_percent; /* or 0 for none */
    struct fewest fewest;  /* for that target */
};

void curve_print_csv(const struct curve_answer *answer, FILE *out);

/* False means out of memory. */
/* "k", or the name of the limit as a sweep file has it. */
const char *curve_axis_name(const struct curve *curve);

bool curve_print_text(const struct curve_answer *answer, FILE *out);
bool curve_print_json(const struct curve_answer *answer, FILE *out);
bool curve_print_html(const struct curve_answer *answer, const char *input, FILE *out);

#endif
