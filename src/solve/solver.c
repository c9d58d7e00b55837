#include "solve/solver.h"

#include "model/rules.h"
#include "solve/engines/runs/runs.h"
#include "solve/search/kernel.h"

dmclp_status solve_check(const struct instance *instance, const struct options *options,
                         struct error *error)
{
    if (!kernel_is_available(options->kernel))
        return error_set(error, DMCLP_E_INPUT,
                         "this CPU cannot run the kernel '%s'; set --kernel to auto",
                         option_text(options, OPTION_kernel).text);
    if (options->multipliers == MULTIPLIERS_TABLE && !instance->multipliers)
        return error_set(error, DMCLP_E_INPUT,
                         "the instance has no table of multipliers; give it one, or set "
                         "--multipliers to weights or uniform");
    const struct rules rules = rules_of(instance, options);
    if (options->method == METHOD_SEPARATION && rules.kinds & RULES_OF_SCHEDULES)
        return error_set(error, DMCLP_E_INPUT,
                         "separation solves each interval alone, so it does not go with %s; use "
                         "the method exact or lagrange",
                         rule_flag(rules.kinds & RULES_OF_SCHEDULES));
    if (rules.kinds & RULE_MAX_SWITCHES && rules.intervals > MOST_SWITCHING_INTERVALS)
        return error_set(error, DMCLP_E_INPUT,
                         "--max-switches takes up to %d intervals, but there are %d; join some, or "
                         "use --move-cost",
                         MOST_SWITCHING_INTERVALS, rules.intervals);
    return rules_check(&rules, error);
}

/* The exact method holds the problem, its presolved form, and a node's problem on each thread. */
double solve_bytes(const struct options *options, const struct instance_size *size, int32_t threads)
{
    const enum unit_kind kind = size->has_start ? UNIT_SCHEDULE : unit_kind_for(options);
    const double together = kind == UNIT_INTERVAL ? 1 : size->intervals;
    const double sites = size->sites * (kind == UNIT_SCHEDULE ? together : 1),
                 rows = together * size->rows;
    const double problem = 2 * sizeof(struct link) * together * size->entries + 48 * (rows + sites);
    /* A schedule also has the relaxation's variables, several times over on each thread. */
    if (kind == UNIT_SCHEDULE)
        return 3 * problem + (1 + threads) * (150 * sites + 60 * rows);
    return options->method == METHOD_EXACT ? problem * (2 + threads) : problem;
}
