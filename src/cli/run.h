/* What `solve` and `sweep` share: their flags, and the run from the arguments to the exit code. */
#ifndef DMCLP_CLI_RUN_H
#define DMCLP_CLI_RUN_H

#include "cli/command.h"
#include "io/result/run_info.h"

extern const struct flag_group run_flags;

/* Only rank 0 has a listener. */
typedef dmclp_status open_fn(const struct arguments *arguments, const struct listener *listener,
                             struct source **source, struct error *error);

/* Every rank calls it. It prints its own error, since a launcher kills rank 0 when another ends. */
enum exit_code run_and_print(const struct arguments *arguments, open_fn *open);

#endif
