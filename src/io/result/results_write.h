/* Writes a result file. */
#ifndef DMCLP_IO_RESULT_RESULTS_WRITE_H
#define DMCLP_IO_RESULT_RESULTS_WRITE_H

#include "io/result/row.h"
#include "io/result/run_info.h"
#include "io/text/output_file.h"

/* Gives the finished rows by ascending index, and then NULL. It may bring the run's times up to
 * date, since they are written last. */
typedef dmclp_status next_row_fn(void *user, const struct result_row **row, struct error *error);

/* Fills in the output's draft, and ends the output. `single` is the input if that is one instance.
 * A run that is not finished has no rows: its file heads the folder of its unfinished work. */
dmclp_status results_write(struct output *output, const struct run_info *run,
                           const struct instance *single, next_row_fn *next, void *user,
                           struct error *error);

#endif
