#include "solve/solver.h"

#include "model/moves.h"
#include "solve/search/kernel.h"
#include "solve/unit/schedule_unit.h"
#include "solve/unit/unit_solve.h"

dmclp_status solve_check(const struct instance *instance, const struct options *options,
                         struct error *error)
{
    return solve_check_worded(instance, options, WORDED_AS_FLAGS, error);
}

dmclp_status solve_check_worded(const struct instance *instance, const struct options *options,
                                enum wording wording, struct error *error)
{
    const bool flags = wording == WORDED_AS_FLAGS;
    if (!kernel_is_available(options->kernel))
        return error_set(error, DMCLP_E_INPUT, "this CPU cannot run the kernel '%s'; %s",
                         option_text(options, OPTION_kernel).text,
                         flags ? "leave --kernel out" : "set the option 'kernel' to 'auto'");
    if (options->multipliers == MULTIPLIERS_TABLE && !instance->multipliers)
        return error_set(error, DMCLP_E_INPUT, "the instance has no table of multipliers; %s",
                         flags ? "give its file name to --multipliers"
                               : "set the option 'multipliers' to 'weights' or 'uniform'");
    if (is_schedule(instance, options))
        return schedule_check(instance, options, flags ? "--" : "", error);
    const int32_t s = unit_kind_for(options) == UNIT_FIXED ? instance_first_other_k(instance) : 0;
    if (s > 0)
        return error_set(error, DMCLP_E_INPUT,
                         "%s needs one k, but it is %d in interval 1 and %d in interval %d; %s",
                         flags ? "--fixed" : "the option 'fixed'", instance->k[0], instance->k[s],
                         s + 1, flags ? "give -k one number" : "give all intervals the same k");
    return DMCLP_OK;
}

dmclp_status solve_unit(const struct solve_request *request, const struct unit *unit,
                        double deadline, struct arena *scratch, struct solution *solution,
                        struct error *error)
{
    struct interval_result *results = &solution->results[unit->first];
    arena_reset(scratch);
    TRY(unit_solve(request, unit, deadline, scratch, results, error));
    unit_settle(unit, results, solution);
    return DMCLP_OK;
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
