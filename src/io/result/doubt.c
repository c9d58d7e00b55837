#include "io/result/doubt.h"

#include "model/exactness.h"

#include <string.h>

bool run_is_of_earlier_version(const struct run_info *run)
{
    return strverscmp(run->version, DMCLP_VERSION) < 0;
}

static enum doubt doubt_under(const struct run_info *run, const struct options *options)
{
    if (strcmp(run->version, "0.1.0") == 0 && options->method == METHOD_EXACT)
        return DOUBT_FUZZY;
    return strcmp(run->version, "0.2.0") == 0 && options->move_cost > 0 ? DOUBT_MOVE_COST
                                                                        : NO_DOUBT;
}

enum doubt row_doubt(const struct run_info *run, const int32_t *choices)
{
    if (!run_is_of_earlier_version(run))
        return NO_DOUBT;
    const struct options options = run_options(run, choices);
    return doubt_under(run, &options);
}

/* Each doubt hangs on one option, so the values of each parameter can be tried alone. */
enum doubt run_doubt(const struct run_info *run)
{
    enum doubt doubt = doubt_under(run, &run->options);
    for (int32_t p = 0; p < run->parameter_count; p++) {
        const struct parameter *parameter = &run->parameters[p];
        struct options options = run->options;
        struct error ignored; /* the values were checked when the sweep file was read */
        for (int32_t v = 0; !doubt && parameter->is_option && v < parameter->value_count; v++) {
            options_set(&options, parameter->name, parameter->values[v], &ignored);
            doubt = doubt_under(run, &options);
        }
    }
    return doubt;
}

static bool is_fuzzy(const struct instance *instance, const struct options *options,
                     int32_t interval)
{
    if (!options->fixed)
        return matrix_has_degree_below(instance_matrix(instance, interval), COVER_THRESHOLD);
    for (int32_t m = 0; m < instance->matrix_count; m++)
        if (matrix_has_degree_below(&instance->matrices[m], COVER_THRESHOLD))
            return true;
    return false;
}

/* By how much an optimal schedule's integral may be short: the tolerance of all its terms, doubled
 * for their rounding. It is 0 where that is less than the last decimal, or the tolerance is due. */
static double possible_shortfall(const struct instance *instance, double move_cost,
                                 const struct interval_result *results)
{
    if (results->outcome != DMCLP_OPTIMAL)
        return 0;
    struct unit whole = unit_spanning(instance, 0, instance->intervals);
    whole.kind = UNIT_SCHEDULE;
    const struct exactness exactness = exactness_of(&whole, move_cost);
    double terms = 0;
    for (int32_t s = 0; s < instance->intervals; s++)
        terms += unit_factor(&whole, s) * results[s].total_weight + move_cost * results[s].k;
    const double shortfall = 2 * OPTIMAL_TOLERANCE * terms;
    return exactness.exact && shortfall * exactness.per_value >= 1 ? shortfall : 0;
}

int32_t doubt_withdraw(enum doubt doubt, const struct instance *instance,
                       const struct options *options, struct interval_result *results)
{
    const double span = instance->times[instance->intervals] - instance->times[0];
    const double shortfall =
        doubt == DOUBT_MOVE_COST ? possible_shortfall(instance, options->move_cost, results) : 0;
    int32_t count = 0;
    for (int32_t s = 0; s < instance->intervals; s++) {
        struct interval_result *result = &results[s];
        if (shortfall > 0)
            result->bound += shortfall / span;
        else if (doubt == DOUBT_FUZZY && result->outcome && is_fuzzy(instance, options, s))
            result->bound = result->reachable_weight;
        else
            continue;
        result->outcome = DMCLP_FEASIBLE;
        result->interrupted = true;
        forget_effort(result);
        count++;
    }
    return count;
}

bool row_is_doubtful(const struct run_info *run, const struct result_row *row,
                     const struct instance *instance)
{
    const enum doubt doubt = row_doubt(run, row->choices);
    if (!doubt || row->intervals != instance->intervals)
        return false;
    const struct options options = run_options(run, row->choices);
    if (doubt == DOUBT_MOVE_COST)
        return possible_shortfall(instance, options.move_cost, row->results) > 0;
    for (int32_t s = 0; s < row->intervals; s++)
        if (is_fuzzy(instance, &options, s))
            return true;
    return false;
}

const char *doubted_proofs(enum doubt doubt)
{
    return doubt == DOUBT_FUZZY ? "fuzzy proofs" : "proofs with a move cost and large totals";
}

const char *doubt_cause(enum doubt doubt)
{
    return doubt == DOUBT_FUZZY ? "dmclp 0.1.0, which could miss the best plan"
                                : "dmclp 0.2.0, which could miss the best plan by a relative 1e-9";
}
