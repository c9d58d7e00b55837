#include "io/result/results.h"

#include "io/instance/instance_file.h"
#include "io/result/doubt.h"
#include "io/result/result_file.h"
#include "io/result/run_log.h"
#include "model/family.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

struct results {
    hid_t file; /* the finished file, or the head of an unfinished run */
    struct run_info run;

    struct row_columns *columns; /* if it is finished */
    int64_t next_index;
    int log_file; /* if it is not */
    struct run_log *log;

    struct result_row row;
    struct arena row_memory;
};

static bool exists(const char *path)
{
    return access(path, F_OK) == 0;
}

static struct path_text path_in(const char *folder, const char *name)
{
    struct path_text out;
    snprintf(out.text, sizeof out.text, "%.*s/%s", PATH_MAX, folder, name);
    return out;
}

static dmclp_status open_head(struct results *results, const char *path, struct error *error)
{
    TRY(h5_open(path, &results->file, error));
    dmclp_status status = run_head_read(results->file, &results->run, error);
    if (status == DMCLP_OK && results->run.finished) {
        results->run.rows_done = run_rows(&results->run);
        status = row_columns_open(results->file, &results->run, false, &results->columns, error);
    }
    return error_at(error, status, "%s", path);
}

static dmclp_status open_folder(struct results *results, const char *folder, struct error *error)
{
    TRY(open_head(results, path_in(folder, UNFINISHED_HEAD).text, error));
    results->run.folder = arena_copy_text(&results->run.memory, folder);
    if (!results->run.folder)
        return error_memory(error);
    const struct path_text log = path_in(folder, UNFINISHED_LOG);
    results->log_file = open(log.text, O_RDONLY | O_CLOEXEC);
    if (results->log_file < 0)
        return error_set(error, DMCLP_E_IO, "cannot read %s: %s", log.text, strerror(errno));
    return run_log_open(results->log_file, &results->run, &results->log, error);
}

static dmclp_status open_any(struct results *results, const char *path, struct error *error)
{
    if (exists(path_in(path, UNFINISHED_HEAD).text))
        return open_folder(results, path, error);
    const bool has_folder = exists(unfinished_path(path, UNFINISHED_HEAD).text);
    if (!exists(path) && has_folder)
        return open_folder(results, unfinished_path(path, NULL).text, error);
    TRY(open_head(results, path, error));
    if (!results->run.finished)
        return error_set(error, DMCLP_E_INPUT,
                         "%s is only the head of an unfinished run; name its folder", path);
    results->run.outdated = has_folder;
    return DMCLP_OK;
}

dmclp_status results_open(const char *path, struct results **results, struct error *error)
{
    struct results *opened = malloc(sizeof *opened);
    *results = NULL;
    if (!opened)
        return error_memory(error);
    *opened = (struct results){.file = H5I_INVALID_HID, .log_file = -1};
    dmclp_status status = open_any(opened, path, error);
    if (status == DMCLP_OK &&
        !(opened->run.result_path = arena_copy_text(&opened->run.memory, path)))
        status = error_memory(error);
    if (status == DMCLP_OK)
        *results = opened;
    else
        results_close(opened);
    return status;
}

void results_close(struct results *results)
{
    if (!results)
        return;
    row_columns_close(results->columns);
    run_log_close(results->log);
    if (results->log_file >= 0)
        close(results->log_file);
    h5_close(results->file);
    run_info_free(&results->run);
    arena_free(&results->row_memory);
    free(results);
}

const struct run_info *results_info(const struct results *results)
{
    return &results->run;
}

dmclp_status results_next_begun(struct results *results, const struct result_row **row,
                                struct error *error)
{
    *row = NULL;
    if (!results->columns)
        return run_log_next_row(results->log, row, error);
    if (results->next_index == results->run.rows_done)
        return DMCLP_OK;
    arena_reset(&results->row_memory);
    const dmclp_status status = row_columns_read(results->columns, results->next_index++,
                                                 &results->row_memory, &results->row, error);
    *row = status == DMCLP_OK ? &results->row : NULL;
    return error_at(error, status, "%s", results->run.result_path);
}

dmclp_status results_next(struct results *results, const struct result_row **row,
                          struct error *error)
{
    do
        TRY(results_next_begun(results, row, error));
    while (*row && !row_has_all_plans(*row));
    return DMCLP_OK;
}

void results_rewind(struct results *results)
{
    results->next_index = 0;
    if (results->log)
        run_log_rewind(results->log);
}

static dmclp_status read_embedded(struct results *results, struct instance **instance,
                                  struct error *error)
{
    const dmclp_status status = instance_read(results->file, EMBEDDED_INSTANCE, instance, error);
    return error_at(error, status, "%s", results->run.result_path);
}

/* An input that was copied from a cluster together with its results lies beside them. */
static struct path_text find_input(const struct run_info *run)
{
    const char *recorded = run->input_path, *name = strrchr(recorded, '/');
    const char *folder_end = strrchr(run->result_path, '/');
    struct path_text out;
    snprintf(out.text, sizeof out.text, "%.*s%s",
             folder_end ? (int)(folder_end + 1 - run->result_path) : 0, run->result_path,
             name ? name + 1 : recorded);
    if (exists(recorded) || !exists(out.text))
        snprintf(out.text, sizeof out.text, "%s", recorded);
    return out;
}

static dmclp_status open_input(struct results *results, const char *moved, struct source **source,
                               struct error *error)
{
    const struct run_info *run = &results->run;
    if (run->kind == SOURCE_SWEEP && run->generator_version != GENERATOR_VERSION)
        return error_set(error, DMCLP_E_INPUT,
                         "%s was drawn by another version of the generator; use dmclp %s",
                         run->result_path, run->version);
    struct instance *embedded;
    /* Scenarios need no other file, so it does not matter where their sweep or input has moved. */
    if (run->varies_input) {
        TRY(source_of_sweep_text(run->result_path, run->sweep_text, &run->edits, source, error));
        TRY(read_embedded(results, &embedded, error));
        return source_set_base(*source, embedded, error);
    }
    if (run->kind == SOURCE_SWEEP)
        return moved ? source_open_sweep(moved, &run->edits, source, error)
                     : source_of_sweep_text(run->result_path, run->sweep_text, &run->edits, source,
                                            error);
    if (moved)
        return source_open_hdf5(moved, &run->edits, NULL, source, error);
    if (run->input_embedded) {
        TRY(read_embedded(results, &embedded, error));
        return source_of_member(embedded, run->edits.instances, run->sweep_text, source, error);
    }
    const struct path_text path = find_input(run);
    if (!exists(path.text))
        return error_set(error, DMCLP_E_INPUT,
                         "the input of %s is no longer at %s; give its place with --input",
                         run->result_path, path.text);
    return source_open_hdf5(path.text, &run->edits, NULL, source, error);
}

dmclp_status results_source(struct results *results, const char *moved, struct source **source,
                            struct error *error)
{
    const struct run_info *run = &results->run;
    *source = NULL;
    uint64_t hash = 0;
    dmclp_status status = open_input(results, moved, source, error);
    if (status == DMCLP_OK)
        status = source_hash(*source, &hash, error);
    if (status == DMCLP_OK && hash != run->input_hash && run_is_of_earlier_version(run) &&
        (*source)->is_rearranged)
        status = error_set(error, DMCLP_E_INPUT,
                           "%s does not fit %s: dmclp %s " REARRANGED_INPUT "; solve it again",
                           run->result_path, (*source)->path, run->version);
    if (status == DMCLP_OK && (hash != run->input_hash || source_rows(*source) != run->all_rows))
        status =
            error_set(error, DMCLP_E_INPUT,
                      "%s is not the input that %s was solved from: its content has changed; "
                      "give the original with --input",
                      (*source)->path ? (*source)->path : "the embedded copy", run->result_path);
    if (status != DMCLP_OK) {
        source_free(*source);
        *source = NULL;
    }
    return status;
}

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
    struct row_columns *columns = NULL;
    if (status == DMCLP_OK && run->finished)
        status = row_columns_open(file, run, true, &columns, error);
    if (status == DMCLP_OK && run->finished)
        status = append_rows(output, run, columns, next, user, error);
    const bool closed = row_columns_close(columns);
    if (status == DMCLP_OK && !(closed && run_head_write_course(file, run)))
        status = write_failure(output, error);
    if (!h5_close(file) && status == DMCLP_OK)
        status = write_failure(output, error);
    return output_end(output, status, error);
}
