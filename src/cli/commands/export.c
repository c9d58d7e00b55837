/* dmclp export: writes an instance as a model for a MIP solver. */
#include "cli/input.h"
#include "cli/output.h"
#include "io/instance/mip.h"
#include "solve/solver.h"

#include <string.h>
#include <strings.h>

#define AS_FLAG(kind, field, name, value, help) {name, value, help, 0},
static const struct flag_group model_flags = {
    "Model",
    (const struct flag[]){
        {"common", NULL, "one plan for all members of an ensemble: the best on average", 0},
        OPTIONS_OF_RULES(AS_FLAG){0}}};

static bool has_extension(const char *path, const char *extension)
{
    const char *dot = strrchr(path, '.');
    return dot && strcasecmp(dot, extension) == 0;
}

static dmclp_status write_model(const struct arguments *arguments, const char *path,
                                const struct source *source, struct error *error)
{
    const struct instance *instance = source->single;
    struct options options;
    TRY(input_options(arguments, &options, error));
    TRY(input_heed_rules(arguments, source, &options, error));
    TRY(solve_check(instance, &options, error));
    struct output output;
    FILE *out;
    TRY(output_open_text(arguments, &output, path, &out, error));
    const struct rules rules = rules_of(instance, &options);
    struct mip mip;
    const dmclp_status status = mip_of_instance(&mip, instance, &rules, error);
    if (status == DMCLP_OK && has_extension(path, ".lp"))
        mip_write_lp(out, &mip);
    else if (status == DMCLP_OK)
        mip_write_mps(out, &mip);
    mip_free(&mip);
    TRY(output_close(&output, out, status, error));
    notify(&console, NOTICE_INFO, "Wrote %s. Its optimum is %s.", path,
           has_extension(path, ".lp") ? "the integral" : "the negative of the integral");
    return DMCLP_OK;
}

static dmclp_status export_model(const struct arguments *arguments, struct error *error)
{
    const char *path;
    TRY(output_path(arguments, &path, error));
    if (!has_extension(path, ".lp") && !has_extension(path, ".mps"))
        return error_set(error, DMCLP_E_INPUT, "%s must end in .lp or .mps, to choose the format",
                         path);
    struct source *source;
    TRY(input_open_single(arguments, false, &source, error));
    const dmclp_status status = write_model(arguments, path, source, error);
    source_free(source);
    return status;
}

const struct command export_command = {
    .name = "export",
    .operands = "INPUT -o MODEL.lp|MODEL.mps",
    .summary = "Write one instance as the textbook model, for a MIP solver.",
    .example = "dmclp export datasets/example1.h5 -o example1.lp",
    .most_operands = 1,
    .groups = {&output_flags, &model_flags, &selection_flags, &table_flags},
    .run = export_model,
};
