/* What every public function that touches files does before and after its work.
 *
 * All messages are worded once, for the command line. A caller of the library has no
 * flags, so in what reaches it, "--site-id" becomes "'site_id'". It may also use HDF5 itself, and
 * keeps its own way of reporting HDF5's errors. */
#ifndef DMCLP_API_FILE_CALL_H
#define DMCLP_API_FILE_CALL_H

#include "api/handles.h"
#include "io/hdf5/hdf5.h"

struct file_call {
    dmclp_solver *solver;
    bool saved;
    H5E_auto2_t report;
    void *report_data;
};

struct file_call file_call_begin(dmclp_solver *solver);

/* Returns the status. */
dmclp_status file_call_end(const struct file_call *call, dmclp_status status);

/* The part of that for a call that uses no HDF5. */
dmclp_status reword_failure(dmclp_solver *solver, dmclp_status status);

/* Passes notices on to the solver's callback. */
struct listener listener_of(dmclp_solver *solver);

/* Refuses NULL. */
dmclp_status path_check(const char *path, struct error *error);

#endif
