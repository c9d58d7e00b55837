/* The curve against the moves or switches allowed. A schedule that keeps one limit keeps the next,
 * and none beats the best without the limit. So each point starts from the plan of the one before
 * and from the bound of the ceiling. */
#include "solve/curve.h"

#include "base/array.h"
#include "model/exactness.h"
#include "model/moves.h"
#include "model/rules.h"

#include <string.h>

static struct limit *limit_on(enum curve_axis axis, struct options *options)
{
    return axis == CURVE_OF_MOVES ? &options->max_moves : &options->max_switches;
}

static void start_from(const struct curve *curve, const struct solution *earlier,
                       struct solution *point)
{
    const struct instance *instance = curve->instance;
    const double gap =
        curve_totals(curve, curve->ceiling).bound - curve_totals(curve, earlier).objective;
    /* An optimum of weights that are not whole is proven only to this share. */
    const double tolerance = OPTIMAL_TOLERANCE * curve_totals(curve, earlier).total_weight;
    for (int32_t s = 0; s < instance->intervals; s++) {
        struct interval_result *result = &point->results[s];
        int32_t *open = memcpy(result->open, earlier->results[s].open, result->k * sizeof *open);
        *result = earlier->results[s];
        result->open = open;
        result->outcome = DMCLP_FEASIBLE;
        result->bound = result->value + MAX(gap, 0) + tolerance;
        forget_effort(result);
    }
}

static dmclp_status solve_point(const struct curve *curve, const struct options *options,
                                const struct solution *earlier, struct solution **point,
                                struct error *error)
{
    if (!(*point = solution_new(curve->instance)))
        return error_memory(error);
    if (earlier)
        start_from(curve, earlier, *point);
    const atomic_int threads = curve->threads;
    const struct solve_request request = {
        .instance = curve->instance, .options = options, .threads = &threads};
    return solve_instance(&request, *point, error);
}

/* The least limit that the ceiling's own schedule keeps. */
static int32_t limit_of_ceiling(const struct curve *curve)
{
    int32_t most = 0;
    for (int32_t s = 0; s < curve->ceiling->intervals; s++) {
        const struct changes changes = changes_into(curve->ceiling->results, s);
        most = curve->axis == CURVE_OF_MOVES ? MAX(most, changes.moves) : most + changes.switches;
    }
    return most;
}

dmclp_status curve_trace_limit(struct curve *curve, struct error *error)
{
    struct options options = *curve->options;
    struct limit *limit = limit_on(curve->axis, &options);
    const int32_t last = limit_or_any(*limit);
    *limit = (struct limit){true, last};
    TRY(solve_check(curve->instance, &options, error));
    limit->is_set = false;
    TRY(solve_point(curve, &options, NULL, &curve->ceiling, error));
    const int32_t most = MIN(last, limit_of_ceiling(curve));
    if (!(curve->points = array_new((size_t)most + 1, sizeof *curve->points)))
        return error_memory(error);
    curve->most_k = most;
    const struct solution *earlier = NULL;
    for (*limit = (struct limit){true, 0}; limit->most <= most; limit->most++) {
        const struct rules rules = rules_of(curve->instance, &options);
        if (rules_check(&rules, error) != DMCLP_OK)
            continue;
        TRY(solve_point(curve, &options, earlier, &curve->points[limit->most], error));
        const struct totals totals = curve_totals(curve, earlier = curve->points[limit->most]);
        if (curve->hear)
            curve->hear(curve->user, limit->most, totals);
        if (totals.objective >= curve_totals(curve, curve->ceiling).bound)
            break;
    }
    return DMCLP_OK;
}
