/* What given plans cover, in each interval and over time. The instance's own k plays no part. */
#ifndef DMCLP_MODEL_SCORE_H
#define DMCLP_MODEL_SCORE_H

#include "base/options.h"
#include "model/solution.h"

/* Of one interval, or averaged over time. */
struct score {
    double value, total_weight;
    double reachable_weight; /* of the points that some plan of as many sites covers */
    double required_value;   /* of the required sites alone */
    double covered_points;
};

/* Adds each figure of `score`, times one number and over another. */
void score_add(struct score *sum, const struct score *score, double times, double over);

struct scorecard {
    const struct instance *instance;
    const struct solution *plans; /* only k, the open sites and the lead-in count */
    struct score *intervals, mean;
    double integral; /* like the mean value, it is net of the moves' cost */
    int64_t moves, switches;
    bool *ever_unreachable; /* per point */

    /* Only from scorecard_judge. */
    struct error broken_rule;   /* its message is empty if none is */
    struct solution *completed; /* the `plans`, which it owns */
    int32_t *sizes;             /* of those, per interval */

    /* Of the interval that was scored last. */
    bool *open, *required; /* per site */
    int32_t *uncovered, *unreachable;
    int32_t uncovered_count, unreachable_count;
};

/* Scores every interval. False means out of memory; call scorecard_free either way. */
bool scorecard_fill(struct scorecard *card, const struct instance *instance,
                    const struct solution *plans);

/* Likewise for a user's plans, of which only k and the open sites count. The required sites open
 * too, the moves are those under the options, and a rule that the plans break is named. */
bool scorecard_judge(struct scorecard *card, const struct instance *instance,
                     const struct options *options, const struct solution *given);
void scorecard_free(struct scorecard *card);

/* Scores one interval again, for its lists of points. */
struct score scorecard_visit(struct scorecard *card, int32_t interval);

#endif
