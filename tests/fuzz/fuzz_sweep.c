/* A sweep file, from its bytes to its first and last instance if those are small. */
#include "fuzz.h"

#include "io/source/source.h"

#include <unistd.h>

enum { MOST_CELLS_TO_GENERATE = 20000 };

static void generate(struct source *source, int64_t member)
{
    const struct instance_size size = source_size(source, member);
    struct options options = {0};
    struct error error = {""};
    const struct instance *instance;
    source_options(source, member, &options);
    if (size.sites * size.points * size.intervals > MOST_CELLS_TO_GENERATE ||
        !succeeded(source_load(source, member, &instance, &error), &error))
        return;
    PROMISE(instance_check(instance, &error) == DMCLP_OK);
    source_release(source, instance);
}

void fuzz_sweep(const char *bytes, size_t size)
{
    const struct memory_file file = memory_file(bytes, size);
    struct source *source;
    struct error error = {""};
    if (succeeded(source_open_sweep(file.path, NULL, &source, &error), &error)) {
        PROMISE(source_members(source) > 0);
        generate(source, 0);
        generate(source, source_members(source) - 1);
        source_free(source);
    }
    close(file.descriptor);
}
