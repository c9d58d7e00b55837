/* From a command's arguments to a sweep, with the input that it varies if it has no family. */
#ifndef DMCLP_CLI_SWEEP_INPUT_H
#define DMCLP_CLI_SWEEP_INPUT_H

#include "cli/command.h"
#include "io/source/source.h"

extern const struct flag_group base_flags; /* --input */

/* `any_k` is that of struct edits. Free the source even after a failure. */
dmclp_status sweep_input_open(const struct arguments *arguments, bool any_k,
                              const struct listener *listener, struct source **source,
                              struct error *error);

#endif
