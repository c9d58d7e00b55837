#include "cli/input.h"

#include "io/hdf5/hdf5.h"

#include <strings.h>

const struct flag_group selection_flags = {
    "Selection",
    (const struct flag[]){
        {"instance", "I,...", "only these instances, from 0: such as 3,10-19, or @FILE", 0}, {0}}};

#define AS_FLAG(kind, field, name, value, help) {name, value, help, 0},
const struct flag_group solver_flags = {"Solver", (const struct flag[]){OPTIONS(AS_FLAG){0}}};

/* The file that --multipliers names, or NULL. */
static const char *multipliers_path(const struct arguments *arguments)
{
    const char *value = argument(arguments, "multipliers");
    return value && strcasecmp(value, "weights") != 0 && strcasecmp(value, "uniform") != 0 ? value
                                                                                           : NULL;
}

dmclp_status input_options(const struct arguments *arguments, struct options *options,
                           struct error *error)
{
    *options = (struct options){0};
    for (int option = 0; option < OPTION_COUNT; option++) {
        const char *value = argument(arguments, option_name(option));
        if (option == OPTION_multipliers && multipliers_path(arguments))
            value = "table";
        if (value)
            TRY(options_set(options, option_name(option), value, error));
    }
    return DMCLP_OK;
}

static dmclp_status check_option_keys(const struct arguments *arguments,
                                      const struct source *source, struct error *error)
{
    for (int option = 0; option < OPTION_COUNT; option++)
        if (argument(arguments, option_name(option)) && source_sets_option(source, option))
            return error_set(error, DMCLP_E_INPUT,
                             "--%s is also a key of the sweep in %s; give it in one place only",
                             option_name(option), source->path);
    return DMCLP_OK;
}

static dmclp_status make_single(struct source *source, struct error *error)
{
    const dmclp_status status = source_make_single(source, error);
    if (status != DMCLP_OK && source_rows(source) > source->sweep.variants) {
        const struct error cause = *error;
        error_write(error, "%s; choose it with --instance", cause.message);
    }
    return status;
}

static dmclp_status read_multipliers(const struct arguments *arguments,
                                     const struct listener *listener, struct source *source,
                                     struct error *error)
{
    const char *path = multipliers_path(arguments);
    if (!path)
        return DMCLP_OK;
    if (source->kind == SOURCE_SWEEP || source_rows(source) > 1 || source->typed.common)
        return error_set(error, DMCLP_E_INPUT,
                         "--multipliers is '%s', but for a sweep or an ensemble it must be weights "
                         "or uniform; a table suits one instance",
                         path);
    TRY(make_single(source, error));
    const struct table_options tables = table_options_of(arguments);
    return table_read_multipliers(path, &tables, listener, source->single, error);
}

static dmclp_status finish(dmclp_status status, const struct arguments *arguments,
                           const struct listener *listener, struct source **source,
                           struct error *error)
{
    if (status == DMCLP_OK)
        status = read_multipliers(arguments, listener, *source, error);
    if (status != DMCLP_OK) {
        source_free(*source);
        *source = NULL;
    }
    return status;
}

static dmclp_status open_tables(const struct arguments *arguments,
                                const struct table_options *tables,
                                const struct source_edits *typed, const struct listener *listener,
                                struct source **source, struct error *error)
{
    if (!table_first_option(tables))
        return error_set(error, DMCLP_E_INPUT,
                         "there is no input; name an HDF5 file, or tables as in --points "
                         "points.csv --radius 500 -k 3");
    struct instance *instance;
    TRY(tables_read(arguments, *tables, typed, 1, listener, &instance, error));
    return source_of_instance(instance, &(struct source_edits){.instances = typed->instances},
                              source, error);
}

static dmclp_status open_input(const struct arguments *arguments, bool any_k,
                               const struct listener *listener, struct source **source,
                               struct error *error)
{
    *source = NULL;
    const struct table_options tables = table_options_of(arguments);
    struct source_edits typed = edit_options_of(arguments, listener);
    typed.any_k = any_k;
    if (arguments->operand_count == 0)
        return open_tables(arguments, &tables, &typed, listener, source, error);
    const char *path = arguments->operands[0];
    if (table_first_option(&tables))
        return error_set(error, DMCLP_E_INPUT,
                         "--%s describes tables, but the input is the file %s; give one or the "
                         "other",
                         table_first_option(&tables), path);
    return source_open_hdf5(path, &typed, listener, source, error);
}

/* The table reader does this for its own instances. */
static dmclp_status describe(const struct arguments *arguments, const struct source *source,
                             const struct listener *listener, struct error *error)
{
    if (arguments->operand_count == 0 || !source->single || !listener)
        return DMCLP_OK;
    return table_describe(source->single, listener, error);
}

dmclp_status input_open(const struct arguments *arguments, const struct listener *listener,
                        struct source **source, struct error *error)
{
    dmclp_status status = open_input(arguments, false, listener, source, error);
    if (status == DMCLP_OK)
        status = check_option_keys(arguments, *source, error);
    if (status == DMCLP_OK && argument(arguments, "common") && (*source)->single)
        status = error_set(error, DMCLP_E_INPUT,
                           "--common needs an ensemble, but the input is one instance; 'dmclp "
                           "sweep' draws scenarios of it");
    if (status == DMCLP_OK)
        status = describe(arguments, *source, listener, error);
    return finish(status, arguments, listener, source, error);
}

dmclp_status input_open_single(const struct arguments *arguments, bool any_k,
                               struct source **source, struct error *error)
{
    dmclp_status status = open_input(arguments, any_k, &console, source, error);
    if (status == DMCLP_OK)
        status = make_single(*source, error);
    if (status == DMCLP_OK)
        status = describe(arguments, *source, &console, error);
    return finish(status, arguments, &console, source, error);
}

dmclp_status input_open_any(const struct arguments *arguments, struct source **source,
                            struct error *error)
{
    const bool is_sweep = arguments->operand_count > 0 && !h5_is_file(arguments->operands[0]);
    if (!is_sweep && argument(arguments, "input"))
        return error_set(
            error, DMCLP_E_INPUT,
            "--input gives the instance that a sweep file varies; name such a file, or "
            "name the instance without --input");
    dmclp_status status = is_sweep ? sweep_input_open(arguments, true, &console, source, error)
                                   : open_input(arguments, true, &console, source, error);
    if (status == DMCLP_OK && source_rows(*source) == (*source)->sweep.variants)
        status = make_single(*source, error);
    if (status == DMCLP_OK && !is_sweep)
        status = describe(arguments, *source, &console, error);
    return finish(status, arguments, &console, source, error);
}

dmclp_status input_open_sweep(const struct arguments *arguments, const struct listener *listener,
                              struct source **source, struct error *error)
{
    dmclp_status status = sweep_input_open(arguments, false, listener, source, error);
    if (status == DMCLP_OK)
        status = check_option_keys(arguments, *source, error);
    return finish(status, arguments, NULL, source, error);
}

dmclp_status input_heed_rules(const struct arguments *arguments, const struct source *source,
                              struct options *options, struct error *error)
{
    const struct sweep *sweep = &source->sweep;
    for (const struct sweep_key *key = sweep->keys; key < sweep->keys + sweep->key_count; key++) {
        const int option = key->parameter.is_option ? (int)key->kind - KEY_OPTION : -1;
        if (option < 0 || !option_states_problem(option) ||
            argument(arguments, option_name(option)))
            continue;
        /* A switch that is left out is off, as there is no other way to say so. */
        if (key->parameter.value_count == 1)
            TRY(options_set(options, key->parameter.name, key->parameter.values[0], error));
        else if (solver_flags.flags[option].value)
            return error_set(error, DMCLP_E_INPUT,
                             "the sweep in %s lists several values of %s; choose one with --%s",
                             source->path, key->parameter.name, option_name(option));
        else
            notify(
                &console, NOTICE_WARNING,
                "the sweep in %s lists both values of %s, which is off here unless you give --%s",
                source->path, key->parameter.name, option_name(option));
    }
    return DMCLP_OK;
}
