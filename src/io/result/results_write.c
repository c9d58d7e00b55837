#include "io/result/results_write.h"

#include "io/result/row_columns.h"
#include "io/result/run_head.h"

#include <errno.h>

/* HDF5 leaves the cause of a failed write in errno, unless later calls have overwritten it. */
static dmclp_status write_failure(const struct output *output, struct error *error)
{
    if (errno != ENOSPC && errno != EDQUOT && errno != EFBIG && errno != ENOMEM)
        errno = EIO;
    return output_failure(output->path, error);
}

static dmclp_status append_rows(const struct output *output, const struct run_info *run,
                                struct row_columns *columns, next_row_fn *next, void *user,
                                struct error *error)
{
    for (int64_t index = 0;; index++) {
        const struct result_row *row;
        TRY(next(user, &row, error));
        if (!row && index == run_rows(run))
            return DMCLP_OK;
        if (!row || run_row_position(run, row->index) != index || !row_is_finished(row))
            return error_set(error, DMCLP_E_IO, "cannot write %s: its row %lld has been lost",
                             output->path, (long long)index);
        if (!row_columns_append(columns, row))
            return write_failure(output, error);
    }
}

static dmclp_status write_rows(const struct output *output, hid_t file, const struct run_info *run,
                               next_row_fn *next, void *user, struct error *error)
{
    struct row_columns *columns = row_columns_create(file, run);
    if (!columns)
        return error_memory(error);
    const dmclp_status status = append_rows(output, run, columns, next, user, error);
    return row_columns_close(columns) || status != DMCLP_OK ? status : write_failure(output, error);
}

dmclp_status results_write(struct output *output, const struct run_info *run,
                           const struct instance *single, next_row_fn *next, void *user,
                           struct error *error)
{
    hid_t file;
    if (h5_create(output->draft, &file, error) != DMCLP_OK)
        return output_end(output, write_failure(output, error), error);
    dmclp_status status = DMCLP_OK;
    if (!run_head_write(file, run, run->input_embedded ? single : NULL))
        status = write_failure(output, error);
    if (status == DMCLP_OK && run->finished)
        status = write_rows(output, file, run, next, user, error);
    if (status == DMCLP_OK && !run_head_write_course(file, run))
        status = write_failure(output, error);
    if (!h5_close(file) && status == DMCLP_OK)
        status = write_failure(output, error);
    return output_end(output, status, error);
}
