/* What given plans cover, in each interval and over time. The instance's own k plays no part. */
#ifndef DMCLP_MODEL_SCORE_H
#define DMCLP_MODEL_SCORE_H

#include "base/arena.h"
#include "base/options.h"
#include "model/solution.h"

struct scorecard {
    const struct instance *instance;
    struct solution *plans; /* with their figures, but no bounds */
    struct totals totals;
    int32_t *sizes;           /* of the plans, per interval */
    double *covered_points;   /* per interval, and then their mean over time */
    bool *ever_unreachable;   /* per point: no plan of as many sites covers it, in some interval */
    struct error broken_rule; /* its message is empty if none is */

    /* Of the interval that was scored last. */
    bool *open, *required; /* per site */
    int32_t *uncovered, *unreachable;
    int32_t uncovered_count, unreachable_count;
    struct arena memory;
};

/* Scores plans of which only k and the open sites count. The required sites open too, and the moves
 * are those under the options, which may be NULL. A plan that breaks a rule, as by opening a
 * forbidden site, is scored as it is. Call scorecard_free even after a failure. */
dmclp_status scorecard_fill(struct scorecard *card, const struct instance *instance,
                            const struct options *options, const struct solution *given,
                            struct error *error);
void scorecard_free(struct scorecard *card);

/* Scores one interval again, for its lists of points. */
void scorecard_visit(struct scorecard *card, int32_t interval);

#endif
