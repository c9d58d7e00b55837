#include "cli/run.h"

#include "base/clock.h"
#include "base/number.h"
#include "batch/process/signals.h"
#include "cli/input.h"
#include "cli/launch.h"
#include "cli/output.h"
#include "io/result/doubt.h"
#include "report/stats/reading.h"
#include "solve/solver.h"

#include <string.h>

static const double DEFAULT_CHECKPOINT_SECONDS = 5;
enum { MOST_SHARDS = 1000000 };

const struct flag_group run_flags = {
    "Running",
    (const struct flag[]){
        {"output", "RESULTS.h5", "the result file, which appears when the run has finished", 'o'},
        {"common", NULL, "one plan for all members, or all replicates: the best on average", 0},
        {"json", NULL, "print a line of JSON for each instance", 0},
        {"force", NULL, "replace the output, or an unfinished run of it", 0},
        {"resume", NULL, "continue the output; start it if need be; do nothing if it is done", 0},
        {"threads", "N", "per rank (default: what OpenMP or SLURM says)", 0},
        {"shard", "I/N", "solve part I of N, from 0; 'dmclp merge' joins the parts", 0},
        {"checkpoint", "SECONDS", "how often finished work is saved (default: 5)", 0},
        {"reuse", "OLD.h5", "take its proofs, and start from its other plans; may repeat", 0},
        {"warm-start", "FILE", "start from these plans: a result, or a table interval,site", 0},
        {"trace", NULL, "record each better plan and bound in the output", 0},
        {"dry-run", NULL, "estimate core hours and output size, and write nothing", 0},
        {0}}};

/* Puts the instances that --reuse left unproven in the place of --instance unproven. */
static dmclp_status choose_unproven(struct arguments *arguments, struct error *error)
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
        argument_replace(arguments, "instance", selection_text(&old.chosen, &arguments->memory));
    reading_close(&old);
    return arguments->memory.failed ? error_memory(error) : status;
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
    return error_at(error, status, "--warm-start");
}

/* A group that is too large to stack has no fingerprint, so older plans reach it as given ones. */
static void start_from_reused(const char *path, struct batch *batch)
{
    struct error ignored; /* reuse_load says what is wrong with the file */
    if (plan_list_read(&batch->warm_start, path, NULL, &ignored) != DMCLP_OK)
        batch->warm_start.name = NULL;
}

/* What the run may start from: older results, and the user's plans. */
static dmclp_status load_starts(const struct arguments *arguments, struct batch *batch,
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

static dmclp_status read_shard(const char *text, struct run_info *run, struct error *error)
{
    if (!text)
        return DMCLP_OK;
    const char *slash = strchr(text, '/');
    char first[32] = "";
    if (slash && slash - text < (int)sizeof first)
        memcpy(first, text, slash - text);
    int64_t shard, shards;
    if (!slash || !parse_whole(first, &shard) || !parse_whole(slash + 1, &shards) || shard < 0 ||
        shard >= shards || shards > MOST_SHARDS)
        return error_set(error, DMCLP_E_INPUT,
                         "--shard is '%s', but must be I/N with I from 0 to N - 1, such as 0/4, "
                         "and N at most %d",
                         text, MOST_SHARDS);
    run->shard = (int32_t)shard;
    run->shards = (int32_t)shards;
    return DMCLP_OK;
}

/* Options that suit no instance at all are bad usage, and not a failure of every row. */
static dmclp_status check_options(const struct source *source, struct options options,
                                  struct error *error)
{
    const struct instance *single = source->single, empty = {0};
    bool fixed = false;
    for (int32_t variant = 0; variant < source->sweep.variants; variant++) {
        source_options(source, variant, &options);
        TRY(solve_check(single ? single : &empty, &options, error));
        fixed |= options.fixed;
    }
    if (fixed && source_k_varies(source))
        return error_set(
            error, DMCLP_E_INPUT,
            "%s: --fixed needs one k, but k differs between the intervals; %s", source->path,
            source->kind == SOURCE_SWEEP && sweep_key(&source->sweep, (enum key_kind)TRAIT_K)
                ? "write k without colons"
                : "give -k one number");
    return DMCLP_OK;
}

static dmclp_status open_input(struct arguments *arguments, open_fn *open, struct batch *batch,
                               struct error *error)
{
    struct options options;
    TRY(choose_unproven(arguments, error));
    TRY(input_options(arguments, &options, error));
    TRY(open(arguments, batch->ranks.own == 0 ? &console : NULL, &batch->source, error));
    TRY(check_options(batch->source, options, error));
    TRY(run_describe(batch->source, &options, &batch->run, error));
    return read_shard(argument(arguments, "shard"), &batch->run, error);
}

/* Every rank calls it. */
static dmclp_status prepare(struct arguments *arguments, open_fn *open, struct batch *batch,
                            struct error *error)
{
    TRY(ranks_agree(open_input(arguments, open, batch, error), error));
    return load_starts(arguments, batch, error);
}

static dmclp_status read_settings(const struct arguments *arguments, struct batch *batch,
                                  struct error *error)
{
    const char *period = argument(arguments, "checkpoint");
    TRY(threads_choose(arguments, &batch->threads, error));
    batch->checkpoint_seconds = DEFAULT_CHECKPOINT_SECONDS;
    if (period &&
        (!parse_number(period, &batch->checkpoint_seconds) || batch->checkpoint_seconds <= 0))
        return error_set(error, DMCLP_E_INPUT,
                         "--checkpoint is '%s', but must be a number of seconds above 0", period);
    batch->to = (struct destination){argument(arguments, "output"), argument(arguments, "resume"),
                                     argument(arguments, "force")};
    if (!batch->to.path && batch->to.resume)
        return error_set(error, DMCLP_E_INPUT, "--resume needs an output; add -o RESULTS.h5");
    batch->traced = argument(arguments, "trace");
    if (!batch->to.path && batch->traced)
        return error_set(error, DMCLP_E_INPUT, "--trace needs an output; add -o RESULTS.h5");
    if (!batch->to.path || batch->ranks.own > 0)
        return DMCLP_OK;
    TRY(output_check_not_input(arguments, batch->to.path, error));
    return destination_check(&batch->to, error);
}

static dmclp_status run(struct arguments *arguments, open_fn *open, struct batch *batch,
                        struct error *error)
{
    const struct listener *listener = batch->ranks.own == 0 ? &console : NULL;
    TRY(ranks_agree(read_settings(arguments, batch, error), error));
    TRY(prepare(arguments, open, batch, error));
    threads_check_binding(batch->threads, listener);
    if (!argument(arguments, "shard"))
        launcher_warn_of_lone_copies(listener);
    signals_catch();
    source_heed(batch->source, &stop_requested);
    TRY(batch_run(batch, error));
    if (batch->existing && run_doubt(results_info(batch->existing)))
        notify(listener, NOTICE_WARNING, "%s",
               old_proofs_text(results_info(batch->existing), false).text);
    return DMCLP_OK;
}

/* A lone process may then leave at a signal. One of several ranks must wait for the others. */
static void expect_no_unsaved_work(void)
{
    if (ranks_here().count > 1)
        signals_catch();
    else
        signals_exit_with(EXIT_INTERRUPTED);
}

enum exit_code run_and_print(struct arguments *arguments, open_fn *open)
{
    const bool is_dry = argument(arguments, "dry-run");
    if (!is_dry)
        expect_no_unsaved_work();
    struct batch batch = {.ranks = ranks_here()};
    batch.started = clock_seconds();
    batch.cpu_before = clock();
    struct error error = {""};
    enum exit_code code = exit_code_of((is_dry ? prepare : run)(arguments, open, &batch, &error));
    if (batch.run.finished)
        expect_no_unsaved_work();
    if (code == EXIT_DONE && batch.ranks.own == 0)
        code = is_dry ? exit_code_of(dry_run(&batch, &error))
                      : print_run(&batch, argument(arguments, "json"), &error);
    if (code != EXIT_DONE && batch.ranks.own == 0)
        fprintf(stderr, "dmclp: %s\n", error.message);
    batch_free(&batch);
    ranks_share(&code, sizeof code);
    return code;
}
