#include "cli/output.h"

#include "batch/process/signals.h"

#include <errno.h>
#include <string.h>

const struct flag_group output_flags = {
    "Output", (const struct flag[]){{"output", "FILE", "the file to write", 'o'},
                                    {"force", NULL, "replace it if it exists", 0},
                                    {0}}};

dmclp_status output_check_not_input(const struct arguments *arguments, const char *path,
                                    struct error *error)
{
    static const char *const tables[] = {"points",  "sites",       "distances", "degrees",
                                         "signals", "multipliers", "input",     NULL};
    bool clash = false;
    for (int index = 0; index < arguments->operand_count; index++)
        clash |= is_same_file(arguments->operands[index], path);
    for (const char *const *table = tables; *table; table++)
        clash |= argument(arguments, *table) && is_same_file(argument(arguments, *table), path);
    if (clash)
        return error_set(error, DMCLP_E_INPUT,
                         "%s is an input, so it cannot be the output; choose another output", path);
    return DMCLP_OK;
}

dmclp_status output_check_page(const char *path, struct error *error)
{
    static const char *const others[] = {
        ".pdf", ".ps",  ".eps",  ".svg",  ".png", ".jpg",  ".jpeg", ".gif",     ".tif", ".tiff",
        ".tex", ".doc", ".docx", ".pptx", ".csv", ".xlsx", ".json", ".geojson", NULL};
    const char *ending = path ? strrchr(path, '.') : NULL;
    for (const char *const *other = others; ending && *other; other++)
        if (strcasecmp(ending, *other) == 0)
            return error_set(
                error, DMCLP_E_INPUT,
                "--html writes a web page, not a %s file; name it %.*s.html. A browser "
                "prints it as PDF, and a button saves each figure as SVG",
                *other, (int)(ending - path), path);
    return DMCLP_OK;
}

dmclp_status output_path(const struct arguments *arguments, const char **path, struct error *error)
{
    *path = argument(arguments, "output");
    if (!*path)
        return error_set(error, DMCLP_E_INPUT, "name the file to write, with -o FILE");
    TRY(output_check_not_input(arguments, *path, error));
    return output_check(*path, argument(arguments, "force") != NULL, error);
}

static dmclp_status write_draft(const struct output *output, hdf5_writer *write, void *content,
                                struct error *error)
{
    hid_t file;
    dmclp_status status = h5_create(output->draft, &file, error);
    if (status == DMCLP_OK) {
        errno = 0;
        status = write(file, content, error);
        if (!h5_close(file) && status == DMCLP_OK)
            status = DMCLP_E_IO;
    }
    if (status != DMCLP_E_IO)
        return status;
    errno = errno ? errno : EIO;
    return output_failure(output->path, error);
}

dmclp_status output_hdf5(const struct arguments *arguments, hdf5_writer *write, void *content,
                         struct error *error)
{
    struct output output;
    TRY(output_begin(&output, argument(arguments, "output"), argument(arguments, "force") != NULL,
                     error));
    signals_discard(&output);
    return output_end(&output, write_draft(&output, write, content, error), error);
}

dmclp_status output_open_text(const struct arguments *arguments, struct output *output,
                              const char *path, FILE **stream, struct error *error)
{
    TRY(output_open(output, path, argument(arguments, "force") != NULL, stream, error));
    signals_discard(output);
    return DMCLP_OK;
}
