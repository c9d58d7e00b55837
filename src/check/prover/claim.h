/* A claim that no one plan earns more than a bound from some intervals, in the user's terms. This
 * turns it into the prover's integers, and checks a refutation against the user's weights. */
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

#endif
