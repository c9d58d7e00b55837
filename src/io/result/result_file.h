/* The two parts of a result file. Its head is a struct run_info. Its rows, if it is finished, are
 * columns that are written and read from start to end. */
#ifndef DMCLP_IO_RESULT_RESULT_FILE_H
#define DMCLP_IO_RESULT_RESULT_FILE_H

#include "io/hdf5/hdf5.h"
#include "io/result/row.h"
#include "io/result/run_info.h"

#define EMBEDDED_INSTANCE "input/instance"

/* What was asked, with the instance if there is one to embed; and how it went. */
bool run_head_write(hid_t file, const struct run_info *run, const struct instance *embedded);
bool run_head_write_course(hid_t file, const struct run_info *run);

/* Messages name no file. Call run_info_free even on failure. */
dmclp_status run_head_read(hid_t file, struct run_info *run, struct error *error);

struct row_columns;

/* Creates the columns if `writing`. The file and the run must outlive them. Messages name no file.
 * Close the columns even if opening fails. */
dmclp_status row_columns_open(hid_t file, const struct run_info *run, bool writing,
                              struct row_columns **columns, struct error *error);
bool row_columns_append(struct row_columns *columns, const struct result_row *row);

/* Reads any row below run_rows(), fastest in order. It points into the arena. */
dmclp_status row_columns_read(struct row_columns *columns, int64_t index, struct arena *arena,
                              struct result_row *row, struct error *error);

/* Whether all that was appended has been written. */
bool row_columns_close(struct row_columns *columns);

#endif
