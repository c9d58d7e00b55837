/* Problems to files of the sparse form: one with all its details, or an ensemble. */
#include "api/handles.h"

#include "io/instance/instance_file.h"
#include "io/text/output_file.h"
#include "model/datasets.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

struct dmclp_ensemble {
    char *path;
    struct output output;
    bool is_open; /* there is a draft */
    hid_t file;
    struct instance_store store; /* it is created with the first member */
    int64_t count;
    int32_t most_sites;
    bool drops_ids;
    struct instance *shared; /* the labels that hold for all members so far, or NULL */
};

static dmclp_status write_failure(const dmclp_ensemble *ensemble, struct error *error)
{
    errno = errno ? errno : EIO;
    return output_failure(ensemble->path, error);
}

/* Gives the draft its name if all went well, and otherwise removes it. */
static dmclp_status end_file(dmclp_ensemble *ensemble, dmclp_status status, struct error *error)
{
    errno = 0;
    bool written =
        status != DMCLP_OK || !ensemble->shared || details_write(ensemble->file, ensemble->shared);
    written &= store_close(&ensemble->store);
    written &= h5_close(ensemble->file);
    if (status == DMCLP_OK && !written)
        status = write_failure(ensemble, error);
    ensemble->is_open = false;
    return output_end(&ensemble->output, status, error);
}

static dmclp_status begin_file(dmclp_ensemble *ensemble, const char *path, bool force,
                               struct error *error)
{
    TRY(path_check(path, error));
    if (!ensemble || !(ensemble->path = strdup(path)))
        return error_memory(error);
    TRY(output_begin(&ensemble->output, ensemble->path, force, error));
    const dmclp_status status = h5_create(ensemble->output.draft, &ensemble->file, error);
    ensemble->is_open = status == DMCLP_OK;
    return ensemble->is_open ? DMCLP_OK : output_end(&ensemble->output, status, error);
}

dmclp_status dmclp_ensemble_new(dmclp_solver *solver, const char *path, int force,
                                dmclp_ensemble **out)
{
    const struct file_call call = file_call_begin(solver);
    *out = calloc(1, sizeof **out);
    const dmclp_status status = begin_file(*out, path, force, &solver->error);
    if (status != DMCLP_OK) {
        dmclp_ensemble_free(*out);
        *out = NULL;
    }
    file_call_end(&call, status);
    return status;
}

static dmclp_status check_open(const dmclp_ensemble *ensemble, struct error *error)
{
    return ensemble && ensemble->is_open
               ? DMCLP_OK
               : error_set(error, DMCLP_E_INPUT,
                           "the ensemble is finished, or has failed; begin a new one");
}

/* Positions of sites take two bytes, unless the first member needs more. */
static dmclp_status add_member(dmclp_solver *solver, dmclp_ensemble *ensemble,
                               const dmclp_problem *member)
{
    struct error *error = &solver->error;
    struct instance *instance;
    TRY(check_open(ensemble, error));
    TRY(problem_instance(member, &instance, error));
    FOR_DATASETS (dataset)
        if (!(dataset->traits & (IS_CORE | IS_DETAIL)) && dataset_values(dataset, instance))
            return error_set(
                error, DMCLP_E_INPUT,
                "a member of an ensemble keeps no required or forbidden sites, start or "
                "multipliers; give them when the ensemble is solved");
    if (ensemble->most_sites == 0) {
        ensemble->most_sites = instance->sites > UINT16_MAX ? MOST_SITES : UINT16_MAX;
        store_create(&ensemble->store, ensemble->file, ensemble->most_sites, MOST_POINTS);
    }
    if (instance->sites > ensemble->most_sites)
        return error_set(
            error, DMCLP_E_INPUT,
            "a member may have over %d sites only if the first has; add the largest first",
            ensemble->most_sites);
    struct instance *ordered = NULL;
    dmclp_status status = ensemble->drops_ids
                              ? DMCLP_OK
                              : member_labels_join(&ensemble->shared, instance, &ordered, error);
    errno = 0;
    if (status == DMCLP_OK &&
        !store_add(&ensemble->store, ensemble->count++, ordered ? ordered : instance))
        status = end_file(ensemble, write_failure(ensemble, error), error);
    instance_free(ordered);
    return status;
}

void dmclp_ensemble_drop_ids(dmclp_ensemble *ensemble)
{
    if (!ensemble)
        return;
    ensemble->drops_ids = true;
    instance_free(ensemble->shared);
    ensemble->shared = NULL;
}

dmclp_status dmclp_ensemble_add(dmclp_solver *solver, dmclp_ensemble *ensemble,
                                const dmclp_problem *member)
{
    const struct file_call call = file_call_begin(solver);
    return file_call_end(&call, add_member(solver, ensemble, member));
}

dmclp_status dmclp_ensemble_finish(dmclp_solver *solver, dmclp_ensemble *ensemble)
{
    TRY(check_open(ensemble, &solver->error));
    if (ensemble->count == 0)
        return error_set(&solver->error, DMCLP_E_INPUT, "the ensemble has no member; add one");
    const struct file_call call = file_call_begin(solver);
    return file_call_end(&call, end_file(ensemble, DMCLP_OK, &solver->error));
}

void dmclp_ensemble_free(dmclp_ensemble *ensemble)
{
    if (!ensemble)
        return;
    if (ensemble->is_open) {
        dmclp_solver unheard = {0};
        const struct file_call call = file_call_begin(&unheard);
        file_call_end(&call, end_file(ensemble, DMCLP_E_IO, &unheard.error));
    }
    instance_free(ensemble->shared);
    free(ensemble->path);
    free(ensemble);
}

dmclp_status dmclp_problem_write(dmclp_solver *solver, const dmclp_problem *problem,
                                 const char *path, int force)
{
    struct instance *instance;
    dmclp_ensemble *single;
    TRY(problem_instance(problem, &instance, &solver->error));
    TRY(dmclp_ensemble_new(solver, path, force, &single));
    const struct file_call call = file_call_begin(solver);
    const dmclp_status written = instance_write(single->file, instance, &solver->error);
    const dmclp_status status = end_file(single, written, &solver->error);
    dmclp_ensemble_free(single);
    return file_call_end(&call, status);
}
