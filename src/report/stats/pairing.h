/* Compares result files on the instances that they have in common. */
#ifndef DMCLP_REPORT_STATS_PAIRING_H
#define DMCLP_REPORT_STATS_PAIRING_H

#include "report/stats/comparison.h"

typedef struct phrase variant_namer(const struct run_info *run, const int32_t *choices);

/* Each file is a method, or several if its sweep file varies solver options. Results of one input
 * are paired by their instances' numbers, and others by the instances' content. `comparison` starts
 * as zeros. */
dmclp_status compare_results(struct reading *readings, int32_t count, variant_namer *name,
                             struct comparison *comparison, struct error *error);

#endif
