/* Reads and writes results, a row at a time: a finished file, or the folder of an unfinished run.
 * docs/results.md describes both. */
#ifndef DMCLP_IO_RESULT_RESULTS_H
#define DMCLP_IO_RESULT_RESULTS_H

#include "io/result/row.h"
#include "io/result/run_info.h"
#include "io/text/output_file.h"

struct results;

/* `path` is the output's name even if the run has not finished; its folder's name works too. */
dmclp_status results_open(const char *path, struct results **results, struct error *error);
void results_close(struct results *results);

const struct run_info *results_info(const struct results *results);

/* The next row by ascending index, valid until the next call; NULL after the last. An unfinished
 * run has gaps, and besides its finished rows gives the interrupted ones that have all their plans.
 * Plans are checked to be within the row's sites, and no further. */
dmclp_status results_next(struct results *results, const struct result_row **row,
                          struct error *error);
/* Likewise, but with every interrupted row: its intervals without an outcome have no plan. */
dmclp_status results_next_begun(struct results *results, const struct result_row **row,
                                struct error *error);
void results_rewind(struct results *results);

/* The run's input with its edits and selection, so that a row's `index` loads its instance.
 * `moved` is the user's --input, or NULL. Refuses an input whose content is not the run's. */
dmclp_status results_source(struct results *results, const char *moved, struct source **source,
                            struct error *error);

/* Gives the finished rows by ascending index, and then NULL. It may bring the run's times up to
 * date, since they are written last. */
typedef dmclp_status next_row_fn(void *user, const struct result_row **row, struct error *error);

/* Fills in the output's draft, and ends the output. `single` is the input if that is one instance.
 * A run that is not finished has no rows: its file heads the folder of its unfinished work. */
dmclp_status results_write(struct output *output, const struct run_info *run,
                           const struct instance *single, next_row_fn *next, void *user,
                           struct error *error);

#endif
