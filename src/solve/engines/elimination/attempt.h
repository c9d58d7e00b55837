/* One attempt at a node: an order of some width, the search for prices, and the closing of the gap
 * that they leave. */
#ifndef DMCLP_SOLVE_ENGINES_ELIMINATION_ATTEMPT_H
#define DMCLP_SOLVE_ENGINES_ELIMINATION_ATTEMPT_H

#include "solve/search/tree.h"

/* What an attempt starts from, and updates. Arrays have an item per site of the dive's problem. */
struct attempt_terms {
    const uint8_t *state; /* an enum site_state each */
    uint8_t *doubt;       /* how often the site's copies have lately disagreed */
    uint8_t *suggested;   /* unless NULL, set for the sites of the last few passes' sets */
    int64_t price;        /* of a site, in the units of pricing_shift */
    int64_t bound;        /* on the plans with this state that reach the dive's target */
    int32_t width;        /* lowered if the tables would be too large */
    uint64_t seed;
    double allowance; /* it ends after the order if it foresees more work than this */

    double foreseen;
    bool relaxed;     /* a site was split, or a point granted */
    int32_t doubtful; /* the undecided site to branch on */
};

/* Offers plans to the dive, and adds to its work. It may stop early, for time or memory. */
void attempt_run(struct dive *dive, struct attempt_terms *terms);

#endif
