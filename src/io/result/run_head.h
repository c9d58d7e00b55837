/* A struct run_info in a result file: all but the rows. */
#ifndef DMCLP_IO_RESULT_RUN_HEAD_H
#define DMCLP_IO_RESULT_RUN_HEAD_H

#include "io/hdf5/hdf5.h"
#include "io/result/run_info.h"

#define EMBEDDED_INSTANCE "input/instance"

/* What was asked, with the instance if there is one to embed; and how it went. */
bool run_head_write(hid_t file, const struct run_info *run, const struct instance *embedded);
bool run_head_write_course(hid_t file, const struct run_info *run);

/* Messages name no file. Call run_info_free even on failure. */
dmclp_status run_head_read(hid_t file, struct run_info *run, struct error *error);

#endif
