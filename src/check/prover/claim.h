/* Claims that no plan earns more than a bound, in the user's terms. Each is turned into integers
 * and proven, and a refutation is given in the user's weights. */
#ifndef DMCLP_CHECK_PROVER_CLAIM_H
#define DMCLP_CHECK_PROVER_CLAIM_H

#include "check/prover/prover.h"
#include "model/exactness.h"

/* Whether no layout earns more from the unit than the bound, by the rule of exactness.h. `met`,
 * unless NULL, is a layout that is said to reach the bound, and may be `open`.
 * A refutation leaves an allowed layout in `open`, and what that earns in `value`. Both layouts
 * have a flag per site. */
enum proof claim_prove(const struct unit *unit, double bound, const bool *met, double deadline,
                       bool *open, double *value);

/* Whether no schedule under the options has an integral above the bound, by the rule of
 * exactness.h. `met`, unless NULL, is a schedule that is said to reach it. If one is better,
 * `better` receives it. The proof is unfinished at the deadline, or if there are too many layouts.
 */
enum proof schedule_claim_prove(const struct instance *instance, const struct options *options,
                                double bound, const struct interval_result *met, double deadline,
                                struct solution *better);

#endif
