/* Runs of a small sweep within the test's own process, in a folder of their own. */
#ifndef DMCLP_TEST_SMALL_RUN_H
#define DMCLP_TEST_SMALL_RUN_H

#include "batch/batch.h"

enum { SMALL_RUN_ROWS = 8 };

/* Makes a temporary folder the current one, and removes it with all that it holds. */
void folder_enter(void);
void folder_leave(void);

/* A batch on one thread that has yet to run. `instances` may be NULL. */
struct batch small_batch(const char *output, const char *instances);

/* Runs such a batch, and frees it. Its warnings that memory has run out are not shown. */
dmclp_status small_run(struct batch *batch, struct error *error);

/* How many rows of one finished result are not those of another, apart from their timings. For want
 * of memory a row may have failed, or have a true bound in place of a proof. */
int64_t rows_that_differ(const char *path, const char *expected_path);

#endif
