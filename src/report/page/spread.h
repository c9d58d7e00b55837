/* How coverage, time and loss are spread over the instances: counted in one pass, then drawn. */
#ifndef DMCLP_REPORT_PAGE_SPREAD_H
#define DMCLP_REPORT_PAGE_SPREAD_H

#include "report/figure/chart.h"
#include "report/page/digest.h"

enum { SPREAD_BINS = 100, LOSS_STEPS = 1000 };

/* All zeros is empty. */
struct spread {
    int64_t coverage[SPREAD_BINS], time[TIMERS][SPREAD_BINS];
    int64_t loss[MOST_PLOTS][LOSS_STEPS + 1]; /* per variant, by the loss rounded up */
};

void spread_add(struct spread *spread, const struct row_stats *stats);
void spread_draw_histograms(FILE *out, const struct spread *spread, const struct digest *digest);

/* For each variant, the share of instances on which it loses at most so much. */
void spread_draw_losses(FILE *out, const struct spread *spread, const struct digest *digest);

#endif
