#include "batch/process/machines.h"

#include "base/array.h"
#include "batch/process/ranks.h"

#include <hdf5.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/utsname.h>
#include <time.h>

#if defined __clang__ || !defined __GNUC__
#define COMPILER __VERSION__
#else
#define COMPILER "GCC " __VERSION__
#endif

enum { NAME_SIZE = 128 };
enum machine_field { MACHINE_HOST, MACHINE_CPU, MACHINE_FIELDS };

struct machine {
    char names[MACHINE_FIELDS][NAME_SIZE];
};

/* Where Linux names no model, as on ARM, the architecture stands in for it. */
static struct machine own_machine(void)
{
    struct machine machine = {0};
    struct utsname system = {0};
    uname(&system);
    snprintf(machine.names[MACHINE_HOST], NAME_SIZE, "%s", system.nodename);
    snprintf(machine.names[MACHINE_CPU], NAME_SIZE, "%s", system.machine);
    FILE *cpus = fopen("/proc/cpuinfo", "re");
    char line[256];
    while (cpus && fgets(line, sizeof line, cpus))
        if (sscanf(line, "model name : %127[^\n]", machine.names[MACHINE_CPU]) == 1)
            break;
    if (cpus)
        fclose(cpus);
    return machine;
}

static int by_name(const void *one, const void *other)
{
    return strverscmp(*(const char *const *)one, *(const char *const *)other);
}

/* Each name once, in order. */
static const char *list_names(const struct machine *machines, int32_t count,
                              enum machine_field field, struct arena *arena)
{
    const char **names = TAKE(arena, const char *, count);
    char *list = TAKE(arena, char, (size_t)count *(NAME_SIZE + 2)), *end = list;
    if (arena->failed)
        return NULL;
    for (int32_t rank = 0; rank < count; rank++)
        names[rank] = machines[rank].names[field];
    qsort(names, count, sizeof *names, by_name);
    for (int32_t at = 0; at < count; at++)
        if (at == 0 || strcmp(names[at], names[at - 1]) != 0)
            end += sprintf(end, "%s%s", at > 0 ? ", " : "", names[at]);
    return list;
}

static void describe_start(struct provenance *provenance, struct arena *arena)
{
    char text[NAME_SIZE];
    struct tm now;
    strftime(text, sizeof text, "%Y-%m-%dT%H:%M:%SZ", gmtime_r(&(time_t){time(NULL)}, &now));
    provenance->date = arena_copy_text(arena, text);
    provenance->compiler = COMPILER;
    ranks_library(text, sizeof text);
    provenance->mpi = arena_copy_text(arena, text);
    unsigned major = 0, minor = 0, release = 0;
    H5get_libversion(&major, &minor, &release);
    snprintf(text, sizeof text, "%u.%u.%u", major, minor, release);
    provenance->hdf5 = arena_copy_text(arena, text);
    provenance->slurm_job = arena_copy_text(arena, getenv("SLURM_JOB_ID"));
}

dmclp_status machines_describe(struct run_info *run, struct error *error)
{
    const struct ranks ranks = ranks_here();
    const struct machine own = own_machine();
    struct machine *machines = array_new(ranks.own == 0 ? ranks.count : 1, sizeof *machines);
    const dmclp_status status = ranks_agree(machines ? DMCLP_OK : error_memory(error), error);
    if (status == DMCLP_OK)
        ranks_gather(&own, sizeof own, machines);
    if (status == DMCLP_OK && machines && ranks.own == 0) {
        describe_start(&run->provenance, &run->memory);
        run->provenance.hosts = list_names(machines, ranks.count, MACHINE_HOST, &run->memory);
        run->provenance.cpu = list_names(machines, ranks.count, MACHINE_CPU, &run->memory);
    }
    free(machines);
    return status;
}
