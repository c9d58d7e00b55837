#include "cli/input.h"
#include "cli/run.h"

const struct command solve_command = {
    .name = "solve",
    .operands = "INSTANCES.h5 | TABLE-OPTIONS [-o RESULTS.h5] [--json]",
    .summary = "Find the best sites for one instance, or for each of an ensemble.",
    .example = "dmclp solve --points points.csv --sites sites.csv --radius 500 -k 3 -o results.h5",
    .most_operands = 1,
    .everyday = "points sites distances radius k output time-limit json",
    .groups = {&run_flags, &solver_flags, &selection_flags, &table_flags},
    .repeatable = "reuse",
    .open = input_open,
};
