/* dmclp generate: stores the instances of a sweep file, one at a time. */
#include "base/array.h"
#include "base/quoted.h"
#include "batch/process/progress.h"
#include "cli/input.h"
#include "cli/output.h"
#include "io/instance/instance_file.h"

struct ensemble {
    struct source *source;
    int64_t count;
    struct instance_store store;
    struct column parameters[KEY_COUNT]; /* for readers such as h5py; dmclp reads the sweep */
};

static int64_t row_of(const struct ensemble *ensemble, int64_t position)
{
    return position * ensemble->source->sweep.variants;
}

/* The replicates of a cell have one size, so one of them is enough. */
static struct instance_size largest_size(const struct ensemble *ensemble)
{
    struct instance_size largest = {0};
    for (int64_t position = 0, cell = -1; position < ensemble->count; position++) {
        const int64_t row = row_of(ensemble, position), previous = cell;
        cell = source_number(ensemble->source, row) / source_replicates(ensemble->source);
        if (cell == previous)
            continue;
        const struct instance_size size = source_size(ensemble->source, row);
        largest.sites = MAX(largest.sites, size.sites);
        largest.points = MAX(largest.points, size.points);
    }
    return largest;
}

static void create_columns(struct ensemble *ensemble, hid_t file, hid_t text_type)
{
    const struct instance_size largest = largest_size(ensemble);
    store_create(&ensemble->store, file, (int32_t)largest.sites, (int32_t)largest.points);
    for (int32_t index = 0; index < ensemble->source->parameter_count; index++) {
        const struct parameter *parameter = source_parameter(ensemble->source, index);
        char name[64];
        snprintf(name, sizeof name, "parameters/%s", parameter->name);
        if (!parameter->is_option)
            column_create(&ensemble->parameters[index], file, name, text_type, false);
    }
}

static dmclp_status add_instance(struct ensemble *ensemble, int64_t row, struct error *error)
{
    struct source *source = ensemble->source;
    for (int32_t index = 0; index < source->parameter_count; index++) {
        const struct parameter *parameter = source_parameter(source, index);
        if (!parameter->is_option)
            column_append(&ensemble->parameters[index],
                          &parameter->values[source_choice(source, row, index)], 1);
    }
    const struct instance *instance;
    TRY(error_at(error, source_load(source, row, &instance, error), "%s, instance %lld",
                 source->path, (long long)source_number(source, row)));
    const bool added = store_add(&ensemble->store, source_number(source, row), instance) &&
                       (ensemble->count > 1 || details_write(ensemble->store.group, instance));
    source_release(source, instance);
    return added ? DMCLP_OK : DMCLP_E_IO;
}

static dmclp_status write_ensemble(hid_t file, void *content, struct error *error)
{
    struct ensemble *ensemble = content;
    const hid_t text_type = h5_text_type();
    create_columns(ensemble, file, text_type);
    const struct instance *base = ensemble->source->base;
    bool written =
        h5_set_text(file, base ? SCENARIOS_ATTRIBUTE : "sweep", ensemble->source->sweep.text) &&
        (!base || instance_write_group(file, BASE_GROUP, base)) &&
        h5_set_whole(file, "generator_version", GENERATOR_VERSION);
    struct progress progress = progress_start("instances generated", 0, ensemble->count);
    dmclp_status status = DMCLP_OK;
    for (int64_t position = 0; status == DMCLP_OK && position < ensemble->count; position++) {
        status = add_instance(ensemble, row_of(ensemble, position), error);
        progress_update(&progress, position + 1);
    }
    progress_clear(&progress);
    written &= store_close(&ensemble->store);
    for (int index = 0; index < KEY_COUNT; index++)
        written &= column_close(&ensemble->parameters[index]);
    h5_close(text_type);
    return status == DMCLP_OK && !written ? DMCLP_E_IO : status;
}

static dmclp_status generate(const struct arguments *arguments, struct error *error)
{
    const char *path;
    struct ensemble ensemble = {0};
    TRY(output_path(arguments, &path, error));
    TRY(input_open_sweep(arguments, &console, &ensemble.source, error));
    ensemble.count = source_rows(ensemble.source) / ensemble.source->sweep.variants;
    const dmclp_status status = output_hdf5(arguments, write_ensemble, &ensemble, error);
    if (status == DMCLP_OK)
        notify(&console, NOTICE_INFO, "Wrote %lld instance%s to %s.", (long long)ensemble.count,
               plural(ensemble.count), path);
    source_free(ensemble.source);
    return status;
}

const struct command generate_command = {
    .name = "generate",
    .operands = "SPEC [--input INSTANCE.h5 | TABLE-OPTIONS] -o INSTANCES.h5",
    .summary = "Store the random instances of a sweep file.",
    .example = "dmclp generate study.sweep --instance 0-99 -o instances.h5",
    .least_operands = 1,
    .most_operands = 1,
    .groups = {&output_flags, &selection_flags, &base_flags, &table_flags},
    .run = generate,
};
