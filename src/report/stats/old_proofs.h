/* Whether a result holds the bounds that io/result/doubt.h is about, without loading it all. */
#ifndef DMCLP_REPORT_STATS_OLD_PROOFS_H
#define DMCLP_REPORT_STATS_OLD_PROOFS_H

#include "report/stats/reading.h"

/* A warning that names `verify --prove`, or empty if there is nothing to warn of. */
struct phrase old_proofs_warning(struct reading *reading);

/* That warning, for a result that is known to have such bounds or that only may. */
struct phrase old_proofs_text(const struct run_info *run, bool are_known);

#endif
