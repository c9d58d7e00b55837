/* Proves a bound on a small schedule by a dynamic programme over all its layouts. It shares no code
 * with the solver. */
#ifndef DMCLP_CHECK_PROVER_SCHEDULE_CLAIM_H
#define DMCLP_CHECK_PROVER_SCHEDULE_CLAIM_H

#include "base/options.h"
#include "check/prover/claim.h"
#include "model/solution.h"

/* Whether no schedule under the options has an integral above the bound, by the rule of
 * exactness.h. `met`, unless NULL, is a schedule that is said to reach it. If one is better,
 * `better` receives it. The proof is unfinished at the deadline, or if there are too many layouts.
 */
enum proof schedule_claim_prove(const struct instance *instance, const struct options *options,
                                double bound, const struct interval_result *met, double deadline,
                                struct solution *better);

#endif
