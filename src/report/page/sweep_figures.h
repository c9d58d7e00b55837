/* The parts of a sweep's page. */
#ifndef DMCLP_REPORT_PAGE_SWEEP_FIGURES_H
#define DMCLP_REPORT_PAGE_SWEEP_FIGURES_H

#include "report/figure/chart.h"
#include "report/page/digest.h"

struct effects;

/* It lives in the arena. NULL means out of memory, and later the arena may fail. */
struct effects *effects_new(const struct run_info *run, struct arena *arena);

/* A stats_visitor. */
void effects_add(void *user, const struct row_stats *stats);

/* The digest is that of the same rows. */
void effects_draw_parameters(FILE *out, const struct effects *effects, const struct digest *digest);
void effects_draw_losses(FILE *out, const struct effects *effects, const struct digest *digest);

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

/* A section of a page. It is left out where no two instances have the same sites. */
report_writer frequencies_draw;

#endif
