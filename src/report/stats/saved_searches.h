/* How far the proofs of an unfinished run are, from the heads of their checkpoints. */
#ifndef DMCLP_REPORT_STATS_SAVED_SEARCHES_H
#define DMCLP_REPORT_STATS_SAVED_SEARCHES_H

#include "batch/store/tree_file.h"
#include "report/stats/reading.h"

typedef void saved_search_visitor(void *user, const struct tree_head *head);

/* Hands over those of the chosen instances, by row and interval. A finished interval has none.
 * It reads through the rows, so call it between other passes over them. */
void saved_searches_visit(const struct reading *reading, saved_search_visitor *visit, void *user);

/* A guess, on one core; NaN if there is none. A unit of work takes about a nanosecond. */
double saved_search_seconds_left(const struct tree_head *head);

#endif
