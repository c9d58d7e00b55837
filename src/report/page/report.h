/* Results for people: as text, or as a page. The caller checks the stream, and false means out of
 * memory. */
#ifndef DMCLP_REPORT_PAGE_REPORT_H
#define DMCLP_REPORT_PAGE_REPORT_H

#include "report/stats/comparison.h"
#include "report/stats/scaling.h"
#include "solve/curve.h"

#include <stdio.h>

/* Statistics of many instances. */
report_writer report_summary, report_sweep_page;

/* One instance in full. */
report_writer report_instance_page;

/* The lines that say which run this is, and how far it has come. */
void report_heading(const struct reading *reading, FILE *out);

/* A section of a page, with the best plan and the bound against time for each traced row of one
 * instance; or nothing. */
dmclp_status convergence_draw(struct reading *reading, int64_t instance, FILE *out,
                              struct error *error);

/* The first two write a part of a summary or of a page. */
bool comparison_print(FILE *out, const struct comparison *comparison);
bool comparison_draw(FILE *out, const struct comparison *comparison);
bool comparison_page(FILE *out, const struct comparison *comparison, const struct reading *readings,
                     int32_t count);

/* "40 instances", and how many were left out. */
struct phrase comparison_extent(const struct comparison *comparison);

/* The warning about a run that did not get its cores. */
struct phrase describe_starved(const struct scaling_run *run);

bool scaling_print(FILE *out, const struct scaling *scaling);
bool scaling_page(FILE *out, struct scaling *scaling);

/* The page of `dmclp curve --html`: coverage against the number of sites. */
struct curve_answer {
    const struct curve *curve;
    double target_percent; /* or 0 for none */
    struct fewest fewest;  /* for that target */
};

/* `input` is for the title. False means out of memory. The caller checks the stream. */
bool curve_page_write(FILE *out, const struct curve_answer *answer, const char *input);

#endif
