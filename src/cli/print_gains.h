/* What a common plan gains over the base's plan, and what foresight would add to it. */
#ifndef DMCLP_CLI_PRINT_GAINS_H
#define DMCLP_CLI_PRINT_GAINS_H

#include "batch/common_gains.h"
#include "io/text/json_write.h"

/* `common` has the totals of the common plan. */
void print_gains_text(const struct common_gains *gains, const struct totals *common);
void print_gains_json(struct json_writer *json, const struct common_gains *gains,
                      const struct totals *common);

#endif
