/* A sweep file, from its bytes to its first and last instance if those are small: alone, and
 * stacked with their groups. A file without a family varies a small base. */
#include "fuzz.h"

#include "io/source/source.h"

#include <unistd.h>

enum { MOST_CELLS_TO_GENERATE = 20000, MOST_MEMBERS_TO_STACK = 20 };

static struct instance *new_base(void)
{
    static const char text[] = "family = gradual\nsites = 6\npoints = 12\nk = 2\nintervals = 2\n"
                               "radius = 0.2\nouter_radius = 0.5";
    struct source *source;
    const struct instance *base;
    struct error error;
    PROMISE(source_of_sweep_text("base", text, NULL, &source, &error) == DMCLP_OK);
    PROMISE(source_load(source, 0, &base, &error) == DMCLP_OK);
    source_free(source);
    return (struct instance *)base;
}

static void generate(struct source *source, int64_t row)
{
    const struct instance_size size = source_size(source, row);
    struct options options = {0};
    struct error error = {""};
    const struct instance *instance;
    source_options(source, row, &options);
    if (source_group(source, source_first_member(source, row)).count > MOST_MEMBERS_TO_STACK &&
        source->typed.common)
        return;
    if (size.sites * size.points * size.intervals > MOST_CELLS_TO_GENERATE ||
        !succeeded(source_load(source, row, &instance, &error), &error))
        return;
    PROMISE(instance_check(instance, &error) == DMCLP_OK);
    source_release(source, instance);
}

static void open_and_generate(const char *path, const struct source_edits *edits)
{
    struct source *source;
    struct error error = {""};
    if (!succeeded(source_open_sweep(path, edits, &source, &error), &error))
        return;
    const struct listener listener = {hear_notice, NULL};
    if ((!source->sweep.varies_input ||
         succeeded(source_set_base(source, new_base(), &error), &error)) &&
        succeeded(source_review_sweep(source, &listener, &error), &error)) {
        PROMISE(source_rows(source) > 0);
        generate(source, 0);
        generate(source, source_rows(source) - 1);
    }
    source_free(source);
}

void fuzz_sweep(const char *bytes, size_t size)
{
    const struct memory_file file = memory_file(bytes, size);
    open_and_generate(file.path, NULL);
    open_and_generate(file.path, &(struct source_edits){.common = "yes"});
    close(file.descriptor);
}
