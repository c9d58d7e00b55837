/* What given plans cover on one instance, and how that compares with the best. */
#ifndef DMCLP_CLI_PRINT_SCORE_H
#define DMCLP_CLI_PRINT_SCORE_H

#include "io/text/json_write.h"
#include "model/score.h"

#include <stdio.h>

/* `best` is a solution with as many sites, or NULL. False means out of memory. */
bool print_score_text(const struct scorecard *card, const struct solution *best, FILE *out);

/* Likewise, into an object that the caller has begun. */
bool print_score_json(struct json_writer *json, struct scorecard *card,
                      const struct solution *best);

#endif
