#include "cli/run_starts.h"

#include "report/stats/reading.h"

#include <string.h>

dmclp_status starts_choose_unproven(struct arguments *arguments, struct arena *arena,
                                    struct error *error)
{
    const char *instances = argument(arguments, "instance");
    if (!instances || strcmp(instances, "unproven") != 0)
        return DMCLP_OK;
    if (arguments->repeated_count != 1)
        return error_set(error, DMCLP_E_INPUT,
                         "--instance unproven needs one result to look into; add --reuse OLD.h5");
    struct reading old;
    dmclp_status status = reading_open(&old, arguments->repeated[0], NULL, instances, error);
    if (status == DMCLP_OK && (old.run->edits.common || argument(arguments, "common")))
        status = error_set(error, DMCLP_E_INPUT,
                           "under --common a result numbers groups, and --instance their members; "
                           "leave out --instance unproven, as --reuse alone keeps the proofs");
    if (status == DMCLP_OK && old.chosen.count == 0)
        status = error_set(error, DMCLP_E_INPUT,
                           "%s has no unproven instance; leave out --instance", old.path);
    if (status == DMCLP_OK)
        argument_replace(arguments, "instance", selection_text(&old.chosen, arena));
    reading_close(&old);
    return arena->failed ? error_memory(error) : status;
}

/* A finished output stays until its replacement is finished, but an unfinished one goes at once. */
static dmclp_status check_not_lost(const char *old, const struct batch *batch, struct error *error)
{
    const char *output = batch->to.path;
    const struct path_text folder = unfinished_path(output, NULL);
    const bool is_output = is_same_file(old, output);
    const bool is_its_run = is_same_file(old, folder.text) ||
                            is_same_file(unfinished_path(old, NULL).text, folder.text);
    const bool takes_part = batch->run.edits.instances || batch->run.shards > 1;
    if (is_output ? takes_part : is_its_run)
        return error_set(error, DMCLP_E_INPUT,
                         "%s is to be reused, and this run could lose some of it; choose another "
                         "output",
                         old);
    return DMCLP_OK;
}

static dmclp_status read_warm_start(const char *path, struct batch *batch, struct error *error)
{
    const bool speaks = batch->ranks.own == 0;
    dmclp_status status = plan_list_read(&batch->warm_start, path, speaks ? &console : NULL, error);
    if (status == DMCLP_OK && batch->to.path && is_same_file(path, batch->to.path) &&
        !batch->warm_start.results)
        status = error_set(error, DMCLP_E_INPUT, "%s is an input; choose another output", path);
    if (status == DMCLP_OK && speaks)
        status = given_plans_check(&batch->warm_start, batch->source, &batch->run, error);
    if (status != DMCLP_OK)
        error_locate(error, "--warm-start");
    return status;
}

/* A group that is too large to stack has no fingerprint, so older plans reach it as given ones. */
static void start_from_reused(const char *path, struct batch *batch)
{
    struct error ignored; /* reuse_load says what is wrong with the file */
    if (plan_list_read(&batch->warm_start, path, NULL, &ignored) != DMCLP_OK)
        batch->warm_start.name = NULL;
}

dmclp_status starts_load(const struct arguments *arguments, struct batch *batch,
                         struct error *error)
{
    dmclp_status status = DMCLP_OK;
    for (int at = 0; batch->to.path && status == DMCLP_OK && at < arguments->repeated_count; at++)
        status = check_not_lost(arguments->repeated[at], batch, error);
    if (status == DMCLP_OK && argument(arguments, "warm-start"))
        status = read_warm_start(argument(arguments, "warm-start"), batch, error);
    else if (batch->run.edits.common && arguments->repeated_count > 0)
        start_from_reused(arguments->repeated[arguments->repeated_count - 1], batch);
    TRY(ranks_agree(status, error));
    return reuse_load(&batch->reuse, arguments->repeated, arguments->repeated_count, &batch->run,
                      error);
}
