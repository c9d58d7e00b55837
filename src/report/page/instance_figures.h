/* The figures of one instance's page. False means out of memory. */
#ifndef DMCLP_REPORT_PAGE_INSTANCE_FIGURES_H
#define DMCLP_REPORT_PAGE_INSTANCE_FIGURES_H

#include "io/result/row.h"

#include <stdio.h>

/* A row's sites that a figure has room for, in the input's order. */
struct shown_sites {
    int32_t *sites; /* free() it */
    int32_t count;
    int32_t ever_open; /* more than `count` if some of those had to be left out */
};

/* All sites if they are at most `all_up_to`, and otherwise the first `most` that ever open. */
bool choose_sites(struct shown_sites *shown, const struct result_row *row, int32_t all_up_to,
                  int32_t most);

/* Which sites are open when. */
bool timeline_draw(FILE *out, const struct result_row *row, const struct labels *site_ids);

/* Sites and points, with a control to step through the intervals. It needs the points' positions.
 */
bool map_draw(FILE *out, const struct result_row *row, const struct instance *instance);

#endif
