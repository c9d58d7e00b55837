/* One row of results, or the score of given plans, on standard output, for people or as JSON. */
#ifndef DMCLP_CLI_PRINT_ROW_H
#define DMCLP_CLI_PRINT_ROW_H

#include "batch/common_gains.h"
#include "io/result/figures.h"
#include "io/result/run_info.h"
#include "io/text/json_write.h"
#include "model/score.h"

/* `instance` is as for switching_find, and `gains` is NULL unless the row has a common plan. False
 * means out of memory. */
bool print_row_json(const struct run_info *run, const struct result_row *row,
                    const struct instance *instance, const struct common_gains *gains);

/* Without an instance, it leaves out what opens and closes after a start. */
bool print_row_in_full(const struct run_info *run, const struct result_row *row,
                       const struct instance *instance);

/* The same members for a solution, in an object that the caller has begun. */
bool print_solution_json(struct json_writer *json, const struct instance *instance,
                         const struct solution *solution);

void print_figures_json(struct json_writer *json, struct figure_list list,
                        const struct labels *site_ids, const struct figure_place *place);

/* A swept value, as a number if it is one. */
void print_parameter_json(struct json_writer *json, const char *name, const char *value);

/* What a common plan with these totals gains over the base's plan, and what foresight would add. */
void print_gains_text(const struct common_gains *gains, const struct totals *common);

/* `best` is a solution with as many sites, or NULL. False means out of memory. */
bool print_score_text(const struct scorecard *card, const struct solution *best);

/* Likewise, into an object that the caller has begun. */
bool print_score_json(struct json_writer *json, struct scorecard *card,
                      const struct solution *best);

#endif
