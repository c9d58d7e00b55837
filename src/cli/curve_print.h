/* A solved curve as a table for people, as CSV and as JSON. */
#ifndef DMCLP_CLI_CURVE_PRINT_H
#define DMCLP_CLI_CURVE_PRINT_H

#include "report/page/curve_page.h"

#include <stdio.h>

void curve_print_csv(const struct curve_answer *answer, FILE *out);

/* "k", or the name of the limit as a sweep file has it. */
const char *curve_axis_name(const struct curve *curve);

/* False means out of memory. */
bool curve_print_text(const struct curve_answer *answer, FILE *out);
bool curve_print_json(const struct curve_answer *answer, FILE *out);

#endif
