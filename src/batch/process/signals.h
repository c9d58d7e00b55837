/* USR1, TERM and INT ask a run to stop and save. */
#ifndef DMCLP_BATCH_PROCESS_SIGNALS_H
#define DMCLP_BATCH_PROCESS_SIGNALS_H

#include "io/text/output_file.h"

#include <stdatomic.h>

/* Non-zero once this rank has been asked to stop, by a signal or by another rank. */
extern atomic_int stop_requested;

/* From now on those signals only set stop_requested, however often they come. */
void signals_catch(void);

/* The end of a run sets stop_requested too. This clears it for further work, unless a signal has
 * come. */
void signals_carry_on(void);

/* While there is nothing to save, those signals end the program at once, with this code. */
void signals_exit_with(int code);

/* For a command that saves nothing: if INT, TERM or HUP ends it, this draft is removed first. */
void signals_discard(const struct output *output);

#endif
