#include "cli/input.h"
#include "cli/run.h"

static dmclp_status open_sweep(const struct arguments *arguments, const struct listener *listener,
                               struct source **source, struct error *error)
{
    if (!argument(arguments, "output") && !argument(arguments, "json") &&
        !argument(arguments, "dry-run") && !argument(arguments, "instance") &&
        !argument(arguments, "common"))
        return error_set(error, DMCLP_E_INPUT,
                         "sweep needs an output; add -o RESULTS.h5 or --json");
    return input_open_sweep(arguments, listener, source, error);
}

const struct command sweep_command = {
    .name = "sweep",
    .operands = "SPEC [--input INSTANCE.h5 | TABLE-OPTIONS] -o RESULTS.h5",
    .summary = "Generate and solve every instance of a sweep file.",
    .example = "mpirun -n 2 dmclp sweep study.sweep -o results.h5 --resume",
    .least_operands = 1,
    .most_operands = 1,
    .everyday = "output resume time-limit dry-run",
    .groups = {&run_flags, &solver_flags, &selection_flags, &base_flags, &table_flags},
    .repeatable = "reuse",
    .open = open_sweep,
};
