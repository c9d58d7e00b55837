/* dmclp import: stores the instance that tables describe. */
#include "cli/input.h"
#include "cli/output.h"
#include "io/instance/instance_file.h"

static dmclp_status write_instance(hid_t file, void *instance, struct error *error)
{
    return instance_write(file, instance, error);
}

static dmclp_status run(const struct arguments *arguments, struct error *error)
{
    const char *path;
    struct source *source = NULL;
    dmclp_status status = output_path(arguments, &path, error);
    if (status == DMCLP_OK)
        status = input_open_single(arguments, false, &source, error);
    if (status == DMCLP_OK)
        status = output_hdf5(arguments, write_instance, source->single, error);
    if (status == DMCLP_OK)
        notify(&console, NOTICE_INFO, "Wrote the instance to %s.", path);
    source_free(source);
    return status;
}

const struct command import_command = {
    .name = "import",
    .operands = "INPUT -o INSTANCE.h5",
    .summary = "Store tables, or a dense HDF5 instance, as a compact instance file.",
    .example = "dmclp import --points demand.csv --sites sites.csv --radius 500 -k 3 -o town.h5",
    .most_operands = 1,
    .groups = {&output_flags, &table_flags, &selection_flags},
    .run = run,
};
