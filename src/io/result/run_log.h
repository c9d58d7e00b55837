/* Reads the log of an unfinished run: records in the order in which they were finished. A kill may
 * have torn the last one, so the log ends before the first record that is not intact. Of several
 * records of one row, the last finished one counts, or else the last. (Where locks do not work,
 * two jobs may have written to one log.) */
#ifndef DMCLP_IO_RESULT_RUN_LOG_H
#define DMCLP_IO_RESULT_RUN_LOG_H

#include "io/result/record.h"
#include "io/result/run_info.h"

#include <limits.h>

/* The folder of an unfinished run, and the files in it. */
#define UNFINISHED_SUFFIX ".unfinished"
#define UNFINISHED_HEAD "run.h5"
#define UNFINISHED_LOG "rows.log"

struct path_text {
    char text[PATH_MAX + 64];
};

/* The folder that belongs to an output, or with a name a file in it. */
struct path_text unfinished_path(const char *output, const char *name);

struct run_log;

/* Reads through the open file, which stays the caller's, and sets how far and how long the run has
 * gone. The run must outlive the reader. */
dmclp_status run_log_open(int file, struct run_info *run, struct run_log **log,
                          struct error *error);
void run_log_close(struct run_log *log);

/* The bytes that are intact. */
int64_t run_log_size(const struct run_log *log);

/* The next record by ascending index, valid until the next call; NULL after the last. */
dmclp_status run_log_next(struct run_log *log, const struct record **record, struct error *error);
dmclp_status run_log_next_row(struct run_log *log, const struct result_row **row,
                              struct error *error);
void run_log_rewind(struct run_log *log);

#endif
